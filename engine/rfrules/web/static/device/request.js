// The assessment as the API takes it, and whether the verdicts on show are its own.

import { send } from "../shared/api.js";
import { toDocument } from "./document.js";
import { ruleRefs, state } from "../shared/store.js";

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

let lastInLine = Promise.resolve();

/**
 * For the slower views: one request at a time, so that the next verdict shares the server with one
 * of them at most. It gives nothing if the verdicts on show have changed by its turn.
 */
export function sendInTurn(path, more = {}) {
  const view = shown;
  lastInLine = lastInLine.then(() => view && view === shown && send(path, { ...assessment(), ...more }));
  return lastInLine;
}
