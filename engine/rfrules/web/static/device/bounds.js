// The least distance, and the greatest gain or power of the chosen radios.

import { follow } from "../shared/api.js";
import { $, bullets, evidenceTag, fill, h, table, textBox } from "../shared/dom.js";
import { problemList } from "../shared/problems.js";
import { choose, chosen, on } from "../shared/store.js";
import { AFTER_VERDICT_MS, currentView, sendInTurn } from "./request.js";

const figure = (bound) => h("span", { title: bound.cause }, bound.text);

const doubt = (bound) => bound.unconfirmed && [" ", evidenceTag("unconfirmed")];

const warnings = (texts, open) =>
  texts.length > 0 && h("details", { class: "caveats", open },
    h("summary", {}, `Warnings (${texts.length})`), bullets(texts));

const causes = (texts, bounds) =>
  h("details", { open: bounds.some((bound) => !bound.found) }, h("summary", {}, "What sets each bound"), bullets(texts));

const notes = (texts) => texts.map((text) => h("p", { class: "caveats" }, text));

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
    h("p", { class: "hint" }, "Rounded up, with every row at that distance. At the limit distance the far-field formula just meets ",
      "the limits, which alone is no pass."),
    notes(view.notes),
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
      view.without_caps && " No set of power caps is applied.",
      view.shares && ` ${view.shares}`),
    notes(view.notes),
    causes(view.modes.map(({ name, bound }) => `${name}: ${bound.cause}.`), view.modes.map(({ bound }) => bound)),
    warnings(view.warnings, view.blocked));
}

const refreshDistance = follow(["least-distance"],
  () => sendInTurn("page/solve/distance"), showDistance, AFTER_VERDICT_MS);

/** The chosen radios that the device still has, or else its first. */
function solvedRadios() {
  const radios = currentView()?.radios ?? [];
  const kept = radios.filter((radio) => chosen("radios", []).includes(radio));
  return kept.length ? kept : radios.slice(0, 1);
}

/** What to solve for, as the solvers and the exhibit take it. */
export function solvedFor() {
  const radio = solvedRadios();
  const shares = radio.map((name) => [name, chosen(`share/${name}`, "").trim()]).filter(([, text]) => text);
  return { radio, shares: radio.length > 1 ? Object.fromEntries(shares) : {}, reserve: Number($("bound-reserve").value) };
}

const refreshGreatest = follow(["greatest"],
  () => sendInTurn(`page/solve/${$("bound-kind").value}`, solvedFor()), showGreatest, AFTER_VERDICT_MS);

export function refreshBounds() {
  refreshDistance();
  refreshGreatest();
}

function radioChip(radio, solved) {
  const toggle = ({ target }) => {
    choose("radios", target.checked ? [...solved, radio] : solved.filter((other) => other !== radio));
    drawSolvedRadios();
    refreshGreatest();
  };
  const setShare = ({ target }) => {
    choose(`share/${radio}`, target.value);
    refreshGreatest();
  };
  const checked = solved.includes(radio);
  return h("span", { class: "chip" },
    h("label", { class: "inline" }, h("input", { type: "checkbox", checked, "data-focus": `radio/${radio}`, onchange: toggle }), radio),
    checked && solved.length > 1 && textBox(chosen(`share/${radio}`, ""), {
      "aria-label": `Share of ${radio}`, title: "Its share of each sum, such as 70 %", placeholder: "share", size: 5,
      "data-focus": `share/${radio}`, oninput: setShare,
      // A share is no step of the page's Undo, so Ctrl+Z is left to the box itself.
      onkeydown: (event) => /^[yz]$/i.test(event.key) && event.stopPropagation(),
    }));
}

export function drawSolvedRadios() {
  const solved = solvedRadios();
  if (currentView()) fill($("bound-radios"), currentView().radios.map((radio) => radioChip(radio, solved)));
}

export function startBounds() {
  for (const id of ["bound-kind", "bound-reserve"]) {
    on("rebuild", () => ($(id).value = chosen(id, $(id).options[0].value)));
    $(id).onchange = ({ target }) => {
      choose(id, target.value);
      refreshGreatest();
    };
  }
}
