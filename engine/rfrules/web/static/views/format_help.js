// The keys of the rule format, beside the editor.

import { send } from "../shared/api.js";
import { $, fill, h } from "../shared/dom.js";
import { problemList } from "../shared/problems.js";

function entry({ name, required, text, values, keys }) {
  const line = [
    h("code", {}, name), required && h("small", {}, " required"), ` ${text} `,
    values.length > 1 && h("small", {}, `One of: ${values.join(", ")}.`),
  ];
  return h("li", {}, keys.length ? h("details", {}, h("summary", {}, line), list(keys)) : line);
}

const list = (keys) => h("ul", { class: "keys" }, keys.map(entry));

export function startFormatHelp() {
  $("format-help").ontoggle = async ({ target }) => {
    if (!target.open) return;
    const { keys, problems } = await send("page/rules/help");
    fill($("format-keys"), problems ? problemList(problems) : list(keys));
  };
}
