// Errors in words.

import { h } from "./dom.js";

export const problemText = ({ message, hint }) => message + (hint ? `; ${hint}` : "");

const placeOf = ({ file, line, place }) => (place ? `${file}, ${place}` : [file, line].filter(Boolean).join(":"));

/** For a notice, where nothing else says which file is meant. */
export const problemsText = (problems) =>
  problems.map((problem) => [placeOf(problem), problemText(problem)].filter(Boolean).join(": ")).join(". ");

/** Errors that may be in several files, each with its file and line. */
export const fileProblems = (problems) => h("ul", { class: "problems" }, problems.map((problem) =>
  h("li", {}, placeOf(problem) && h("b", {}, placeOf(problem)), h("span", {}, problemText(problem)))));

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
