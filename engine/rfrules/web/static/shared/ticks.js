// The figures that the user has ticked for each rule set, and whether they are in a file yet.

import { choose, chosen, save, state } from "./store.js";

const PREFIX = "ticks/";

const tickedSets = () =>
  Object.keys(state.choices).filter((name) => name.startsWith(PREFIX)).map((name) => name.slice(PREFIX.length));

export const ticksOf = (key) => chosen(PREFIX + key, []);

export const setTicks = (key, ticks) => choose(PREFIX + key, ticks);

export function markTicksSaved(keys = tickedSets()) {
  for (const key of keys) state.saved[PREFIX + key] = ticksOf(key);
  save();
}

/** Each rule set that has any, as `[key, ticks]`. */
export const unsavedTicks = () => tickedSets()
  .map((key) => [key, ticksOf(key).filter((tick) => !state.saved[PREFIX + key]?.includes(tick))])
  .filter(([, ticks]) => ticks.length);
