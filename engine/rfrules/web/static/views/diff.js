// What changes from one rule set to another.

import { follow, send, SETTLED_MS } from "../shared/api.js";
import { chartPanel } from "../shared/chart.js";
import { $, bullets, fill, h, panel, table } from "../shared/dom.js";
import { fileProblems } from "../shared/problems.js";
import { OWN, pickRuleSet, refOf, shelved } from "../shared/shelf.js";
import { state } from "../shared/store.js";
import { situation } from "./situation.js";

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
  $("diff-curves").hidden = !view.routes;
  if (view.unchosen) return fill($("diff"), h("p", { class: "panel body" }, "Choose two rule sets to compare."));
  if (view.problems) return fill($("diff"), fileProblems(view.problems));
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

function ask(path, body) {
  if (!pair.every(Boolean)) return { unchosen: true };
  return send(path, { ...body, ...where.given() });
}

const refreshText = follow(["diff"],
  () => ask("page/rules/diff", { from: refOf(pair[0]), to: refOf(pair[1]) }), show, SETTLED_MS);
const refreshChart = chartPanel("diff-chart", () => ask("page/rules/curves", { rules: pair.map(refOf) }), SETTLED_MS);
const where = situation("diff", ["distance"], refresh);

function refresh() {
  refreshText();
  refreshChart();
}

/** A side that the address leaves blank is the other's source, or else one of the device's sets. */
function complete([from, to]) {
  if (!from && !to) return [state.rules[0] ?? "", state.rules[1] ?? ""];
  const { source, id } = shelved(to);
  const sameId = to === OWN && shelved(id).options ? id : "";
  return [from || sameId || source || "", to ?? ""];
}

export function showDiff(subject) {
  pair = where.read(subject, complete);
  ["diff-from", "diff-to"].forEach((id, side) => {
    const rules = shelved(pair[side]);
    fill($(id), rules.name || "Choose…", rules.id && h("small", {}, ` ${rules.id}`));
  });
  where.offer(pair.map(shelved));
  refresh();
}

export function startDiff() {
  const go = (...keys) => where.go(keys.map(shelved));
  $("diff-from").onclick = () => pickRuleSet("Compare from", (key) => go(key, pair[1]));
  $("diff-to").onclick = () => pickRuleSet("Compare to", (key) => go(pair[0], key));
  $("diff-swap").onclick = () => go(pair[1], pair[0]);
}
