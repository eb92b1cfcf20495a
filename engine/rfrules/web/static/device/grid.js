// The table of transmitters, edited in place.

import { OPTION, radioOf, regrouped } from "./document.js";
import { $, choices, fill, h, sentence, spaced } from "../shared/dom.js";
import { optionsInUse } from "./settings.js";
import { change, known, on, state } from "../shared/store.js";

const ALWAYS = ["radio", "mode", "frequency", "power", "gain"];
const AT_FIRST = ["tune_up", "duty"];

const fieldOf = (key) => known.fields.find((field) => field.key === key);
const heading = (key) => fieldOf(key)?.heading ?? sentence(spaced(key.replace(OPTION, "")));

const allColumns = () => [...new Set([
  ...known.fields.map((field) => field.key),
  ...optionsInUse().map((option) => OPTION + option.name), ...state.device.columns,
])];

function shownColumns() {
  const shown = [...ALWAYS, ...AT_FIRST, ...state.device.columns];
  return allColumns().filter((key) => shown.includes(key));
}

function focusCell(row, key) {
  const input = $("grid").querySelector(`[data-path="transmitters/${row}/${CSS.escape(key)}"]`);
  input?.focus();
  input?.select();
}

function addRow(row = {}, at = state.device.rows.length) {
  change((device) => device.rows.splice(at, 0, row), { rebuild: true });
  focusCell(at, row.radio ? "mode" : "radio");
}

function removeRow(index) {
  change((device) => {
    const [gone] = device.rows.splice(index, 1);
    device.groups = regrouped(device, device.groups, radioOf(gone), "");
    if (!device.rows.length) device.rows.push({});
  }, { rebuild: true });
  focusCell(Math.min(index, state.device.rows.length - 1), "radio");
}

function cell(row, index, key) {
  // A radio keeps its groups while it is renamed, even through an empty cell.
  let start;
  const remember = () => (start = { name: radioOf(row), groups: state.device.groups });
  const store = ({ target }) => change((device) => {
    row[key] = target.value;
    if (key === "radio") device.groups = regrouped(device, start.groups, start.name, radioOf(row));
  }, { cause: target });
  const move = (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
    if (!step || event.isComposing) return;
    event.preventDefault();
    if (event.key === "Enter" && index + step === state.device.rows.length) addRow();
    else focusCell(index + step, key);
  };
  return h("td", { "data-label": heading(key), "data-key": key }, h("input", {
    value: row[key],
    "data-path": `transmitters/${index}/${key}`,
    "aria-label": `${heading(key)}, row ${index + 1}`,
    placeholder: fieldOf(key)?.example && `e.g. ${fieldOf(key)?.example}`,
    autocomplete: "off", autocapitalize: "off", spellcheck: "false",
    onfocus: remember, oninput: store, onkeydown: move,
  }));
}

function line(row, index, columns) {
  const tool = (label, glyph, onclick) =>
    h("button", { class: "tool", title: label, "aria-label": label, onclick }, glyph);
  return h("tr", {},
    h("th", { scope: "row", "data-path": `transmitters/${index}`, tabindex: "-1" }, index + 1),
    columns.map((key) => cell(row, index, key)),
    h("td", { class: "tools" },
      tool(`Copy row ${index + 1}`, "+", () => addRow({ ...row }, index + 1)),
      tool(`Remove row ${index + 1}`, "×", () => removeRow(index))));
}

function drawGrid() {
  const columns = shownColumns();
  fill($("grid"),
    h("thead", {}, h("tr", {},
      h("th", { scope: "col" }, "#"),
      columns.map((key) => h("th", { scope: "col", "data-key": key }, heading(key))),
      h("td", { class: "tools" }))),
    h("tbody", {}, state.device.rows.map((row, index) => line(row, index, columns))));
  const others = allColumns().filter((key) => !columns.includes(key));
  fill($("add-column"), choices([["", "Add column"], ...others.map((key) => [key, heading(key)])]));
}

/** Put a column for each of `headings` at the table's end. `cellsOf(index)` gives a row's cells. */
export function setRatioColumns(headings, cellsOf) {
  const [head, ...rows] = $("grid").rows;
  const focus = document.activeElement.dataset.focus;
  $("grid").querySelectorAll(".ratio").forEach((old) => old.remove());
  head.lastChild.before(...headings.map((text) => h("th", { scope: "col", class: "ratio" }, text)));
  rows.forEach((row, index) => row.lastChild.before(...cellsOf(index).map((content, column) =>
    h("td", { class: "ratio", "data-label": headings[column] }, content))));
  if (focus) $("grid").querySelector(`[data-focus="${CSS.escape(focus)}"]`)?.focus();
}

export function startGrid() {
  on("rebuild", drawGrid);
  $("add-row").onclick = () => addRow();
  $("add-column").onchange = ({ target: { value } }) => {
    change((device) => device.columns.push(value), { rebuild: true });
    focusCell(0, value);
  };
}
