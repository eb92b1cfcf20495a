// The options of rule sets.

import { field, menu, sentence, spaced, textBox } from "./dom.js";

/** By name. Where several rule sets have one option, it offers the values of them all. */
export function optionsOf(ruleSets) {
  const found = new Map();
  for (const option of ruleSets.flatMap((rules) => rules.options)) {
    const first = found.get(option.name) ?? option;
    found.set(option.name, {
      ...first,
      values: first.values && [...new Set([...first.values, ...(option.values ?? [])])],
      default: first.default === option.default ? first.default : "each set's own",
    });
  }
  return found;
}

export function optionField({ name, title, note, values, unit, default: preset }, value, attributes, inherited) {
  const unset = inherited ?? (preset ? `${spaced(preset)} (default)` : "not given");
  const control = values
    ? menu([["", unset], ...values.map((each) => [each, spaced(each)])], value ?? "", attributes)
    : textBox(value, { ...attributes, placeholder: unit && !preset ? `in ${unit}` : unset });
  return field(title ?? sentence(spaced(name)), control, note);
}
