// Browsing a rule set: its limits as curves, then its tables, checks and routes as the file has them.

import { follow, send, SETTLED_MS } from "../shared/api.js";
import { chartPanel } from "../shared/chart.js";
import { $, bullets, choices, count, evidenceTag, fill, h, panel, spaced, table } from "../shared/dom.js";
import { situation } from "../shared/options.js";
import { problemList } from "../shared/problems.js";
import { shelf, state } from "../shared/store.js";

let chosen;

const code = (text) => h("code", {}, text);
const none = () => h("span", { class: "hint" }, "none");
const named = ({ name, title }) => (title ? [h("b", {}, title), " ", h("small", {}, name)] : h("b", {}, name));
const source = ({ cite, evidence, origin }) =>
  h("span", { class: "cite" }, origin ? `${cite}, from ${origin} ` : `${cite} `, evidenceTag(evidence));
const remark = (text) => text && h("p", { class: "hint prose" }, text);

// A rule file's address may be anything, and only a web address is safe to follow.
const link = ({ title, url }) => (/^https?:\/\//i.test(url ?? "")
  ? h("a", { href: url, target: "_blank", rel: "noopener noreferrer" }, title) : title);

function heading(view) {
  const { id, revision, sha256 } = view.rules;
  const facts = [
    ["In force", [`from ${view.from}`, view.until && ` until ${view.until}`, remark(view.in_force_note)]],
    ["Evidence", [evidenceTag(view.evidence), ` unless stated; ${count(view.unconfirmed.length, "item")} unconfirmed`]],
    ["Documents", view.documents.map((each) => h("p", {}, link(each)))],
    ["SHA-256", code(sha256)],
    ...(view.rules.based_on ?? []).map((parent) => ["Extends", `${parent.id} revision ${parent.revision}`]),
  ];
  return [
    h("header", {}, h("h2", { class: "title" }, view.description), h("p", { class: "hint" }, `${id} revision ${revision}`)),
    h("div", { class: "body" }, h("dl", {}, facts.map(([label, content]) =>
      [h("dt", {}, label), h("dd", {}, content)]))),
  ];
}

const clauses = (title, items, text, set = code) => items.length > 0 && panel(title,
  h("ul", { class: "clauses" }, items.map((item) => h("li", {},
    h("p", {}, named(item)), h("div", {}, set(text(item)), remark(item.note)), source(item)))));

function tableView(each) {
  // The outer conditions and the clause head the rows that share them, as a regulation prints it.
  const branch = (row) => (row ? [row.conditions.slice(0, -1).join(", "), row.cite] : ["", each.cite]);
  const over = (row, index) => {
    const [outer, cite] = branch(row);
    if (String([outer, cite]) === String(branch(each.rows[index - 1]))) return [];
    return [{ over: [outer && code(`${outer} `), (!outer || cite !== each.cite) && h("small", {}, cite)] }];
  };
  const columns = each.columns.map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
  const cell = (text, level) =>
    [text === null ? none() : code(text), level !== each.evidence && [" ", evidenceTag(level)]];
  return panel(named(each),
    source(each),
    table(["Where", ...columns], each.rows.flatMap((row, index) => [
      ...over(row, index),
      [code(row.conditions.at(-1)), ...row.cells.map((text, column) => cell(text, row.evidence[column]))],
    ])),
    remark([
      ...each.columns.filter(({ title }) => title).map(({ name, title }) => `${name}: ${title}.`),
      each.shared_edge && `At a shared edge the ${each.shared_edge} value holds.`,
      each.note,
    ].filter(Boolean).join(" ")));
}

function gridView(grid) {
  const { down, across } = grid;
  const axis = ({ over, unit }) => (unit ? `${over} (${unit})` : over);
  const reading = ({ over, between, below, above }) =>
    `Over ${over}, between: ${between}, below: ${below}, above: ${above}.`;
  return panel(named(grid),
    source(grid),
    table([`${axis(down)} \\ ${axis(across)}`, ...across.at.map((at) => `>${at}`)],
      grid.cells.map((cells, index) =>
        [h("b", {}, down.at[index]), ...cells.map((number) => number ?? none())])),
    remark([grid.unit && `In ${grid.unit}.`, reading(across), reading(down), grid.note].filter(Boolean).join(" ")));
}

function symbols({ inputs, choices: offered }) {
  const meaning = ({ fact, option, default: preset }) =>
    spaced(fact ?? `the option ${option}`) + (preset === null ? "" : `, by default ${preset}`);
  const values = (choice) =>
    choice.values.map((value) => (value === choice.default ? `${value} (default)` : value)).join(", ");
  return panel("Symbols", table(["Symbol", "Unit", "Meaning"], [
    ...inputs.map((input) => [code(input.name), input.unit, meaning(input)]),
    ...offered.map((choice) => [code(choice.name), "", [values(choice), remark(choice.note)]]),
  ]));
}

function show(view) {
  if (view.problems) {
    fill($("rule-head"), problemList(view.problems));
    return fill($("rule-text"));
  }
  fill($("rule-head"), heading(view));
  return fill($("rule-text"),
    view.tables.map(tableView),
    view.grids.map(gridView),
    clauses("Definitions", view.definitions, (definition) => definition.text),
    clauses("Formulas", view.formulas, ({ name, formula, unit }) =>
      `${name} = ${formula}${unit && `, in ${unit}`}`),
    clauses("Checks", view.checks, (check) => check.text),
    clauses("Routes", view.routes, (route) => route.text, (text) => h("p", { class: "prose" }, text)),
    symbols(view),
    view.notes.length > 0 && panel("How the text was read", h("div", { class: "prose" }, bullets(view.notes))));
}

const refreshText = follow(["rule-head", "rule-text"],
  () => send("page/rules/show", { rules: chosen.ref }), show);
const refreshChart = chartPanel("rule-chart",
  () => send("page/rules/curves", { rules: [chosen.ref], ...where.given() }), SETTLED_MS);
const where = situation("rule-situation", refreshChart);

export function showRules(subject) {
  const sets = shelf();
  const find = (key) => sets.find((each) => each.key === key);
  chosen = find(subject) ?? find(chosen?.key) ?? find(state.rules[0]) ?? sets[0];
  fill($("rule-list"), sets.map(({ key, label, description, in_force }) =>
    h("a", { href: `#rules/${key}`, "aria-current": key === chosen.key && "true", "data-focus": key },
      h("span", { class: "spread" }, h("b", {}, label), !in_force && h("small", {}, "not in force")),
      h("small", {}, description))));
  fill($("rule-menu"), choices(sets.map(({ key, label, description }) => [key, `${description} (${label})`])));
  $("rule-menu").value = chosen.key;
  where.offer([chosen]);
  refreshText();
  refreshChart();
}

export function startRules() {
  $("rule-menu").onchange = ({ target }) => (location.hash = `rules/${target.value}`);
}
