// How one transmitter's ratios came about, with their clauses and evidence.

import { $, evidenceTag, fill, h } from "../shared/dom.js";
import { currentView, isCurrent, sendAsShown } from "./request.js";
import { problemList } from "../shared/problems.js";

function checkView(check, open) {
  return h("details", { class: "check", open },
    h("summary", {},
      h("span", { class: "grow" }, check.label),
      h("span", { class: check.ratio ? "figure" : "hint" }, check.ratio ?? "no ratio")),
    h("p", { class: "cite" }, `${check.cite} `, evidenceTag(check.evidence)),
    check.gap && h("p", {}, check.gap),
    check.ratio && check.frequency && h("p", {}, `Governing frequency: ${check.frequency}`),
    check.ratio && h("ol", { class: "steps" },
      check.steps.map(({ text, source }) =>
        h("li", {}, h("code", {}, text), source && h("small", {}, source))),
      h("li", { class: "conclusion" }, h("code", {}, check.conclusion))));
}

export async function explain(set, row, name, condition = null) {
  if (!isCurrent()) return;
  const verdicts = currentView();
  const view = await sendAsShown("page/explanation", { result: set, row, row_condition: condition });
  if (verdicts !== currentView()) return;
  $("explanation-title").textContent = view.title ?? "No explanation";
  if (view.problems) {
    fill($("explanation-body"), problemList(view.problems));
  } else {
    const facts = [["Place", view.place], ...view.chain, ["Options", view.options || "none"]];
    const checks = view.checks.toSorted((a, b) => (b.name === name) - (a.name === name));
    fill($("explanation-body"),
      h("dl", {}, facts.map(([label, text]) => [h("dt", {}, label), h("dd", {}, text)])),
      checks.map((check) => checkView(check, !name || check.name === name)));
  }
  $("explanation").showModal();
}
