/** Q² against runs. */

import { extent, figure, q2 } from "./format.js";
import { tooltip, xAxis, yAxis } from "./marks.js";
import { colour } from "./palette.js";

/** @import { Drawing, Quantity } from "./types.js" */
/** @typedef {{runs: number, q2: number}} Step */

export const LEARNING =
  "Q² is the share of the variance that the emulator explains. The scale stretches near 1; where the curve is flat, more runs add little.";

/** The axis is −log₁₀(1 − Q²), the number of nines. @param {Step[]} steps @param {Quantity} output @returns {Drawing} */
export function learning(steps, output) {
  const nines = steps.map((step) => Math.min(8, Math.max(0, -Math.log10(1 - step.q2))));
  const [least, most] = extent(nines);
  return () => ({
    caption: `Q² of the emulator of ${output.name} against the number of runs`,
    rows: () => [["runs", "q2"], ...steps.map((step) => [step.runs, step.q2])],
    xAxis: xAxis("runs", { minInterval: 1, scale: false }),
    yAxis: yAxis("Q²", {
      min: Math.floor(least),
      max: Math.floor(most) + 1,
      interval: 1,
      axisLabel: { formatter: (/** @type {number} */ tick) => (tick === 0 ? "≤ 0" : figure(1 - 10 ** -tick, 10)) },
    }),
    tooltip: tooltip(({ step }) => [`${step.runs} runs`, `Q² ${q2(step.q2)}`]),
    series: [
      {
        type: "line",
        color: colour("succeeded"),
        symbol: "circle",
        symbolSize: 6,
        data: steps.map((step, i) => ({ value: [step.runs, nines[i]], step })),
      },
    ],
  });
}
