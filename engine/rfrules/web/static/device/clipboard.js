// Cells that were copied from a spreadsheet.

import { known } from "../shared/store.js";

// A cell that holds a line break or a tab comes in quotes, with its own quotes doubled.
const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n])|([^\t\n]*))([\t\n])/g;

/** The rows of the block, each a list of cells. */
export function blockOf(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.replace(/\r\n?/g, "\n").replace(/\n?$/, "\n").matchAll(CELL)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

/** Whether a row holds no number and names two columns, as in a whole table. */
export function hasHeadings(block) {
  const names = new Set(known.fields.flatMap(({ key, heading }) => [key, heading.toLowerCase()]));
  const isHeading = (text) => !/\d/.test(text) && text.toLowerCase().split(/[^a-z]+/).some((word) => names.has(word));
  return block.some((cells) => !cells.some((text) => /^-?\d/.test(text)) && cells.filter(isHeading).length > 1);
}
