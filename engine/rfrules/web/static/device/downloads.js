// The exhibit, the audit record and the device file.

import { send } from "../shared/api.js";
import { $, bullets, field, fill, h, menu } from "../shared/dom.js";
import { chooseFile, readUpload, saveFile } from "../shared/files.js";
import { problemList } from "../shared/problems.js";
import { choose, chosen, keepLetterhead, known, markSaved, state } from "../shared/store.js";
import { solvedFor } from "./bounds.js";
import { doubtsOf, toDocument } from "./document.js";
import { currentView, isCurrent, sendAsShown } from "./request.js";

const PAPERS = [["a4", "A4"], ["letter", "Letter"]];

const buttons = () => document.querySelectorAll("[data-download]");
const say = (...content) => fill($("download-status"), content);

/** The routes that are met in every group, from which an exhibit can argue. */
function metRoutes({ groups }) {
  const met = (group) => group.routes.filter((route) => route.status === "met");
  return (groups.length ? met(groups[0]) : []).filter(({ name }) =>
    groups.every((group) => met(group).some((route) => route.name === name)));
}

/** The route that the user chose for a rule set, for as long as it is met. */
const chosenRoute = (result) => metRoutes(result).find(({ name }) => name === chosen(`route/${result.id}`))?.name ?? "";

const chosenForm = () => known.forms.find(({ name }) => name === chosen("form", "report")) ?? known.forms[0];

function set(name, value) {
  choose(name, value);
  offerDownloads();
}

const choiceMenu = (name, items, value) =>
  menu(items, value, { "data-focus": name, onchange: ({ target }) => set(name, target.value) });

const tick = (name, label, checked, store) => h("label", { class: "inline" },
  h("input", { type: "checkbox", checked, "data-focus": name, onchange: ({ target }) => store(target.checked) }), label);

function sectionTicks() {
  const { radio } = solvedFor();
  return chosenForm().sections.map(({ name, title }) => (name === "gains"
    ? tick(name, `${title}, for ${radio.join(" and ")}`, chosen("gains", false), (wanted) => set("gains", wanted))
    : tick(name, title, !chosen(`omit/${name}`), (wanted) => set(`omit/${name}`, !wanted))));
}

function letterheadChoice() {
  const keep = (upload) => {
    keepLetterhead(upload);
    offerDownloads();
  };
  const open = () => chooseFile(".docx", async (file) => keep((await readUpload(file)) ?? state.letterhead));
  return h("div", { class: "whole inline" },
    h("span", { class: "grow" }, `Letterhead for Word: ${state.letterhead?.name ?? "none"}`),
    h("button", { "data-focus": "letterhead", onclick: open }, "Choose a letterhead"),
    state.letterhead && h("button", { onclick: () => keep(null) }, "Remove"));
}

const exhibitChoices = ({ results }) => [
  field("Form", choiceMenu("form", known.forms.map(({ name, title }) => [name, title]), chosenForm().name)),
  field("Paper", choiceMenu("paper", PAPERS, chosen("paper", "a4"))),
  h("fieldset", { class: "whole sections" }, h("legend", {}, "Sections"), sectionTicks()),
  results.map((result) => field(`Under ${result.name}, argue from`, choiceMenu(`route/${result.id}`,
    [["", "The deciding route"], ...metRoutes(result).map(({ name, label }) => [name, label])], chosenRoute(result)))),
  letterheadChoice(),
];

function request(kind) {
  if (kind === "device") return send("page/device-file", { device: toDocument(state.device) });
  if (kind === "record") return sendAsShown("record");
  const routes = currentView().results.map((result) => [result.id, chosenRoute(result)]);
  return sendAsShown(`report/${kind}`, {
    form: chosenForm().name,
    omit: chosenForm().sections.map(({ name }) => name).filter((name) => chosen(`omit/${name}`)),
    paper: chosen("paper", "a4"),
    routes: Object.fromEntries(routes.filter(([, route]) => route)),
    template: kind === "docx" ? state.letterhead : null,
    ...(chosen("gains") && solvedFor()),
  });
}

async function download(kind) {
  say(h("p", { class: "hint" }, "Writing…"));
  const file = await request(kind);
  if (file.problems) return say(problemList(file.problems));
  saveFile(file.name, file.blob);
  if (kind === "device") markSaved("device");
  return say(h("p", {}, `Saved ${file.name}.`), file.warnings.length > 0 && bullets(file.warnings));
}

/** Offer what the verdicts on show allow. A device file has no place for the importer's doubts. */
export function offerDownloads() {
  if (!$("downloads").open) return;
  for (const button of buttons()) {
    button.disabled = button.dataset.download === "device" ? doubtsOf(state.device).length > 0 : !isCurrent();
  }
  fill($("exhibit-choices"), isCurrent()
    ? exhibitChoices(currentView())
    : h("p", { class: "hint whole" }, "An exhibit or a record needs a verdict. Save job keeps the work as it is."));
}

export function startDownloads() {
  $("show-downloads").onclick = () => {
    $("downloads").showModal();
    say();
    offerDownloads();
  };
  for (const button of buttons()) button.onclick = () => download(button.dataset.download);
}
