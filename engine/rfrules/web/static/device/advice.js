// The engine's advice speaks of files and flags. Here it is made to name the page's controls.

import { $, h, sentence, spaced } from "../shared/dom.js";
import { addColumn, fieldOf, heading, shownColumns } from "./columns.js";
import { OPTION } from "./document.js";
import { optionsInUse } from "./rule_choice.js";

const SETTINGS = { distance: "Distance from people", antenna_spacing: "Least gap between antennas" };

const groupingName = (way) => [...$("import-radios").options].find(({ value }) => value === way)?.text ?? way;

const optionTitle = (name) => optionsInUse().find((option) => option.name === name)?.title ?? sentence(spaced(name));

const optionName = (name) => `'${optionTitle(name)}' under Options`;

/** A replacement for matches whose first group is a column's key. Others stay as they are. */
const ofColumn = (words) => (match, key, ...rest) => (fieldOf(key) ? words(heading(key), ...rest) : match);

const REWORDINGS = [
  [/add 'options: \{(\w+): \.\.\.\}' with one of:/g, (_, name) => `choose ${optionName(name)}, one of:`],
  [/(?:add |set )?'options: \{(\w+): ([^}]*)\}'/g, (_, name, value) =>
    (value.startsWith("...") ? `fill in ${optionName(name)}` : `set ${optionName(name)} to '${spaced(value)}'`)],
  [/the option (\w+) ((?:set )?to) (\w+)/g, (_, name, to, value) => `${optionName(name)} ${to} '${spaced(value)}'`],
  [/the option (\w+_\w+)/gi, (_, name) => optionName(name)],
  [/write 'conditions: \{.*\}' at the top/g, "add it under Exposure conditions"],
  [/name it in the 'conditions' of a row/g, "name it in a row's Condition column"],
  [/add it to the radios it transmits with, or to a list of its own/g, "tick it in a group, or add a group for it alone"],
  [/simultaneous group/g, "group"],
  [/add '(distance|antenna_spacing): [^']*'/g, (_, key) => `fill in '${SETTINGS[key]}'`],
  [/add '(\w+): \.\.\. ?([^']*)'/g, ofColumn((name, unit) => `fill in the ${name} column, in ${unit}`)],
  [/'(\w+): \[?([^'\]]*)\]?'/g, ofColumn((name, value) => `'${value}' in the ${name} column`)],
  [/\(near_field: estimate\)/g, "(as chosen under Near field)"],
  [/'power' \(conducted\)/g, "'power'"],
  [/'(power|eirp|erp|gain|chains|streams|aperture|efficiency|\w+_\w+)'/g, ofColumn((name) => name)],
  [/^(\w+): /, (match, key) => (key in SETTINGS ? "" : ofColumn((name) => `${name}: `)(match, key))],
  [/(?:give )?--radios ([\w-]+)/g, (match, way) =>
    `${match.startsWith("give") ? "import it with " : ""}the Radios choice '${groupingName(way)}'`],
  [/--gain 0dBi/g, "0 dBi in the Gain column"],
  [/give --distance/g, "correct the distance"],
  [/--column "(.*?)=([^"=]*)"/g, (_, name, meaning) => `the meaning '${spaced(meaning)}' for column '${name}'`],
  [/add --fill-down/g, "tick 'Fill blank cells from above'"],
  [/--fill-down/g, "filling from above"],
  [/--sheet(?: "[^"]*")?/g, "the Sheet menu"],
  [/--table N/g, "the Table box"],
  [/--page/g, "the Page box"],
];

export const inPageTerms = (text) =>
  text && REWORDINGS.reduce((worded, [pattern, words]) => worded.replace(pattern, words), text);

export const reworded = (problem) =>
  ({ ...problem, message: inPageTerms(problem.message), hint: inPageTerms(problem.hint) });

/** The keys that a hint tells the user to add. */
export const keysIn = (hint) => [...(hint ?? "").matchAll(/'(\w+): /g)].map(([, key]) => key);

export function reveal(control) {
  for (let fold = control.closest("details"); fold; fold = fold.parentNode.closest("details")) fold.open = true;
  control.closest("dialog")?.showModal();
  control.scrollIntoView({ block: "center" });
  control.focus({ preventScroll: true });
}

export const columnOffer = (key, row) => fieldOf(key) && !shownColumns().includes(key)
  && h("button", { onclick: () => addColumn(key, row) }, `Add the ${heading(key)} column`);

/** A button that leads to where a missing key or option is given. */
export function offer(key) {
  const control = () => document.querySelector(`[data-path="${CSS.escape(key in SETTINGS ? key : OPTION + key)}"]`);
  if (!control()) return columnOffer(key);
  return h("button", { onclick: () => reveal(control()) }, `Go to '${SETTINGS[key] ?? optionTitle(key)}'`);
}
