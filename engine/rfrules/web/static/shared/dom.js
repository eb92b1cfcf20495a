// Building elements. Text only ever becomes a text node, so a user's words cannot become markup.

export const $ = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function build(node, attributes, children) {
  node.append(...present(children));
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (name === "value") node.value = value ?? "";
    else if (value || value === 0) node.setAttribute(name, value === true ? "" : value);
  }
  return node;
}

export const h = (tag, attributes = {}, ...children) =>
  build(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Replace what `node` holds. The keyboard's place survives on an element with a `data-focus`. */
export function fill(node, ...children) {
  const focus = node.contains(document.activeElement) && document.activeElement.dataset.focus;
  node.replaceChildren(...present(children));
  if (focus) node.querySelector(`[data-focus="${CSS.escape(focus)}"]`)?.focus();
}

/** Options from values, or from [value, label] pairs. */
export const choices = (items) =>
  items.map((item) => {
    const [value, label] = Array.isArray(item) ? item : [item, item];
    return h("option", { value }, label);
  });

export function menu(items, value, attributes) {
  // What a file gave stays on show even if it is not on offer.
  const offered = items.some((item) => [item].flat()[0] === value);
  return h("select", { ...attributes, value }, choices(offered ? items : [...items, value]));
}

export const textBox = (value, attributes) => h("input", { ...attributes, value, autocomplete: "off" });

export const field = (label, control, note) =>
  h("label", { title: note }, h("span", {}, label), control);

/** A small button. It ignores the second click of a double click, which would hit the next row's. */
export const tool = (label, glyph, act) => h("button", {
  class: "tool", title: label, "aria-label": label, onclick: ({ detail }) => detail < 2 && act(),
}, glyph);

export const bullets = (texts) => h("ul", { class: "bullets" }, texts.map((t) => h("li", {}, t)));

export const panel = (title, ...children) =>
  h("section", { class: "panel" },
    h("header", {}, h("h2", {}, title)),
    h("div", { class: "body" }, children));

/** A heading that starts with ">" is that of a column of numbers. A row `{over}` heads those below. */
export function table(headings, rows) {
  const align = (index) => headings[index].startsWith(">") && "number";
  return h("div", { class: "scroll" }, h("table", { class: "data" },
    h("thead", {}, h("tr", {}, headings.map((text, index) =>
      h("th", { scope: "col", class: align(index) }, text.replace(/^>/, ""))))),
    h("tbody", {}, rows.map((row) => h("tr", {}, row.over
      ? h("th", { scope: "rowgroup", colspan: headings.length }, row.over)
      : row.map((cell, index) => h("td", { class: align(index) }, cell)))))));
}

export const evidenceTag = (level) =>
  level && h("span", { class: `tag ${level}`, title: "Evidence for the figures" }, level);

export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const spaced = (name) => name.replaceAll("_", " ");

export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

/** An out-of-date result is greyed and cannot be clicked, until its successor is in place. */
export function setStale(node, stale) {
  node.setAttribute("aria-busy", String(stale));
}
