// The frequency, distance and options at which limits are read. They live in the view's address.

import { $, fill, h, textBox } from "../shared/dom.js";
import { optionField, optionsOf } from "../shared/options.js";
import { choose, chosen, state } from "../shared/store.js";

const OPTION = "option.";
const BOXES = {
  frequency: { label: "Frequency", preset: "", placeholder: "e.g. 915 MHz" },
  distance: { label: "Distance", preset: "20 cm", placeholder: "20 cm" },
};

/** For an address `#view/key/key?distance=3+m&option.population=occupational`. */
export function situation(view, boxes, changed) {
  let keys = [];
  let typed = new URLSearchParams();

  const subject = (own) => own.map(encodeURIComponent).join("/").replaceAll("%40", "@") + (typed.size ? `?${typed}` : "");
  const address = (own) => `#${view}/${subject(own)}`;
  const text = (name) => typed.get(name) ?? BOXES[name].preset;
  const options = () => [...typed].filter(([name]) => name.startsWith(OPTION))
    .map(([name, value]) => [name.slice(OPTION.length), value]);

  function keep() {
    choose(view, subject(keys));
    history.replaceState(null, "", address(keys));
  }

  const bound = (name) => ({
    "data-focus": name,
    oninput: ({ target }) => {
      if (target.value.trim()) typed.set(name, target.value.trim());
      else typed.delete(name);
      keep();
      changed();
    },
  });

  return {
    address,
    /** Take an address, or the last one if it is blank. `complete` fills in keys that it lacks. */
    read(given, complete) {
      const [path, query] = (given || chosen(view, "")).split("?");
      typed = new URLSearchParams(query);
      keys = complete(path.split("/").map((key) => new URLSearchParams(`key=${key}`).get("key")));
      keep();
      return keys;
    },
    /** Draw the controls. An option that these sets lack stays on show, so that it can be cleared. */
    offer(ruleSets) {
      const offered = optionsOf(ruleSets.filter((rules) => rules.options));
      for (const [name] of options()) offered.set(name, offered.get(name) ?? { name });
      fill($(`${view}-situation`),
        boxes.map((name) => h("label", { class: "inline" }, BOXES[name].label,
          textBox(text(name), { size: 11, placeholder: BOXES[name].placeholder, ...bound(name) }))),
        offered.size > 0 && h("details", { open: options().length > 0 },
          h("summary", {}, "Options"),
          h("div", { class: "fields" }, [...offered.values()].map((option) =>
            optionField(option, typed.get(OPTION + option.name), bound(OPTION + option.name))))));
    },
    /** Go to other rule sets, with those of the options that they have. */
    go(ruleSets) {
      const offered = optionsOf(ruleSets.filter((rules) => rules.options));
      for (const [name, value] of options()) {
        if (!offered.has(name) || offered.get(name).values?.includes(value) === false) typed.delete(OPTION + name);
      }
      const next = address(ruleSets.map(({ key }) => key));
      if (next === location.hash) return;
      // The browser's own event would come later, and its redraw could swallow what is typed meanwhile.
      history.pushState(null, "", next);
      dispatchEvent(new HashChangeEvent("hashchange"));
    },
    text,
    given: () => ({ distance: text("distance"), options: Object.fromEntries(options()), as_of: state.asOf || null }),
  };
}
