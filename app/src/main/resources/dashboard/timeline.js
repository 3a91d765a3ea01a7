/** A lane for each slot of each worker, and a bar for each run. */

import { Chart } from "./chart.js";
import { card, choice, h } from "./dom.js";
import { showRun } from "./run-details.js";
import { timelineChart } from "./run-figures.js";
import { now } from "./source.js";

/** @import { Runs, Study } from "./types.js" */
/** More bars than this take too long to draw each second; they move with each result. */
const MOST_TICKED = 500;
const SPANS = { "whole study": Infinity, "last day": 864e5, "last hour": 36e5, "last minute": 6e4 };

/** @param {Study} study */
export function timeline(study) {
  const chart = new Chart("Timeline", (bar) => bar?.run && showRun(bar.run, study));
  /** @type {Runs} */
  let shown = { runs: [], earlier: 0 };
  const draw = () => {
    const drawing = timelineChart(shown.runs, Object.values(SPANS)[span.index()], now());
    if (drawing) chart.draw(drawing, shown);
    else chart.explain("sonde has not started any run itself.");
  };
  const span = choice("Show", Object.keys(SPANS), draw);
  /** @param {Runs} runs */
  const update = (runs) => {
    shown = runs;
    draw();
  };
  return {
    element: card(
      "Slots over time",
      "Each bar is a run, and a gap is an idle slot.",
      h("div", { class: "row" }, span.element),
      chart.element,
    ),
    update,
    tick: () => shown.runs.length <= MOST_TICKED && shown.runs.some((run) => run.status === "running") && draw(),
  };
}
