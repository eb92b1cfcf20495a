// Buttons that lead to the control where something is missing or wrong.

import { h } from "../shared/dom.js";
import { addColumn, fieldOf, heading, shownColumns } from "./columns.js";
import { OPTION } from "./document.js";

export function reveal(control) {
  for (let fold = control.closest("details"); fold; fold = fold.parentNode.closest("details")) fold.open = true;
  control.closest("dialog")?.showModal();
  control.scrollIntoView({ block: "center" });
  control.focus({ preventScroll: true });
}

export const columnOffer = (key, row) => fieldOf(key) && !shownColumns().includes(key)
  && h("button", { onclick: () => addColumn(key, row) }, `Add the ${heading(key)} column`);

/** A button that leads to where a missing key or option is given. */
export function offer({ key, is_option, label }) {
  const control = () => document.querySelector(`[data-path="${CSS.escape(is_option ? OPTION + key : key)}"]`);
  if (!label || !control()) return columnOffer(key);
  return h("button", { onclick: () => reveal(control()) }, `Go to '${label}'`);
}
