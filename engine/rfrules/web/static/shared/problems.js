// Mistakes: listed in words, and marked at the control that holds them.

import { sentRows } from "../device/document.js";
import { $, fill, h, sentence, spaced } from "./dom.js";
import { state } from "./store.js";

// The engine's hints name the commands' flags, for which the page has controls.
const CONTROLS = [
  [/--column "(.*?)=([^"=]*)"/g, (_, name, meaning) => `the meaning '${spaced(meaning)}' for column '${name}'`],
  [/add --fill-down/g, "tick 'Fill blank cells from above'"],
  [/--fill-down/g, "filling from above"],
  [/--sheet/g, "the Sheet menu"],
  [/--table N/g, "the Table box"],
  [/--page/g, "the Page box"],
  [/a file that --record wrote/g, "an audit record"],
];

const onPage = (hint) => CONTROLS.reduce((text, [flag, control]) => text.replace(flag, control), hint);

export const problemText = ({ message, hint }) => message + (hint ? `; ${onPage(hint)}` : "");

const placeOf = ({ file, line, place }) => (place ? `${file}, ${place}` : [file, line].filter(Boolean).join(":"));

/** For a notice, where nothing else says which file is meant. */
export const problemsText = (problems) =>
  problems.map((problem) => [placeOf(problem), problemText(problem)].filter(Boolean).join(": ")).join(". ");

/** Mistakes in a file, each with its line. With `go`, the line leads there. */
export function problemList(problems, go) {
  return h("ul", { class: "problems" }, problems.map((problem) => {
    const { line, severity = "error" } = problem;
    const place = problem.place?.replace(/^./, (first) => first.toUpperCase()) ?? (line && `Line ${line}`);
    return h("li", { class: severity },
      place && (go ? h("button", { class: "link", onclick: () => go(line) }, place) : h("b", {}, place)),
      h("span", {}, severity === "warning" && "Warning: ", problemText(problem)));
  }));
}

/** The control for a path, or else the nearest thing that holds it. */
function controlAt(path) {
  for (let length = path.length; length > 0; length -= 1) {
    const name = CSS.escape(path.slice(0, length).join("/"));
    const found = document.querySelector(`[data-path="${name}"]`);
    if (found) return found;
  }
  return null;
}

function reveal(control) {
  control.closest("details")?.setAttribute("open", "");
  control.scrollIntoView({ block: "center" });
  control.focus({ preventScroll: true });
}

export function markProblems(problems) {
  for (const control of document.querySelectorAll("[data-path][aria-invalid]")) {
    for (const name of ["aria-invalid", "aria-describedby", "title"]) control.removeAttribute(name);
  }
  const rows = sentRows(state.device);
  fill($("problems"), problems.map((problem, number) => {
    const path = [...(problem.path ?? [])];
    const inRow = path[0] === "transmitters" && path.length > 1;
    if (inRow) path[1] = rows[path[1]];
    const control = !problem.file && controlAt(path);
    const id = `problem-${number}`;
    const text = h("span", { id }, problemText(problem));
    if (!control) {
      const place = placeOf(problem);
      return h("li", {}, place && h("b", {}, place), text);
    }
    control.setAttribute("aria-invalid", "true");
    control.setAttribute("aria-describedby", id);
    control.title = problemText(problem);
    const place = inRow ? `Row ${path[1] + 1}` : sentence(spaced(String(path[0])));
    return h("li", {}, h("button", { class: "link", onclick: () => reveal(control) }, place), text);
  }));
}
