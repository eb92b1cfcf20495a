// A panel with one of several charts, and the menu that picks it.

import { follow } from "./api.js";
import { $, choices, fill, h } from "./dom.js";
import { plot } from "./plot.js";
import { problemList } from "./problems.js";
import { choose, chosen } from "./store.js";

/** Gives a function that shows a view's `charts` in the element `id`. */
export function chartView(id, empty = "No limit applies here.") {
  const kinds = $(`${id}-kind`);
  let charts = [];

  function draw() {
    const chart = charts.find(({ quantity }) => quantity === chosen(id)) ?? charts[0];
    kinds.hidden = !chart;
    fill(kinds, choices(charts.map(({ quantity, title }) => [quantity, title])));
    kinds.value = chart?.quantity;
    fill($(id), chart ? plot(chart) : h("p", { class: "hint" }, empty));
  }

  kinds.onchange = () => {
    choose(id, kinds.value);
    draw();
  };
  return (view) => {
    charts = view.charts ?? [];
    draw();
    if (view.problems) fill($(id), problemList(view.problems));
  };
}

/** Keeps the element `id` in step with the charts that `ask` fetches. Returns its `refresh`. */
export const chartPanel = (id, ask, delay) => follow([id], ask, chartView(id), delay);
