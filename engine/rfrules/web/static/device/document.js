// Between a device file's data and the editor, in which every cell is one piece of text.

export const OPTION = "options/";
const LISTS = { frequency: /;/, duty: /;/, measured_power: /;/, power: /;/, gain: /;/, gain_numeric: /;/, markets: /[;,]/, conditions: /[;,]/ };
const SHARED = ["name", "distance", "reflection", "near_field", "antenna_spacing"];

export const blankDevice = () => fromDocument({ transmitters: [{}] });

export const isBlank = (row) => Object.values(row).every((text) => !text.trim());

const filled = (entries) =>
  Object.fromEntries(entries.map(([key, text]) => [key, text.trim()]).filter(([, text]) => text));

const unlessEmpty = (key, value) => (Object.keys(value).length ? { [key]: value } : {});

export function fromDocument(data, notes = []) {
  const rows = data.transmitters.map(({ options, ...row }) =>
    Object.fromEntries([
      ...Object.entries(row).map(([key, value]) => [key, [value].flat().join("; ")]),
      ...Object.entries(options || {}).map(([name, text]) => [OPTION + name, text]),
    ]));
  return {
    shared: Object.fromEntries(SHARED.map((key) => [key, data[key] ?? ""])),
    options: { ...data.options },
    details: { ...data.details },
    groups: data.simultaneous?.length ? data.simultaneous : null,
    conditions: data.conditions ?? null,
    columns: [...new Set(rows.flatMap(Object.keys))],
    rows,
    notes,
  };
}

/** The editor's index of each transmitter that is sent. A row with nothing in it is not one. */
export const sentRows = (device) =>
  device.rows.flatMap((row, index) => (isBlank(row) ? [] : [index]));

export function toDocument(device) {
  return {
    ...filled(Object.entries(device.shared)),
    ...unlessEmpty("details", filled(Object.entries(device.details))),
    ...unlessEmpty("options", filled(Object.entries(device.options))),
    ...(device.conditions && { conditions: device.conditions }),
    transmitters: sentRows(device).map((index) => transmitter(device.rows[index])),
    ...(device.groups && { simultaneous: device.groups.filter((group) => group.length) }),
  };
}

function transmitter(row) {
  const found = {};
  for (const [key, text] of Object.entries(filled(Object.entries(row)))) {
    const parts = key in LISTS ? text.split(LISTS[key]).map((part) => part.trim()) : [text];
    if (key.startsWith(OPTION)) (found.options ??= {})[key.slice(OPTION.length)] = text;
    else found[key] = parts.length > 1 || key === "markets" ? parts : text;
  }
  return found;
}

export const radioOf = (row) => (row.radio ?? "").trim();

export const radiosOf = (device) => [...new Set(device.rows.map(radioOf).filter(Boolean))];

/** `groups` after the last row of the radio `before` was renamed to `after`, or removed. */
export function regrouped(device, groups, before, after) {
  if (!groups || radiosOf(device).includes(before)) return groups;
  const renamed = (group) => group.map((name) => (name === before ? after : name)).filter(Boolean);
  return groups.map((group) => [...new Set(renamed(group))]);
}
