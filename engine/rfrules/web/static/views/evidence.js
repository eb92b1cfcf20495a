// Where a figure comes from, and what its evidence means.

import { evidenceTag, h } from "../shared/dom.js";
import { shelved } from "../shared/shelf.js";

const MEANINGS = {
  primary: "compared with the regulator's own text",
  secondary: "compared only with someone's copy of it, such as a test report",
  unconfirmed: "not compared with the regulation",
};

export const evidenceKey = () => h("p", { class: "hint evidence-key" },
  Object.entries(MEANINGS).map(([level, meaning]) => h("span", {}, evidenceTag(level), ` ${meaning}`)));

/** `origin` is the id of the ancestor from which a child has the figure. */
export const source = ({ cite, evidence, origin }) => h("span", { class: "cite" },
  cite,
  origin && [", from ", h("a", { href: `#rules/${origin}`, title: origin }, shelved(origin).name)],
  " ", evidenceTag(evidence));
