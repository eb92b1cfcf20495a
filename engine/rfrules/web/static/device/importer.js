// Bringing a device in: an example, a file or pasted rows, with how each column was understood.

import { follow, send } from "../shared/api.js";
import { $, bullets, choices, count, fill, h, spaced, table } from "../shared/dom.js";
import { chooseFile, readUpload } from "../shared/files.js";
import { isJobFile, openJob } from "../shared/job.js";
import { problemList } from "../shared/problems.js";
import { choose, chosen, known, markSaved, replaceDevice, save, state } from "../shared/store.js";
import { blankDevice, fromDocument, isUntouched, sentRows, toDocument } from "./document.js";
import { appended, canAppend, hasSetup, replacedByFile, replacedByTable } from "./merge.js";

const PASTED = "-";
const SUFFIXES = ".rfjob,.yaml,.yml,.json,.csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.pdf,.docx";
const CHOICES = ["import-page", "import-table", "import-radios"];
const USES = { read: "Read", printed: "A printed result, not used", ignored: "Ignored" };

/** The file, and what the user has said of it. */
let source;
/** The server's last answer, if it holds a device. */
let reading = null;

function incoming() {
  const { device, assumptions = [], warnings = [], doubts } = reading;
  return fromDocument(device, [...assumptions, ...warnings], doubts);
}

function take(device) {
  $("import").close();
  state.pasted = "";
  replaceDevice(device);
}

const settingsText = (device) => JSON.stringify({ ...toDocument(device), transmitters: [], simultaneous: [] });

/** What an example or a table brought along is not the user's, and does not pass to the next table. */
const noteUntypedSettings = () => choose("untyped settings", settingsText(state.device));

const hasTypedSettings = () =>
  ![settingsText(blankDevice()), chosen("untyped settings")].includes(settingsText(state.device));

function replace() {
  const isTable = Boolean(reading.columns);
  const merged = isTable ? replacedByTable : replacedByFile;
  const keeps = $("import-keep").checked;
  take(keeps ? merged(state.device, incoming(), reading.unnamed) : incoming());
  if (isTable && !keeps) noteUntypedSettings();
}

const request = () => ({
  file: source.file,
  columns: [...source.meanings].map(([name, meaning]) => `${name}=${meaning}`),
  sheet: source.sheet,
  fill_down: $("import-fill").checked,
  page: $("import-page").value.trim() || null,
  table: $("import-table").value.trim() || null,
  radios: $("import-radios").value || null,
});

