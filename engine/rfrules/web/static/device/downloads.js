// The exhibit, the audit record and the device file.

import { send } from "../shared/api.js";
import { toDocument } from "./document.js";
import { $, bullets, choices, field, fill, h } from "../shared/dom.js";
import { readUpload, saveFile } from "../shared/files.js";
import { problemList } from "../shared/problems.js";
import { assessment, currentView, isCurrent } from "./request.js";
import { state } from "../shared/store.js";

const chosen = { paper: "a4", radio: "", routes: new Map(), template: null };
const buttons = () => document.querySelectorAll("[data-download]");
const say = (...content) => fill($("download-status"), content);

/** The routes that are met in every group, from which an exhibit can argue. */
function metRoutes({ groups }) {
  const met = (group) => group.routes.filter((route) => route.status === "met");
  return (groups.length ? met(groups[0]) : []).filter(({ name }) =>
    groups.every((group) => met(group).some((route) => route.name === name)));
}

function menu(items, value, store) {
  const kept = items.some(([each]) => each === value) ? value : items[0][0];
  store(kept);
  return h("select", { value: kept, onchange: ({ target }) => store(target.value) }, choices(items));
}

function exhibitChoices({ radios, results }) {
  const template = h("input", {
    type: "file",
    accept: ".docx",
    onchange: ({ target }) => (chosen.template = target.files[0]),
  });
  chosen.template = null;
  return [
    field("Paper", menu([["a4", "A4"], ["letter", "Letter"]], chosen.paper, (v) => (chosen.paper = v))),
    field("Table of greatest gains", menu(
      [["", "None"], ...[...new Set(radios)].map((radio) => [radio, `For ${radio}`])],
      chosen.radio, (value) => (chosen.radio = value))),
    results.map((result) => field(`Under ${result.id}, argue from`, menu(
      [["", "The deciding route"], ...metRoutes(result).map(({ name, label }) => [name, label])],
      chosen.routes.get(result.id), (value) => chosen.routes.set(result.id, value)))),
    h("div", { class: "whole" }, field("Your letterhead for Word, if any", template)),
  ];
}

async function request(kind) {
  if (kind === "device") return send("page/device-file", { device: toDocument(state.device) });
  if (kind === "record") return send("record", assessment());
  const routes = currentView().results.map(({ id }) => [id, chosen.routes.get(id)]);
  const wanted = kind === "docx" && chosen.template;
  const template = wanted ? await readUpload(wanted) : null;
  if (wanted && !template) return { problems: [{ message: "the letterhead cannot be used" }] };
  return send(`report/${kind}`, {
    ...assessment(),
    paper: chosen.paper,
    radio: chosen.radio || null,
    routes: Object.fromEntries(routes.filter(([, route]) => route)),
    template,
  });
}

async function download(kind) {
  say(h("p", { class: "hint" }, "Writing…"));
  const file = await request(kind);
  if (file.problems) return say(problemList(file.problems));
  saveFile(file.name, file.blob);
  return say(h("p", {}, `Saved ${file.name}.`), file.warnings.length > 0 && bullets(file.warnings));
}

/** Offer what the verdicts on show allow. */
export function offerDownloads() {
  if (!$("downloads").open) return;
  for (const button of buttons()) button.disabled = !isCurrent() && button.dataset.download !== "device";
  fill($("exhibit-choices"), isCurrent()
    ? exhibitChoices(currentView())
    : h("p", { class: "hint whole" }, "An exhibit or a record needs a verdict."));
  say();
}

export function startDownloads() {
  $("show-downloads").onclick = () => {
    $("downloads").showModal();
    offerDownloads();
  };
  for (const button of buttons()) button.onclick = () => download(button.dataset.download);
}
