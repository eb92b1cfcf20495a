// An outcome in a shape and in words, so that colour only repeats them.

import { h, sentence } from "./dom.js";

const TONES = { exempt: "good", compliant: "good", met: "good", exceeds: "bad", not_met: "bad" };
const GLYPHS = { good: "✓", bad: "✕", open: "?" };

export const toneOf = (outcome) => TONES[outcome] ?? "open";

export const badge = (outcome, words) => h("span", { class: `badge ${toneOf(outcome)}` },
  h("i", { "aria-hidden": "true" }, GLYPHS[toneOf(outcome)]), sentence(words));
