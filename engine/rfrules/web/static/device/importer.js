// Bringing a device in: an example, a file or pasted rows, with how each column was understood.

import { follow, send } from "../shared/api.js";
import { fromDocument } from "./document.js";
import { $, bullets, choices, count, fill, h, spaced, table } from "../shared/dom.js";
import { chooseFile, readUpload } from "../shared/files.js";
import { isJobFile, openJob } from "../shared/job.js";
import { problemList } from "../shared/problems.js";
import { known, replaceDevice, save, state } from "../shared/store.js";

const PASTED = "-";
const SUFFIXES = ".rfjob,.yaml,.yml,.json,.csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.pdf,.docx";
const CHOICES = ["import-page", "import-table", "import-radios"];
const USES = { read: "Read", printed: "A printed result, not used", ignored: "Ignored" };

let source;
let reading = null;

function use({ device, warnings }) {
  $("import").close();
  state.pasted = "";
  replaceDevice(fromDocument(device, warnings));
}

const request = () => ({
  file: source.file,
  columns: [...source.meanings].map(([name, meaning]) => `${name}=${meaning}`),
  sheet: source.sheet,
  fill_down: $("import-fill").checked,
  page: Number($("import-page").value) || null,
  table: Number($("import-table").value) || null,
  radios: $("import-radios").value || null,
});

function meaningMenu(column) {
  const offered = (label, meanings) =>
    meanings.length > 0 && h("optgroup", { label }, choices(meanings.map((m) => [m, spaced(m)])));
  return h("select", {
    value: column.meaning,
    "aria-label": `Meaning of column ${column.column}, ${column.heading}`,
    "aria-invalid": column.use === "ambiguous" && "true",
    "data-focus": column.column,
    onchange: ({ target }) => {
      source.meanings.set(column.name, target.value);
      reread();
    },
  },
  choices([[column.meaning ?? "", spaced(column.meaning ?? "Choose a meaning")]]),
  offered("Likely", column.offers),
  offered("All meanings", known.meanings));
}

function show(view) {
  reading = view.device ? view : null;
  $("import-use").disabled = !reading;
  $("import-use").textContent =
    reading ? `Use ${count(view.device.transmitters.length, "row")}` : "Use this table";
  $("import-sheets").hidden = !(view.sheets?.length > 1);
  fill($("import-sheet"), choices([["", "Find the table"], ...(view.sheets ?? [])]));
  $("import-sheet").value = source.sheet ?? view.sheet ?? "";
  fill($("import-reading"),
    view.problems && problemList(view.problems),
    view.columns?.length > 0 && table(["", "Heading", "Cells", "Meaning", "How it is used"],
      view.columns.map((column) => [
        column.column,
        h("b", {}, column.heading),
        h("span", { class: "hint" }, column.samples.join(" · ")),
        meaningMenu(column),
        column.doubt ? h("span", { class: "doubt" }, `It ${column.doubt}.`) : USES[column.use],
      ])),
    view.warnings?.length > 0 && bullets(view.warnings));
}

const refresh = follow(["import-reading"],
  () => (source.file.text?.trim() === "" ? {} : send("page/import", request())), show, 120);

function reread() {
  reading = null;
  $("import-use").disabled = true;
  refresh();
}

function begin(file, title) {
  source = { file, meanings: new Map(), sheet: null };
  $("import-title").textContent = title;
  $("import-fill").checked = false;
  for (const id of CHOICES) $(id).value = "";
  $("import-pages").hidden = !/\.pdf$/i.test(file.name);
  $("import-tables").hidden = !/\.(pdf|docx)$/i.test(file.name);
  show({});
}

function showDialog(text) {
  $("import-text").hidden = text === null;
  $("import-text").value = text ?? "";
  if (!$("import").open) $("import").showModal();
  reread();
}

export function pasteTable(text = state.pasted) {
  state.pasted = text;
  save();
  begin({ name: PASTED, text }, "Paste a table");
  showDialog(text);
}

export async function openDevice(file) {
  if (isJobFile(file)) return openJob(file);
  const upload = await readUpload(file);
  if (!upload) return;
  begin(upload, file.name);
  const view = await send("page/import", request());
  // A sound device file has no columns to confirm.
  if (view.device && !view.columns) use(view);
  else showDialog(view.text ?? null);
}

function exampleButton({ title, about, device }) {
  const onclick = () => {
    $("examples").close();
    replaceDevice(fromDocument(device));
  };
  return h("button", { onclick }, h("b", {}, title), h("span", {}, about));
}

export function startImporter() {
  fill($("example-list"), known.examples.map(exampleButton));
  fill($("welcome-examples"), known.examples.map(exampleButton));
  $("show-examples").onclick = () => $("examples").showModal();
  $("paste").onclick = () => pasteTable();
  $("open").onclick = () => chooseFile(SUFFIXES, openDevice);
  $("import-use").onclick = () => use(reading);
  $("import-fill").onchange = reread;
  $("import-radios").onchange = reread;
  $("import-page").oninput = $("import-table").oninput = () => {
    source.meanings.clear();
    reread();
  };
  $("import-sheet").onchange = ({ target }) => {
    Object.assign(source, { sheet: target.value || null, meanings: new Map() });
    reread();
  };
  $("import-text").oninput = ({ target: { value } }) => {
    // A meaning was chosen for the columns that stood there, and must not pass to others.
    const firstLine = (text) => text?.trim().split("\n", 1)[0];
    if (firstLine(value) !== firstLine(source.file.text)) source.meanings.clear();
    source.file = { name: source.file.name, text: value };
    state.pasted = value;
    save();
    reread();
  };
}
