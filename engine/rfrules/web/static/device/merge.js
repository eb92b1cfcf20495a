// Putting what was imported together with what is on the page already.

import { isBlank, OPTION, radioOf, radiosOf } from "./document.js";

const ROW_DEFAULTS = ["distance", "reflection", "near_field"];

const typed = (texts) => Object.fromEntries(Object.entries(texts).filter(([, text]) => text.trim()));

/** Give each row of `incoming` what its device says for it, wherever `current` says otherwise. */
function withOwnValues(incoming, current) {
  const values = [
    ...ROW_DEFAULTS.map((key) => [key, incoming.shared[key], current.shared[key]]),
    ...Object.entries(incoming.options).map(([name, text]) => [OPTION + name, text, current.options[name]]),
  ].filter(([, text, other]) => text && text !== other?.trim());
  return incoming.rows.map((row) => ({ ...Object.fromEntries(values), ...row }));
}

/** The conditions on the page, and then any others that come in. */
const allConditions = (current, incoming) => [
  ...current.conditions,
  ...incoming.conditions.filter(({ name }) => !current.conditions.some((condition) => condition.name.trim() === name)),
];

/** A table in place of the rows. A distance of the table's stays with its rows. */
export function replacedByTable(current, table) {
  const kept = typed(current.shared);
  const { distance, antenna_spacing } = table.shared;
  return {
    ...table,
    shared: { ...table.shared, ...kept, ...(antenna_spacing && { antenna_spacing }) },
    options: current.options,
    details: current.details,
    conditions: allConditions(current, table),
    rows: kept.distance && distance ? withOwnValues(table, current) : table.rows,
  };
}

/** A device file in place of the device. What was typed only fills its gaps. */
export function replacedByFile(current, file) {
  const { name = "", distance = "" } = current.shared;
  return {
    ...file,
    shared: { ...typed({ name, distance }), ...typed(file.shared) },
    details: { ...typed(current.details), ...typed(file.details) },
  };
}

/** Groups, conditions and a gap between antennas are of a whole device, and cannot be added to another. */
export const canAppend = ({ grouped, conditions, shared }) =>
  !grouped && !shared.antenna_spacing && conditions.every((condition) =>
    !condition.grouped && !Object.keys({ ...condition.shared, ...condition.options }).length);

/**
 * The rows of `incoming` below the others. Rows of one name are alternatives and are not summed,
 * so unless the table `namesRadios` itself, its radios get names that are not taken.
 */
export function appended(current, incoming, namesRadios) {
  const rows = withOwnValues(incoming, current);
  const taken = radiosOf(current.rows);
  for (const radio of namesRadios ? [] : radiosOf(rows).filter((name) => taken.includes(name))) {
    let number = 2;
    while ([...taken, ...radiosOf(rows)].includes(`${radio} #${number}`)) number += 1;
    for (const row of rows.filter((other) => radioOf(other) === radio)) row.radio = `${radio} #${number}`;
  }
  const used = incoming.columns.filter((key) => rows.some((row) => key in row));
  return {
    ...current,
    conditions: allConditions(current, incoming),
    columns: [...new Set([...current.columns, ...used])],
    rows: [...current.rows.filter((row) => !isBlank(row)), ...rows],
    notes: [...current.notes, ...incoming.notes],
  };
}
