// The least distance, and one radio's greatest gain or power.

import { follow, SETTLED_MS } from "../shared/api.js";
import { $, bullets, choices, evidenceTag, fill, h, table } from "../shared/dom.js";
import { problemList } from "../shared/problems.js";
import { sendInTurn } from "./request.js";

const figure = (bound) => h("span", { title: bound.cause }, bound.text);

const doubt = (bound) => bound.unconfirmed && [" ", evidenceTag("unconfirmed")];

const warnings = (texts, open) =>
  texts.length > 0 && h("details", { class: "caveats", open },
    h("summary", {}, `Warnings (${texts.length})`), bullets(texts));

const causes = (texts, bounds) =>
  h("details", { open: bounds.some((bound) => !bound.found) }, h("summary", {}, "What sets each bound"), bullets(texts));

function showDistance(view) {
  if (view.problems) return fill($("least-distance"), problemList(view.problems));
  const lines = [...view.results, ...(view.results.length > 1 ? [view.overall] : [])];
  const strong = (line, content) => (line === lines.at(-1) ? h("b", {}, content) : content);
  return fill($("least-distance"),
    table(["Rule set", ">Passes from", ">Limit distance"], lines.map((line) => [
      [strong(line, line.name), doubt(line.passing) || doubt(line.limit)],
      strong(line, figure(line.passing)),
      figure(line.limit),
    ])),
    h("p", { class: "hint" }, "Rounded up. At the limit distance the far-field formula just meets ",
      "the limits, which alone is no pass."),
    causes(view.results.flatMap(({ name, passing, limit }) => [
      `${name}, passing: ${passing.cause}.`, `${name}, limit: ${limit.cause}.`,
    ]), [view.overall.passing]),
    warnings(view.warnings));
}

function showGreatest(view) {
  if (view.problems) return fill($("greatest"), problemList(view.problems));
  return fill($("greatest"),
    table(["Mode", "Frequency", "Set by", ">At most"], view.modes.map(({ name, band, bound }) =>
      [name, band, [bound.rules, doubt(bound)], h("b", {}, figure(bound))])),
    h("p", { class: "hint" }, "Rounded down, with the other radios at their worst.",
      $("bound-kind").value === "power" && " Tune-up comes on top.",
      view.without_caps && " No set of power caps is applied."),
    causes(view.modes.map(({ name, bound }) => `${name}: ${bound.cause}.`), view.modes.map(({ bound }) => bound)),
    warnings(view.warnings, view.blocked));
}

const refreshDistance = follow(["least-distance"],
  () => sendInTurn("page/solve/distance"), showDistance, SETTLED_MS);

const refreshGreatest = follow(["greatest"],
  () => sendInTurn(`page/solve/${$("bound-kind").value}`, {
    radio: $("bound-radio").value, reserve: Number($("bound-reserve").value),
  }), showGreatest, SETTLED_MS);

export function refreshBounds() {
  refreshDistance();
  refreshGreatest();
}

export function setRadios(radios) {
  const chosen = $("bound-radio").value;
  fill($("bound-radio"), choices([...new Set(radios)]));
  if (radios.includes(chosen)) $("bound-radio").value = chosen;
}

export function startBounds() {
  for (const id of ["bound-kind", "bound-radio", "bound-reserve"]) $(id).onchange = refreshGreatest;
}
