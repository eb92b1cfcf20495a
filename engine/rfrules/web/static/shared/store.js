// The user's work and choices, kept in this tab so that a reload loses nothing.

import { blankDevice } from "../device/document.js";
import { send, showFailure } from "./api.js";
import { History } from "./history.js";

const KEY = "rfrules-workbench-2";

/** What the server knows: rule sets, examples and keys. */
export const known = {};

export const state = {
  device: blankDevice(),
  rules: null,
  asOf: "",
  evidence: "",
  own: { name: "rules.yaml", text: "", used: false, summary: null },
  letterhead: null,
  /** The settings of every view, by name; see `choose`. */
  choices: {},
  /** The importer's text, until it is taken. */
  pasted: "",
  /** For each part, a checksum of what was last saved or opened; and the ticks that were. */
  saved: {},
};

/** The parts of the work, each with its own Undo, so that none changes what is out of sight. */
const PARTS = {
  device: {
    read: () => [state.device, state.rules, state.asOf, state.evidence, state.own.used],
    write: (values) => ([state.device, state.rules, state.asOf, state.evidence, state.own.used] = values),
    history: new History(`${KEY}/device`),
  },
  own: {
    read: () => [state.own.name, state.own.text],
    write: (values) => ([state.own.name, state.own.text] = values),
    history: new History(`${KEY}/own`),
  },
};

const snapshot = (part) => JSON.stringify(PARTS[part].read());

const listeners = { edit: [], rebuild: [] };

export function restore() {
  try {
    Object.assign(state, JSON.parse(sessionStorage.getItem(KEY)));
    state.letterhead = JSON.parse(sessionStorage.getItem(`${KEY}/letterhead`));
  } catch {
    // Storage is turned off; `save` will say so.
  }
  state.rules ??= known.default_rules;
}

export function save() {
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ ...state, letterhead: null }));
  } catch {
    showFailure("This browser will not keep your work over a reload. Use Save job to keep it.");
  }
}

/** It is stored by itself, since it may be too large to store, and is too large for every keystroke. */
export function keepLetterhead(upload) {
  state.letterhead = upload;
  try {
    sessionStorage.removeItem(`${KEY}/letterhead`);
    sessionStorage.setItem(`${KEY}/letterhead`, JSON.stringify(upload));
  } catch {
    showFailure("The letterhead is too large to keep over a reload. Save job keeps it.");
  }
}

/** `edit` follows every change; `rebuild` only those that the controls do not show already. */
export const on = (event, listener) => listeners[event].push(listener);

export function announce({ rebuild = false } = {}) {
  save();
  if (rebuild) listeners.rebuild.forEach((listener) => listener());
  listeners.edit.forEach((listener) => listener());
}

/** Ask the server again what it knows, and draw everything anew. */
export async function relearn() {
  const view = await send("page/start");
  if (!view.problems) Object.assign(known, view);
  announce({ rebuild: true });
}

/**
 * Change the work, as one step of Undo in each part that `apply` touches. Keystrokes with one
 * `cause`, their control, are one step until the keyboard leaves it.
 */
export function change(apply, { rebuild = false, cause = null } = {}) {
  const before = Object.keys(PARTS).map((part) => [part, snapshot(part)]);
  apply(state.device);
  for (const [part, text] of before) {
    if (text !== snapshot(part)) PARTS[part].history.record(text, cause);
  }
  announce({ rebuild });
}

export const endStep = () => Object.values(PARTS).forEach(({ history }) => history.endStep());

/** A handler that stores what a control holds. Each choice from a menu is a step of its own. */
export const storing = (store) => ({ target }) =>
  change((device) => store(target.value, device), { cause: target.tagName === "SELECT" ? null : target });

export const canUndo = (part) => PARTS[part].history.canUndo;

export const canRedo = (part) => PARTS[part].history.canRedo;

export function undo(part) {
  if (canUndo(part)) travel(part, PARTS[part].history.undo(snapshot(part)));
}

export function redo(part) {
  if (canRedo(part)) travel(part, PARTS[part].history.redo(snapshot(part)));
}

function travel(part, step) {
  PARTS[part].write(JSON.parse(step));
  announce({ rebuild: true });
}

export const replaceDevice = (device) => change(() => (state.device = device), { rebuild: true });

/** A view's setting, such as what a chart plots. It is kept and saved, but is no step of Undo. */
export const chosen = (name, preset) => state.choices[name] ?? preset;

export function choose(name, value) {
  state.choices[name] = value;
  save();
}

function checksum(part) {
  let sum = 0;
  for (const letter of snapshot(part)) sum = (Math.imul(sum, 31) + letter.codePointAt(0)) | 0;
  return sum;
}

/** Note that these parts, "device" or "own", are now in a file of the user's. */
export function markSaved(...parts) {
  for (const part of parts) state.saved[part] = checksum(part);
  save();
}

export const isSaved = (part) => state.saved[part] === checksum(part);

export const ownFile = () => ({ name: state.own.name, text: state.own.text });

export const ruleRefs = () => [...state.rules, ...(state.own.used ? [ownFile()] : [])];
