// Keeping the results in step with the edits. Verdicts come first, and the slower views after.

import { follow, send, SETTLED_MS } from "../shared/api.js";
import { refreshBounds, setRadios } from "./bounds.js";
import { chartPanel } from "../shared/chart.js";
import { sentRows } from "./document.js";
import { $, count, fill, h } from "../shared/dom.js";
import { offerDownloads } from "./downloads.js";
import { setRatioColumns } from "./grid.js";
import { markProblems } from "../shared/problems.js";
import { assessment, sendInTurn, setCurrent } from "./request.js";
import { announce, on, ruleRefs, state } from "../shared/store.js";
import { showVerdicts } from "./verdicts.js";

const NO_RULES = { message: "no rule set is chosen", hint: "tick at least one", path: ["rules"] };
const TYPING_PAUSE_MS = 20;

const refreshChart = chartPanel("chart", () => sendInTurn("page/charts"),
  SETTLED_MS, "No transmitter has a value to plot yet.");

function setStatus(kind, text, action) {
  $("strip").dataset.status = kind;
  fill($("status"), text, action);
}

function ask() {
  if (!sentRows(state.device).length) return { empty: true };
  return ruleRefs().length ? send("page/verdicts", assessment()) : { problems: [NO_RULES] };
}

function show(view) {
  markProblems(view.problems ?? []);
  if (!view.results) {
    // Nothing of an earlier verdict is left legible, to be mistaken for this device's.
    fill($("verdicts"));
    $("outcome").inert = true;
    if (view.empty) {
      $("outcome").hidden = true;
      setRatioColumns([], () => []);
    } else if (view.silent) {
      const retry = h("button", { onclick: () => announce() }, "Try again");
      setStatus("blocked", "No verdict: the server does not answer", retry);
    } else {
      setStatus("blocked", `No verdict: ${count(view.problems.length, "error")}`);
    }
    return false;
  }
  Object.assign($("outcome"), { hidden: false, inert: false });
  showVerdicts(view);
  setCurrent(view);
  setStatus("current", view.results.map((result) => result.headline).join(". "));
  setRadios(view.radios);
  offerDownloads();
  refreshSlowViews();
  return true;
}

function refreshSlowViews() {
  refreshChart();
  refreshBounds();
}

export function startLive() {
  const refresh = follow(["verdicts", "details", "differences", "grid"], ask, show, TYPING_PAUSE_MS);
  on("rebuild", () => {
    // These mistakes may be those of another device.
    markProblems([]);
    setStatus("updating", "Updating");
  });
  on("edit", () => {
    const empty = !sentRows(state.device).length;
    $("welcome").hidden = !empty;
    $("strip").hidden = empty;
    setCurrent(null);
    if ($("strip").dataset.status !== "blocked") setStatus("updating", "Updating");
    refresh();
    refreshSlowViews();
  });
}
