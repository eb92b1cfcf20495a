// A panel with one of several charts, and the menu that picks it.

import { follow } from "./api.js";
import { $, choices, fill, h } from "./dom.js";
import { plot } from "./plot.js";
import { problemList } from "./problems.js";
import { choose, chosen } from "./store.js";

/** Keeps the element `id` in step with the charts that `ask` fetches. Returns its `refresh`. */
export function chartPanel(id, ask, delay, empty = "No limit applies here.") {
  const kinds = $(`${id}-kind`);
  let charts = [];

  function draw() {
    const chart = charts.find((each) => each.quantity === chosen(id)) ?? charts[0];
    kinds.hidden = !chart;
    fill(kinds, choices(charts.map((each) => [each.quantity, each.title])));
    kinds.value = chart?.quantity;
    fill($(id), chart ? plot(chart) : h("p", { class: "hint" }, empty));
  }

  function show(view) {
    charts = view.charts ?? [];
    draw();
    if (view.problems) fill($(id), problemList(view.problems));
  }

  kinds.onchange = () => {
    choose(id, kinds.value);
    draw();
  };
  return follow([id], ask, show, delay);
}
