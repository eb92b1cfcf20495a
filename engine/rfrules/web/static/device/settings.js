// Everything about an assessment but its table: rule sets, options, set-up and details.

import { OPTION } from "./document.js";
import { $, bullets, field, fill, h, menu, sentence, spaced, textBox } from "../shared/dom.js";
import { optionField, optionsOf } from "../shared/options.js";
import { change, known, on, state, storing } from "../shared/store.js";

const usedRuleSets = () => [
  ...known.rule_sets.filter((rules) => state.rules.includes(rules.id)),
  ...(state.own.used && state.own.summary ? [state.own.summary] : []),
];

/** The options of the chosen rule sets, and any other that the device sets, so that it shows. */
export function optionsInUse() {
  const found = optionsOf(usedRuleSets());
  for (const [name, text] of Object.entries(state.device.options)) {
    if (text && !found.has(name)) found.set(name, { name });
  }
  return [...found.values()];
}

function tick(id, title, checked, toggle, note) {
  const onchange = ({ target }) => change(() => toggle(target.checked), { rebuild: true });
  return h("label", { class: "tick", title },
    h("input", { type: "checkbox", checked, onchange, "data-focus": id }),
    h("span", {}, id), note && h("small", {}, note));
}

function drawRuleChoice() {
  const toggle = (id) => (wanted) =>
    (state.rules = [...state.rules.filter((other) => other !== id), ...(wanted ? [id] : [])]);
  const { own } = state;
  fill($("rule-choice"),
    known.rule_sets.map(({ id, description, period, in_force }) =>
      tick(id, `${description}, ${period}`, state.rules.includes(id), toggle(id),
        !in_force && "not in force")),
    (own.used || own.text) &&
      tick("Your rule file", own.name, own.used, (used) => (own.used = used), own.summary?.id));
}

const deviceOption = (option) => optionField(option, state.device.options[option.name], {
  "data-path": OPTION + option.name,
  oninput: storing((text, device) => (device.options[option.name] = text)),
});

const shared = (key) => ({
  "data-path": key,
  oninput: storing((text, device) => (device.shared[key] = text)),
});

function drawSetup() {
  const { reflection, near_field, antenna_spacing } = state.device.shared;
  const nearField = [["", "No far-field estimate"], ["estimate", "Estimate, with a warning"]];
  const levels = [["", "Any"], ["secondary", "Secondary or better"], ["primary", "Primary"]];
  fill($("setup"),
    field("Least gap between antennas",
      textBox(antenna_spacing, { ...shared("antenna_spacing"), placeholder: "e.g. 2 cm" })),
    field("Reflection factor", textBox(reflection, { ...shared("reflection"), placeholder: "1" })),
    field("Inside λ/2π", menu(nearField, near_field, shared("near_field"))),
    field("Date of the assessment, if not today", textBox(state.asOf, {
      type: "date", "data-path": "as_of", oninput: storing((text) => (state.asOf = text)),
    })),
    field("Evidence required", menu(levels, state.evidence, {
      oninput: storing((text) => (state.evidence = text)),
    })));
}

function drawDetails() {
  const { details } = state.device;
  const keys = [...new Set([...Object.keys(known.details), ...Object.keys(details)])];
  fill($("exhibit-details"), keys.map((key) =>
    field(known.details[key] ?? sentence(spaced(key)), textBox(details[key], {
      "data-path": `details/${key}`,
      oninput: storing((text, device) => (device.details[key] = text)),
    }))));
}

function drawNotes() {
  const { notes } = state.device;
  const dismiss = () => change((device) => (device.notes = []), { rebuild: true });
  $("notes").hidden = !notes.length;
  fill($("notes"), h("h3", {}, "How the table was read"), bullets(notes),
    h("button", { onclick: dismiss }, "Dismiss"));
}

function drawSettings() {
  $("name").value = state.device.shared.name;
  $("distance").value = state.device.shared.distance;
  const options = optionsInUse().map(deviceOption);
  fill($("options"), options.length ? options : h("p", { class: "hint" }, "None in these sets."));
  drawRuleChoice();
  drawSetup();
  drawDetails();
  drawNotes();
}

export function startSettings() {
  on("rebuild", drawSettings);
  for (const key of ["name", "distance"]) $(key).oninput = shared(key).oninput;
  for (const section of document.querySelectorAll("[data-wide-open]")) {
    section.open = matchMedia("(min-width: 1000px)").matches;
  }
}
