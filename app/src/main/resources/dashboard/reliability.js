/** A reliability study: the estimate against runs, its regions, and the limit state over two inputs. */

import { Chart } from "./chart.js";
import { card, fill, h, table } from "./dom.js";
import { goalFigures } from "./reliability-figures.js";
import { load } from "./source.js";

/** @import { Reliability } from "./reliability-figures.js" */
/** @import { Study, View } from "./types.js" */

/** @param {Study} study @returns {View} */
export function goalView(study) {
  const regions = h("div");
  const history = new Chart("The failure probability against runs");
  const state = new Chart("The limit state over two inputs");

  /** @param {Reliability} data */
  const draw = (data) => {
    const [head, ...rows] = data.table;
    fill(regions, head && table(head, rows), ...data.notes.map((note) => h("p", {}, note)));
    const [estimates, limit] = goalFigures(study, data);
    history.draw(estimates[1], data);
    if (limit) state.draw(limit[1], data);
    else state.explain("It is drawn once a failure region is known, and needs two continuous inputs.");
  };

  return {
    element: h(
      "div",
      { class: "cards" },
      card("The estimate", "With its 95% interval. A triangle is only a bound from above.", history.element),
      card("Where it fails", "The most likely point of each region.", regions),
      card(
        "The limit state",
        "The other inputs are at the first region's most likely point. Rings mark each region's.",
        state.element,
      ),
    ),
    refresh: () =>
      load("views/reliability").then(draw, (error) => {
        fill(regions, h("p", { class: "waiting" }, error.message));
        history.explain(error);
        state.explain(error);
      }),
  };
}