function meaningMenu(column) {
  const offered = (label, meanings) =>
    meanings.length > 0 && h("optgroup", { label }, choices(meanings.map((name) => [name, spaced(name)])));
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

/** Say on the buttons what each will do. */
function offerActions() {
  const present = sentRows(state.device).length;
  const rows = reading && count(reading.device.transmitters.length, "row");
  $("import-use").disabled = !reading;
  $("import-use").textContent = present
    ? `Replace ${count(present, "row")}${rows ? ` with ${rows}` : ""}`
    : `Use ${rows ?? "this table"}`;
  const canAdd = Boolean(reading) && canAppend(incoming());
  Object.assign($("import-append"), {
    hidden: !present,
    disabled: !canAdd,
    textContent: `Add ${rows ?? "rows"} below`,
    title: reading && !canAdd ? "It has groups, conditions or a gap between antennas of its own." : "",
  });
  $("import-keeping").hidden = isUntouched(state.device);
  $("import-kept").textContent = reading && !reading.columns
    ? "Keep the name, distance and details that the file lacks"
    : "Keep the name, distance, options, conditions and details";
}

const listed = (title, texts) => texts?.length > 0 && [h("h3", {}, title), bullets(texts)];

function show(view) {
  reading = view.device ? view : null;
  offerActions();
  // A sheet with no table gives no list of sheets, and the way back must stay.
  if (view.sheets?.length) source.sheets = view.sheets;
  $("import-sheets").hidden = source.sheets.length < 2;
  fill($("import-sheet"), choices([["", "Find the table"], ...source.sheets]));
  $("import-sheet").value = source.sheet ?? view.sheet ?? "";
  for (const control of document.querySelectorAll("[data-for-tables]")) {
    control.hidden = Boolean(view.device && !view.columns);
  }
  fill($("import-reading"),
    view.problems && problemList(view.problems),
    view.problems && reading && h("p", {}, "You can take it as it is. Each error is then marked at its cell, and there is no verdict until it is corrected."),
    view.columns?.length > 0 && table(["", "Heading", "Cells", "Meaning", "How it is used"],
      view.columns.map((column) => [
        column.column,
        h("b", {}, column.heading),
        h("span", { class: "hint" }, column.samples.join(" · ")),
        meaningMenu(column),
        column.doubt ? h("span", { class: "doubt" }, `It ${column.doubt}.`) : USES[column.use],
      ])),
    listed("Assumptions, for you to check", view.assumptions),
    listed("Notes", view.warnings));
}

/** It gives nothing if another file has been opened meanwhile. */
async function ask() {
  const asked = source;
  const view = asked.file.text?.trim() === "" ? {} : await send("page/import", request());
  return asked === source && view;
}

const refresh = follow(["import-reading"], ask, show, 120);

function reread() {
  reading = null;
  offerActions();
  refresh();
}

/** A meaning was chosen for the columns that stood there, and must not pass to any others. */
function readOtherTable() {
  source.meanings.clear();
  reread();
}

function begin(file, title) {
  source = { file, meanings: new Map(), sheet: null, sheets: [] };
  $("import-title").textContent = title;
  $("import-fill").checked = false;
  $("import-keep").checked = hasTypedSettings();
  for (const id of CHOICES) $(id).value = "";
  $("import-pages").hidden = !/\.pdf$/i.test(file.name);
  $("import-tables").hidden = !/\.(pdf|docx)$/i.test(file.name);
  show({});
}

function showDialog(text) {
  $("import-text").hidden = text === null;
  $("import-text").value = text ?? "";
  if (!$("import").open) $("import").showModal();
}

export function pasteTable(text = state.pasted) {
  state.pasted = text;
  save();
  begin({ name: PASTED, text }, "Paste a table");
  showDialog(text);
  reread();
}

export async function openDevice(file) {
  if (isJobFile(file)) return openJob(file);
  const upload = await readUpload(file);
  if (!upload) return;
  begin(upload, file.name);
  const view = await ask();
  if (!view) return;
  show(view);
  $("import-reading").removeAttribute("aria-busy");
  const isDeviceFile = view.device && !view.columns;
  const replacesRows = sentRows(state.device).length > 0;
  // Another device's distance and details do not pass to this one unless the user says so.
  if (isDeviceFile && replacesRows) $("import-keep").checked = false;
  if (isDeviceFile && !replacesRows && !(hasTypedSettings() && hasSetup(state.device))) replace();
  else showDialog(view.text ?? null);
}

function exampleButton({ title, about, device }) {
  const onclick = () => {
    $("examples").close();
    replaceDevice(fromDocument(device));
    markSaved("device");
    noteUntypedSettings();
  };
  return h("button", { onclick }, h("b", {}, title), h("span", {}, about));
}

export function startImporter() {
  fill($("example-list"), known.examples.map(exampleButton));
  fill($("welcome-examples"), known.examples.map(exampleButton));
  fill($("import-radios"), choices([["", "As the table shows"], ...known.groupings]));
  $("show-examples").onclick = () => $("examples").showModal();
  $("paste").onclick = () => pasteTable();
  $("open").onclick = () => chooseFile(SUFFIXES, openDevice);
  $("import-use").onclick = replace;
  $("import-append").onclick = () => take(appended(state.device, incoming(), reading.names_radios));
  $("import-fill").onchange = $("import-radios").onchange = reread;
  $("import-page").oninput = $("import-table").oninput = readOtherTable;
  $("import-sheet").onchange = ({ target }) => {
    source.sheet = target.value || null;
    readOtherTable();
  };
  $("import-text").oninput = ({ target: { value } }) => {
    source.file = { name: source.file.name, text: value };
    state.pasted = value;
    save();
    readOtherTable();
  };
}
