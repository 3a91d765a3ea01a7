/** Where the points fell, by any two inputs or outputs. */

import { Chart } from "./chart.js";
import { card, choice, h } from "./dom.js";
import { showRun } from "./run-details.js";
import { measuresOf, runScatter } from "./run-figures.js";

/** @import { Runs, Study } from "./types.js" */
/** @param {Study} study */
export function points(study) {
  const measures = measuresOf(study);
  const chart = new Chart("Points", (point) => point?.run && showRun(point.run, study));
  /** @type {Runs} */
  let shown = { runs: [], earlier: 0 };
  const draw = () =>
    chart.draw(
      runScatter(
        shown.runs,
        choices.map((own) => measures[own.index()]),
      ),
      shown,
    );
  const titles = measures.map((measure) => measure.title);
  const choices = [
    choice("Across", titles, draw, 0),
    choice("Up", titles, draw, 1),
    choice("Colour", titles, draw, titles.length - 1),
  ];
  /** @param {Runs} runs */
  const update = (runs) => {
    shown = runs;
    draw();
  };
  return {
    element: card(
      "Where the points fell",
      "Click a point or a bar to see its run.",
      h("div", { class: "row" }, ...choices.map((own) => own.element)),
      chart.element,
    ),
    update,
  };
}
