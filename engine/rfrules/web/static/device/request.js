// The assessment as the API takes it, and whether the verdicts on show are its own.

import { send } from "../shared/api.js";
import { relearn, ruleRefs, state } from "../shared/store.js";
import { toDocument } from "./document.js";

/** The slower panels wait this long after a verdict, in case the typing goes on. */
export const AFTER_VERDICT_MS = 50;

export const assessment = () => ({
  device: toDocument(state.device),
  rules: ruleRefs(),
  as_of: state.asOf || null,
  require_evidence: state.evidence || null,
});

let shown = null;

export const setCurrent = (view) => (shown = view);

/** The verdicts' view, or null from an edit until its verdicts are on show. */
export const currentView = () => shown;

export const isCurrent = () => shown !== null;

/** Ask about the rules on screen. If their files have changed, the server refuses and the page catches up. */
export async function sendAsShown(path, more = {}) {
  const answer = await send(path, { ...assessment(), fingerprints: shown?.fingerprints ?? [], ...more });
  if (answer.problems?.some((problem) => problem.path?.[0] === "fingerprints")) relearn();
  return answer;
}

let lastInLine = Promise.resolve();

/**
 * For the slower panels: one request at a time, so that the next verdict shares the server with one
 * of them at most. It gives nothing if the verdicts on show have changed by its turn.
 */
export function sendInTurn(path, more = {}) {
  const view = shown;
  lastInLine = lastInLine.then(() => view && view === shown && sendAsShown(path, more));
  return lastInLine;
}
