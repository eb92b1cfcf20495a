// Undo and Redo for one part of the work, kept in this tab so that they survive a reload.

const MAX_STEPS = 100;
// Browsers give a tab about five million characters, which the work itself needs first.
const MAX_STORED_LENGTH = 1_000_000;

/** The last of `steps` that fit the storage together. */
function storable(steps) {
  let length = 0;
  const tooMany = steps.findLastIndex((step) => (length += step.length) > MAX_STORED_LENGTH / 2);
  return steps.slice(tooMany + 1);
}

/** A step is the whole part as JSON, as it was before a change. */
export class History {
  #key;
  #past = [];
  #future = [];
  #lastCause = null;

  constructor(key) {
    this.#key = key;
    try {
      [this.#past, this.#future] = JSON.parse(sessionStorage.getItem(key)) ?? [[], []];
    } catch {
      // Storage is turned off, and the history starts empty.
    }
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** Changes in a row with one `cause`, such as the keystrokes in a cell, are one step. */
  record(before, cause) {
    if (cause && cause === this.#lastCause) return;
    this.#past = [...this.#past, before].slice(-MAX_STEPS);
    this.#future = [];
    this.#lastCause = cause;
    this.#store();
  }

  endStep() {
    this.#lastCause = null;
  }

  undo(present) {
    return this.#travel(this.#past, this.#future, present);
  }

  redo(present) {
    return this.#travel(this.#future, this.#past, present);
  }

  #travel(from, to, present) {
    const step = from.pop();
    to.push(present);
    this.endStep();
    this.#store();
    return step;
  }

  #store() {
    try {
      sessionStorage.setItem(this.#key, JSON.stringify([this.#past, this.#future].map(storable)));
    } catch {
      // Undo still works until the next reload.
    }
  }
}
