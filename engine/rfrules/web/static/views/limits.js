// Every limit at one frequency and distance.

import { $, fill, h, table } from "../shared/dom.js";
import { problemList } from "../shared/problems.js";
import { source } from "./evidence.js";

const hint = (text) => h("p", { class: "hint" }, text);

const limitRow = (limit) => [
  [limit.title, limit.note && h("div", {}, h("small", {}, limit.note))],
  [limit.value ? h("b", {}, limit.value) : "Needs an option or a fact", h("div", {}, h("small", {}, limit.measure))],
  source(limit),
];

const routeRows = ({ label, kind, when, limits }) => [
  { over: [label, " ", h("small", {}, kind, when && `, where ${when}`)] },
  ...limits.map(limitRow),
];

function content({ problems, place, routes }) {
  if (problems) return problemList(problems);
  if (!routes) return hint("Type a frequency to read every limit there.");
  if (!routes.length) return h("p", {}, `This rule set gives no limit at ${place}. That is not a pass.`);
  return [hint(`For one radio at ${place}. Options that are not set take their defaults. A limit has the weakest evidence of all that it rests on.`), table(["Check", "Limit", "Clause"], routes.flatMap(routeRows))];
}

export const showLimits = (view) => fill($("rule-limits"), content(view));
