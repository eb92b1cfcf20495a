// The options of rule sets, and the distance and options at which their limits are read.

import { $, field, fill, h, menu, sentence, spaced, textBox } from "./dom.js";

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

/** Controls in the element `id`. `offer` draws them for some rule sets, and `given` reads them. */
export function situation(id, changed) {
  const typed = new Map();
  let distance = "20 cm";
  let options = [];
  const storing = (store) => ({ target }) => {
    store(target.value.trim());
    changed();
  };
  const offered = ({ name, values }) =>
    (values?.includes(typed.get(name)) === false ? "" : typed.get(name));
  return {
    offer(ruleSets) {
      options = [...optionsOf(ruleSets).values()];
      fill($(id),
        h("label", { class: "inline" }, "At a distance of", textBox(distance, {
          size: 8, placeholder: "20 cm", oninput: storing((text) => (distance = text)),
        })),
        options.length > 0 && h("details", { open: options.some(offered) },
          h("summary", {}, "Options"),
          h("div", { class: "fields" }, options.map((option) => optionField(option, offered(option), {
            oninput: storing((text) => typed.set(option.name, text)),
          })))));
    },
    given: () => ({
      distance: distance || null,
      options: Object.fromEntries(
        options.map((option) => [option.name, offered(option)]).filter(([, text]) => text)),
    }),
  };
}
