// What changes from one rule set to another.

import { follow, send, SETTLED_MS } from "../shared/api.js";
import { chartPanel } from "../shared/chart.js";
import { $, bullets, choices, fill, h, panel, table } from "../shared/dom.js";
import { situation } from "../shared/options.js";
import { problemList } from "../shared/problems.js";
import { shelf, state } from "../shared/store.js";

let pair = [];

function relation({ relation: kind, measured_only }, view) {
  const [glyph, words] = {
    same: ["=", "Same"],
    stricter: ["▼", "Stricter"],
    looser: ["▲", "Looser"],
    added: ["+", `Only in ${view.to}`],
    removed: ["−", `Only in ${view.from}`],
    not_compared: ["?", "Not compared: needs an option or a fact"],
  }[kind];
  return [
    h("span", { class: `relation ${kind}` }, h("i", { "aria-hidden": "true" }, glyph), words),
    measured_only.map((id) =>
      h("small", {}, ["added", "removed"].includes(kind) ? " if measured" : ` in ${id} only if measured`)),
  ];
}

const figures = (range) => [range.figures, range.sources.map((text) => h("div", {}, h("small", {}, text)))];

const limitsTable = (limits, view) => table(["Frequency", view.to, ">Factor", "Limits and their clauses"],
  limits.flatMap(({ subject, ranges }) => [
    { over: subject }, ...ranges.map((range) => [range.band, relation(range, view), range.amount, figures(range)]),
  ]));

const routeBody = (route, view) => [
  route.limits.length > 0 && limitsTable(route.limits, view),
  Object.entries(route.repeats).map(([label, subjects]) =>
    h("p", { class: "hint" }, `As under ${label}: ${subjects.join("; ")}.`)),
  route.changes.length > 0 && bullets(route.changes),
  route.idle.length > 0 &&
    h("p", { class: "hint" }, `Applies in neither at this distance: ${route.idle.join("; ")}.`),
];

function show(view) {
  if (view.problems) return fill($("diff"), problemList(view.problems));
  const alike = view.routes.filter((route) => !route.differs);
  const listed = (title, texts) => texts.length > 0 && panel(title, bullets(texts));
  return fill($("diff"),
    h("p", { class: view.same ? "panel body" : "hint" }, view.same
      ? "No difference found in limits, thresholds, routes or conditions."
      : `A factor is the limit of ${view.to} over that of ${view.from}.`),
    !view.same && view.outcomes.map(({ label, limits }) => panel(label, limitsTable(limits, view))),
    view.routes.filter((route) => route.differs).map((route) => panel(route.label, routeBody(route, view))),
    listed("Routes that came or went", view.lone_routes),
    listed("Options", view.options),
    alike.length > 0 && panel("No difference found in", alike.map((route) =>
      h("details", {}, h("summary", {}, route.label), routeBody(route, view)))));
}

const refreshText = follow(["diff"],
  () => send("page/rules/diff", { from: pair[0].ref, to: pair[1].ref, ...where.given() }), show, SETTLED_MS);
const refreshChart = chartPanel("diff-chart",
  () => send("page/rules/curves", { rules: pair.map(({ ref }) => ref), ...where.given() }), SETTLED_MS);
const where = situation("diff-situation", refresh);

function refresh() {
  refreshText();
  refreshChart();
}

export function showDiff(subject) {
  const sets = shelf();
  const find = (key) => sets.find((each) => each.key === key);
  const keys = subject.split("/");
  pair = [0, 1].map((side) =>
    find(keys[side]) ?? find(pair[side]?.key) ?? find(state.rules[side]) ?? sets[side]);
  ["diff-from", "diff-to"].forEach((id, side) => {
    fill($(id), choices(sets.map(({ key, label }) => [key, label])));
    $(id).value = pair[side].key;
  });
  where.offer(pair);
  refresh();
}

export function startDiff() {
  const go = (from, to) => (location.hash = `diff/${$(from).value}/${$(to).value}`);
  $("diff-from").onchange = $("diff-to").onchange = () => go("diff-from", "diff-to");
  $("diff-swap").onclick = () => go("diff-to", "diff-from");
}
