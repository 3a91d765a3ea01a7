/** Q² against runs. */

import { extent, figure, q2 } from "./format.js";
import { tooltip, xAxis, yAxis } from "./marks.js";
import { colour } from "./theme.js";

/** @typedef {{runs: number, q2: number}} Step */

export const LEARNING = "Q² of each fit. The scale stretches near 1; where the curve is flat, more runs add little.";

/** The axis is −log₁₀(1 − Q²), the number of nines. @param {Step[]} steps */
export function learning(steps) {
  const nines = steps.map((step) => Math.min(8, Math.max(0, -Math.log10(1 - step.q2))));
  const [least, most] = extent(nines);
  return {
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
  };
}
