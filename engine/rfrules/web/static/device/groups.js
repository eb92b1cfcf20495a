// Which radios transmit together.

import { radiosOf } from "./document.js";
import { $, fill, h } from "../shared/dom.js";
import { change, on, state } from "../shared/store.js";

// An entry such as {radio, mode} is shown and kept, but edited only in the device file.
const isRadio = (member) => typeof member === "string";
const modesText = ({ radio, mode }) => `${radio} (${[mode].flat().join(" or ")})`;

const setGroups = (groups) => change((device) => (device.groups = groups));

function useGroups() {
  change((device) => {
    // A group lists radios by name, so each row now needs one that no other row has.
    device.rows.forEach((row, index) => {
      if (!Object.values(row).some(Boolean) || row.radio?.trim()) return;
      let name = row.mode?.trim() || row.band?.trim() || `radio ${index + 1}`;
      while (radiosOf(device).includes(name)) name += ` #${index + 1}`;
      row.radio = name;
    });
    device.groups = [radiosOf(device)];
  }, { rebuild: true });
}

function groupLine(groups, index, radios) {
  const group = groups[index];
  const modes = group.filter((member) => !isRadio(member));
  const toggle = (radio) =>
    setGroups(groups.with(index, [...modes, ...radios.filter((r) => group.includes(r) !== (r === radio))]));
  return h("div", { class: "group", role: "group", "aria-label": `Group ${index + 1}` },
    h("span", {}, `Group ${index + 1}`),
    modes.map((member) => h("span", { class: "chip" }, modesText(member))),
    radios.map((radio) => h("label", { class: "chip" }, h("input", {
      type: "checkbox",
      checked: group.includes(radio),
      "data-focus": `group/${index}/${radio}`,
      onchange: () => toggle(radio),
    }), radio)),
    groups.length > 1 && h("button", {
      class: "tool",
      "aria-label": `Remove group ${index + 1}`,
      onclick: () => setGroups(groups.toSpliced(index, 1)),
    }, "×"));
}

function conditionText([name, settings]) {
  const options = Object.entries(settings.options ?? {}).map((option) => option.join("="));
  const facts = [settings.title, settings.distance, ...options].filter(Boolean);
  return facts.length ? `${name} (${facts.join(", ")})` : name;
}

function drawGroups() {
  const { groups, conditions } = state.device;
  const radios = [...new Set([...radiosOf(state.device), ...(groups ?? []).flat().filter(isRadio)])];
  const way = (label, checked, onchange) => h("label", { class: "inline" },
    h("input", { type: "radio", name: "together", checked, onchange, "data-focus": label }), label);
  fill($("groups"),
    h("legend", {}, "Transmit together"),
    way("All radios", !groups, () => setGroups(null)),
    way("Only in these groups", Boolean(groups), useGroups),
    groups && [
      groups.map((_, index) => groupLine(groups, index, radios)),
      h("button", { "data-focus": "add", onclick: () => setGroups([...groups, []]) }, "Add group"),
    ],
    conditions && h("p", { class: "hint" }, `Exposure conditions, each with its own sums: ${Object.entries(conditions).map(conditionText).join("; ")}.`));
}

export const startGroups = () => on("edit", drawGroups);
