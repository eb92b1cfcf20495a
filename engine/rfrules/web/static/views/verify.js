// Replaying an audit record.

import { send } from "../shared/api.js";
import { $, bullets, count, fill, h, panel, table } from "../shared/dom.js";
import { chooseFile, peek, readUpload } from "../shared/files.js";
import { problemList } from "../shared/problems.js";
import { known } from "../shared/store.js";
import { badge } from "../shared/badge.js";

let latest = null;
let record = null;
let stamp = null;

const findingsTable = (findings) =>
  table(["Place", "Finding"], findings.map(({ place, message }) => [h("code", {}, place), message]));

function report(view, name) {
  if (view.problems) return panel(name, problemList(view.problems));
  return [
    panel(name,
      h("p", { class: "large" }, badge(view.verified ? "met" : "not_met", view.headline)),
      h("p", {}, view.origin),
      view.notes.map((note) => h("p", { class: "hint" }, note))),
    view.findings.length > 0 && panel("Findings", findingsTable(view.findings),
      view.folded.length > 0 && h("details", {},
        h("summary", {}, `${count(view.folded.length, "more difference")}, which may all follow from one edit`),
        findingsTable(view.folded))),
    view.device && panel(`Replayed: ${view.device}`, bullets(view.results)),
    view.standings.length > 0 && panel("Rule sets", bullets(view.standings)),
  ];
}

async function replay() {
  const upload = record;
  stamp = known.stamp;
  fill($("verification"), panel(upload.name, "Replaying…"));
  const view = await send("page/verify", { file: upload });
  if (record === upload) fill($("verification"), report(view, upload.name));
}

export async function verifyRecord(file) {
  latest = file;
  record = null;
  fill($("verification"));
  const upload = await readUpload(file);
  if (!upload || latest !== file) return;
  record = upload;
  await replay();
}

/** Only a record holds rule files under this key. */
export const isRecord = async (file) => /\.json$/i.test(file.name) && (await peek(file)).includes('"rule_files"');

/** How a record stands against the installed rule sets changes with them. */
export function showVerify() {
  if (record && stamp !== known.stamp) replay();
}

export function startVerify() {
  $("verify-open").onclick = () => chooseFile(".json", verifyRecord);
}
