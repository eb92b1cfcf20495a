// The table of transmitters, edited in place as a spreadsheet is.

import { showFailure } from "../shared/api.js";
import { $, count, fill, h, tool } from "../shared/dom.js";
import { change, on, state } from "../shared/store.js";
import { blockOf, hasHeadings } from "./clipboard.js";
import { fieldOf, focusCell, heading, pickColumn, pickColumnAction, shownColumns } from "./columns.js";
import { followRadio, radioOf, setCell } from "./document.js";
import { pasteTable } from "./importer.js";

function addRow(row = {}, at = state.device.rows.length) {
  change((device) => device.rows.splice(at, 0, row), { rebuild: true });
  focusCell(at, row.radio ? "mode" : "radio");
}

function removeRow(index) {
  change((device) => {
    const regroup = followRadio(device, radioOf(device.rows[index]));
    device.rows.splice(index, 1);
    regroup("");
    if (!device.rows.length) device.rows.push({});
  }, { rebuild: true });
  focusCell(Math.min(index, state.device.rows.length - 1), "radio");
}

/** The keyboard goes with the row: to the cell `key`, or else to the button that moved it. */
function moveRow(index, step, key) {
  const to = index + step;
  if (!state.device.rows[to]) return;
  change((device) => device.rows.splice(to, 0, ...device.rows.splice(index, 1)), { rebuild: true });
  if (key) focusCell(to, key);
  else $("grid").tBodies[0].rows[to].querySelectorAll(".tool")[step < 0 ? 0 : 1].focus();
}

/** Overwrite the cells from this one on, and add rows at the end as needed. */
function writeBlock(block, index, key) {
  const keys = shownColumns().slice(shownColumns().indexOf(key));
  change((device) => {
    const before = device.rows.map(radioOf);
    block.forEach((cells, down) => {
      const row = (device.rows[index + down] ??= {});
      cells.slice(0, keys.length).forEach((text, across) => setCell(row, keys[across], text));
    });
    // Only now is it known which radios have a new name, and which have merely changed rows.
    before.forEach((radio, place) => {
      const after = radioOf(device.rows[place]);
      if (after !== radio) followRadio(device, radio)(before.includes(after) ? "" : after);
    });
  }, { rebuild: true });
  focusCell(index, key);
}

function takePaste(event, index, key) {
  const text = event.clipboardData.getData("text");
  if (!/[\t\n\r]/.test(text)) return;
  event.preventDefault();
  showFailure(null);
  const block = blockOf(text);
  const room = shownColumns().length - shownColumns().indexOf(key);
  const width = Math.max(...block.map((cells) => cells.findLastIndex(Boolean) + 1));
  if (block.length > 1 && hasHeadings(block)) {
    pasteTable(text);
  } else if (width > room) {
    showFailure(`Nothing was pasted: the block has ${count(width, "column")}, and the table has ${room} from `
      + `${heading(key)} on. Add columns first, or copy the headings too.`);
  } else {
    writeBlock(block, index, key);
  }
}

function takeKey(event, index, key) {
  if (event.isComposing) return;
  const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
  const fillsDown = (event.ctrlKey || event.metaKey) && event.key === "d";
  if (!step && !fillsDown) return;
  event.preventDefault();
  if (fillsDown) {
    if (index > 0) writeBlock([[state.device.rows[index - 1][key] ?? ""]], index, key);
  } else if (event.altKey) {
    moveRow(index, step, key);
  } else if (event.key === "Enter" && index + step === state.device.rows.length) {
    addRow();
  } else {
    focusCell(index + step, key);
  }
}

function cell(row, index, key) {
  // This unseen copy of the text makes the column wide enough for it.
  const sizer = h("div", { class: "sizer", "data-text": row[key] });
  const example = fieldOf(key)?.example;
  let regroup;
  return h("td", { "data-label": heading(key), "data-key": key }, sizer, h("input", {
    value: row[key],
    "data-path": `transmitters/${index}/${key}`,
    "data-focus": `cell/${index}/${key}`,
    "aria-label": `${heading(key)}, row ${index + 1}`,
    placeholder: example && `e.g. ${example}`,
    autocomplete: "off", autocapitalize: "off", spellcheck: "false",
    onfocus: () => (regroup = null),
    oninput: ({ target }) => change((device) => {
      if (key === "radio") regroup ??= followRadio(device, radioOf(row));
      setCell(row, key, target.value);
      sizer.dataset.text = target.value;
      regroup?.(radioOf(row));
    }, { cause: target }),
    onkeydown: (event) => takeKey(event, index, key),
    onpaste: (event) => takePaste(event, index, key),
  }));
}

const line = (row, index, columns) => h("tr", {},
  h("th", { scope: "row", "data-path": `transmitters/${index}`, tabindex: "-1" }, index + 1),
  columns.map((key) => cell(row, index, key)),
  h("td", { class: "tools" },
    tool(`Move row ${index + 1} up`, "↑", () => moveRow(index, -1)),
    tool(`Move row ${index + 1} down`, "↓", () => moveRow(index, 1)),
    tool(`Copy row ${index + 1}`, "+", () => addRow({ ...row }, index + 1)),
    tool(`Remove row ${index + 1}`, "×", () => removeRow(index))));

// Groups know a radio by its name, so that column stays.
const columnHead = (key) => h("th", { scope: "col", "data-key": key }, key === "radio"
  ? heading(key)
  : h("button", { class: "column", "aria-label": `Column ${heading(key)}`, onclick: () => pickColumnAction(key) }, heading(key)));

function drawGrid() {
  const columns = shownColumns();
  fill($("grid"),
    h("thead", {}, h("tr", {},
      h("th", { scope: "col" }, "#"), columns.map(columnHead), h("td", { class: "tools" }))),
    h("tbody", {}, state.device.rows.map((row, index) => line(row, index, columns))));
  keepHeadingsInSight();
}

/** Sticky positioning cannot do this, since the table scrolls sideways in a box of its own. */
function keepHeadingsInSight() {
  const { tHead } = $("grid");
  const { top, height } = $("grid").getBoundingClientRect();
  const covered = Math.max(0, $("strip").getBoundingClientRect().bottom) - top;
  tHead.style.translate = `0 ${Math.max(0, Math.min(covered, height - 2 * tHead.offsetHeight))}px`;
}

/** Put a column for each of `headings` at the table's end. `cellsOf(index)` gives a row's cells. */
export function setRatioColumns(headings, cellsOf) {
  const [head, ...rows] = $("grid").rows;
  const focus = document.activeElement.dataset.focus;
  $("grid").querySelectorAll(".ratio").forEach((old) => old.remove());
  head.lastChild.before(...headings.map(({ text, title }) => h("th", { scope: "col", class: "ratio", title }, text)));
  rows.forEach((row, index) => row.lastChild.before(...cellsOf(index).map((content, column) =>
    h("td", { class: "ratio", "data-label": headings[column].text }, content))));
  if (focus) $("grid").querySelector(`[data-focus="${CSS.escape(focus)}"]`)?.focus({ preventScroll: true });
}

export function startGrid() {
  on("rebuild", drawGrid);
  addEventListener("scroll", keepHeadingsInSight, { passive: true });
  $("add-row").onclick = () => addRow();
  $("add-column").onclick = pickColumn;
}
