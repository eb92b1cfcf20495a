// Replaying an audit record.

import { send } from "../shared/api.js";
import { $, bullets, fill, h, panel, table } from "../shared/dom.js";
import { chooseFile, readUpload } from "../shared/files.js";
import { problemList } from "../shared/problems.js";
import { badge } from "../shared/badge.js";

let latest = null;

function report(view, name) {
  if (view.problems) return panel(name, problemList(view.problems));
  return [
    panel(name,
      h("p", { class: "large" }, badge(view.verified ? "met" : "not_met", view.headline)),
      h("p", {}, view.origin),
      view.notes.map((note) => h("p", { class: "hint" }, note))),
    view.findings.length > 0 && panel("Findings", table(["Place", "Finding"],
      view.findings.map(({ place, message }) => [h("code", {}, place), message]))),
    view.device && panel(`Replayed: ${view.device}`, bullets(view.results)),
    view.standings.length > 0 && panel("Rule sets", bullets(view.standings)),
  ];
}

export async function verifyRecord(file) {
  latest = file;
  fill($("verification"));
  const upload = await readUpload(file);
  if (!upload) return;
  fill($("verification"), panel(file.name, "Replaying…"));
  const view = await send("page/verify", { file: upload });
  if (latest === file) fill($("verification"), report(view, file.name));
}

export function startVerify() {
  $("verify-open").onclick = () => chooseFile(".json", verifyRecord);
}
