// Browsing a rule set: its limits as curves, then its tables, checks and routes as the file has them.

import { follow, send, SETTLED_MS } from "../shared/api.js";
import { chartPanel } from "../shared/chart.js";
import { $, bullets, count, evidenceTag, fill, h, panel, spaced, table } from "../shared/dom.js";
import { fileProblems, problemList } from "../shared/problems.js";
import { aboutText, assessmentDay, inForce, pickRuleSet, refOf, shelf, shelved } from "../shared/shelf.js";
import { known, state } from "../shared/store.js";
import { showConfirm, startConfirm } from "./confirm.js";
import { evidenceKey, source } from "./evidence.js";
import { showLimits } from "./limits.js";
import { situation } from "./situation.js";

let key;

const code = (text) => h("code", {}, text);
const none = () => h("span", { class: "hint" }, "none");
const named = ({ name, title }) => (title ? [h("b", {}, title), " ", h("small", {}, name)] : h("b", {}, name));
const remark = (text) => text && h("p", { class: "hint prose" }, text);
const units = ({ symbols: texts }) => texts?.length > 0 && remark(texts.join(" · "));

// A rule file's address may be anything, and only a web address is safe to follow.
const link = ({ title, url }) => (/^https?:\/\//i.test(url ?? "")
  ? h("a", { href: url, target: "_blank", rel: "noopener noreferrer" }, title) : title);

function heading(view) {
  const { id, revision, sha256 } = view.rules;
  const facts = [
    ["In force", [`from ${view.from}`, view.until && ` until ${view.until}`,
      !inForce(view) && h("b", {}, `; not in force on ${assessmentDay()}`), remark(view.in_force_note)]],
    ["Evidence", [evidenceTag(view.evidence), ` unless stated; ${count(view.unconfirmed.length, "item")} unconfirmed`,
      evidenceKey()]],
    view.confirmations.length + view.warnings.length > 0 && ["Confirmation", [
      view.confirmations.map((text) => h("p", {}, text)),
      problemList(view.warnings.map((message) => ({ message, severity: "warning" })))]],
    ["Documents", view.documents.map((document) => h("p", {}, link(document)))],
    ["SHA-256", code(sha256)],
    ...(view.rules.based_on ?? []).map((parent) => ["Extends", [
      h("a", { href: `#rules/${parent.id}` }, shelved(parent.id).name), ` (${parent.id} revision ${parent.revision})`]]),
    shelved(key).source && ["Changes", h("a", { href: `#diff//${key}` }, `Compare with ${shelved(key).source}`)],
  ].filter(Boolean);
  return [
    h("header", {}, h("h2", { class: "title" }, view.description), h("p", { class: "hint" }, `${id} revision ${revision}`)),
    h("div", { class: "body" }, h("dl", {}, facts.map(([label, content]) =>
      [h("dt", {}, label), h("dd", {}, content)]))),
  ];
}

const clauses = (title, items, text, set = code) => items.length > 0 && panel(title,
  h("ul", { class: "clauses" }, items.map((item) => h("li", {},
    h("p", {}, named(item)), h("div", {}, set(text(item)), units(item), remark(item.note)), source(item)))));

function tableView(limits) {
  // The outer conditions and the clause head the rows that share them, as a regulation prints it.
  const branch = (row) => (row ? [row.conditions.slice(0, -1).join(", "), row.cite] : ["", limits.cite]);
  const over = (row, index) => {
    const [outer, cite] = branch(row);
    if (String([outer, cite]) === String(branch(limits.rows[index - 1]))) return [];
    return [{ over: [outer && code(`${outer} `), (!outer || cite !== limits.cite) && h("small", {}, cite)] }];
  };
  const columns = limits.columns.map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
  const cell = (text, level) =>
    [text === null ? none() : code(text), level !== limits.evidence && [" ", evidenceTag(level)]];
  return panel(named(limits),
    source(limits),
    units(limits),
    table(["Where", ...columns], limits.rows.flatMap((row, index) => [
      ...over(row, index),
      [code(row.conditions.at(-1)), ...row.cells.map((text, column) => cell(text, row.evidence[column]))],
    ])),
    remark([
      ...limits.columns.filter(({ title }) => title).map(({ name, title }) => `${name}: ${title}.`),
      limits.shared_edge && `At a shared edge the ${limits.shared_edge} value holds.`,
      limits.note,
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
  $("rule-readings").hidden = Boolean(view.problems);
  if (view.problems) {
    fill($("rule-head"), fileProblems(view.problems));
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
  () => send("page/rules/show", { rules: refOf(key), as_of: state.asOf || null }), show);
const refreshChart = chartPanel("rule-chart",
  () => send("page/rules/curves", { rules: [refOf(key)], ...where.given() }), SETTLED_MS);
const refreshLimits = follow(["rule-limits"], () => (where.text("frequency")
  ? send("page/rules/limits", { rules: refOf(key), frequency: where.text("frequency"), ...where.given() })
  : {}), showLimits, SETTLED_MS);
const where = situation("rules", ["frequency", "distance"], refreshReadings);

function refreshReadings() {
  refreshLimits();
  refreshChart();
}

const go = (other) => where.go([shelved(other)]);

function drawList() {
  const choose = (other) => (event) => {
    event.preventDefault();
    go(other);
  };
  fill($("rule-list"), shelf().map((rules) => h("a", {
    href: `#rules/${rules.key}`, onclick: choose(rules.key), "aria-current": rules.key === key && "true", "data-focus": rules.key,
  }, h("b", {}, rules.name), h("small", {}, aboutText(rules)))));
  $("rule-menu").textContent = shelved(key).name;
  fill($("broken-files"), known.broken.map(({ file, id, problems }) =>
    panel(`${file} cannot be used${id ? ` (${id})` : ""}`, fileProblems(problems))));
}

export function showRules(subject) {
  [key] = where.read(subject, ([given]) => [given || (state.rules[0] ?? shelf()[0].key)]);
  drawList();
  where.offer([shelved(key)]);
  showConfirm(key);
  refreshText();
  refreshReadings();
}

export function startRules() {
  startConfirm();
  $("rule-menu").onclick = () => pickRuleSet("Rule set", go);
}
