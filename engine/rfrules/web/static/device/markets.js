// Every market at a glance: a line for each rule set in force that limits the public's exposure.

import { follow } from "../shared/api.js";
import { badge } from "../shared/badge.js";
import { $, bullets, evidenceTag, fill, h, table } from "../shared/dom.js";
import { saveFile } from "../shared/files.js";
import { problemList } from "../shared/problems.js";
import { choose, chosen, known, on, state } from "../shared/store.js";
import { AFTER_VERDICT_MS, sendAsShown, sendInTurn } from "./request.js";
import { useRuleSet } from "./rule_choice.js";

const ALL = ["all"];

function line(market) {
  const { id, name, left_out } = market;
  const canAdd = !state.rules.includes(id) && known.rule_sets.some((rules) => rules.id === id);
  return [
    [h("span", { title: id }, name), left_out && h("p", { class: "hint" }, left_out)],
    badge(market.verdict, market.words),
    market.margin,
    market.distance,
    market.missing,
    evidenceTag(market.evidence),
    canAdd && h("button", { class: "link", "aria-label": `Add ${name}`, title: "Show it in full, and put it in the exhibit", onclick: () => useRuleSet(id, true) }, "Add"),
  ];
}

function remarks(title, markets, key) {
  const texts = markets.flatMap((market) => market[key].map((text) => `${market.name}. ${text}`));
  return texts.length > 0 && h("details", { class: "caveats" }, h("summary", {}, `${title} (${texts.length})`), bullets(texts));
}

function show({ problems, markets, notes, fingerprints }) {
  if (problems) return fill($("markets"), problemList(problems));
  const status = h("div", { role: "status" });
  const download = (format) => async () => {
    const file = await sendAsShown(`compare/${format}`, { rules: ALL, fingerprints });
    if (file.problems) fill(status, problemList(file.problems));
    else saveFile(file.name, file.blob);
  };
  const part = (over, lines) => (lines.length ? [{ over }, ...lines.map(line)] : []);
  return fill($("markets"),
    table(["Market", "Verdict", ">Margin", ">Passes from", "Missing", "Evidence", ""], [
      ...part("Products", markets.filter((market) => !market.for_stations)),
      ...part("Stations: these bind an operator, not a product", markets.filter((market) => market.for_stations)),
    ]),
    notes.map((text) => h("p", { class: "hint" }, text)),
    remarks("What is missing", markets, "needs"),
    remarks("Warnings", markets, "warnings"),
    h("div", { class: "actions" },
      h("button", { onclick: download("csv") }, "Download as CSV"),
      h("button", { onclick: download("xlsx") }, "Download as XLSX")),
    status);
}

// It takes several times as long as a verdict, so it is worked out only while it is unfolded.
export const refreshMarkets = follow(["markets"],
  () => $("every-market").open && sendInTurn("page/markets", { rules: ALL, fingerprints: null }), show, 10 * AFTER_VERDICT_MS);

export function startMarkets() {
  on("rebuild", () => ($("every-market").open = chosen("markets", false)));
  $("every-market").ontoggle = ({ target }) => {
    choose("markets", target.open);
    refreshMarkets();
  };
}
