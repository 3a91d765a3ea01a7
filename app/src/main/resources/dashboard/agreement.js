/** Predicted against observed, with 95% intervals. */

import { extent, figures, titled, within } from "./format.js";
import { legend, line, strokes, tooltip, xAxis, yAxis } from "./marks.js";
import { colour } from "./palette.js";

/** @import { Drawn, Quantity } from "./types.js" */
/** @typedef {{label: string, observed: number, mean: number, lower: number, upper: number}} Check */

/** @param {Check[]} checks @param {Quantity} output @param {string} source where the observed values are from @param {string} caption @returns {Drawn} */
export function agreement(checks, output, source, caption) {
  const ends = extent(checks.map((check) => check.observed));
  /** @param {boolean} inside */
  const marks = (inside) => {
    const own = checks.filter((check) => (check.lower <= check.observed && check.observed <= check.upper) === inside);
    const color = colour(inside ? "succeeded" : "failed");
    return [
      strokes(
        own.map((check) => [check.observed, check.lower, check.observed, check.upper]),
        `${color}66`,
      ),
      {
        type: "scatter",
        name: inside ? "inside its 95% interval" : "outside",
        color,
        symbol: inside ? "circle" : "triangle",
        symbolSize: (checks.length > 500 ? 3 : 6) + (inside ? 0 : 3),
        data: own.map((check) => ({ value: [check.observed, check.mean], check })),
      },
    ];
  };
  return {
    caption,
    rows: () => [
      ["point", source, "mean", "q025", "q975"],
      ...checks.map((own) => [own.label, own.observed, own.mean, own.lower, own.upper]),
    ],
    xAxis: xAxis(`${source} ${titled(output)}`),
    yAxis: yAxis(`predicted ${titled(output)}`),
    legend: legend(),
    tooltip: tooltip(({ check }) => {
      const show =
        check.upper > check.lower
          ? (/** @type {number} */ value) => within(value, (check.upper - check.lower) / 4)
          : figures(ends);
      return [
        check.label,
        `${source} ${show(check.observed)}`,
        `predicted ${show(check.mean)}`,
        `95%: ${show(check.lower)} to ${show(check.upper)}`,
      ];
    }),
    series: [
      line(ends, ends, colour("cancelled"), { silent: true, z: 1, lineStyle: { type: "dashed", width: 1 } }),
      ...marks(true),
      ...marks(false),
    ],
  };
}
