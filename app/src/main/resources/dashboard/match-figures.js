/** The charts of a history match. */

import { extent, percent } from "./format.js";
import { strokes, tooltip, xAxis, yAxis } from "./marks.js";
import { matrix } from "./match-pairs.js";
import { colour } from "./palette.js";

/** @import { Space } from "./match-pairs.js" */
/** @import { Drawn, Figures, Study } from "./types.js" */
/** @typedef {{runs: number, fraction: number, error: number}} Step */

/** @param {Study} study @param {Space & {history: Step[]}} data @returns {Figures} */
export function goalFigures(study, data) {
  return [
    ["pairs", (width) => matrix(data, study.inputs, width)],
    ["fraction", () => shrinking(data.history)],
  ];
}

/** @param {Step[]} steps @returns {Drawn} */
function shrinking(steps) {
  const [least] = extent(steps.map((step) => step.fraction));
  const floor = 10 ** Math.floor(Math.log10(0.8 * least));
  return {
    caption: "The share of the inputs' box that is not ruled out, against runs",
    rows: () => [["runs", "fraction", "error"], ...steps.map((step) => [step.runs, step.fraction, step.error])],
    xAxis: xAxis("runs", { minInterval: 1, scale: false }),
    yAxis: yAxis("share of the box", {
      ...(least > 0 ? { type: "log", min: floor, max: 1 } : { min: 0, max: 1 }),
      axisLabel: { formatter: (/** @type {number} */ tick) => percent(tick) },
    }),
    tooltip: tooltip(({ step }) => [`${step.runs} runs`, `${percent(step.fraction, 3)} ± ${percent(step.error, 1)}`]),
    series: [
      {
        type: "line",
        color: colour("succeeded"),
        symbol: "circle",
        symbolSize: 7,
        data: steps.map((step) => ({ value: [step.runs, step.fraction], step })),
      },
      strokes(
        steps.map(({ runs, fraction, error }) => [
          runs,
          Math.max(floor, fraction - 2 * error),
          runs,
          fraction + 2 * error,
        ]),
        colour("succeeded"),
      ),
    ],
  };
}
