/** What any posterior shows: its estimates, and its density beside the prior's. */

import { table } from "./dom.js";
import { figure, within } from "./format.js";
import { legend, line, xAxis, yAxis } from "./marks.js";
import { colour } from "./theme.js";

/** @typedef {{name: string, mean: number, sd: number, q025: number, q975: number, rhat: number | null, ess: number | null}} Estimate */
/** @typedef {{x: number[], prior: number[], posterior: number[]}} Densities */

/** @param {Estimate[]} estimates */
export function estimateTable(estimates) {
  return table(
    ["parameter", "mean", "95% interval", "R̂", "effective draws"],
    estimates.map(({ name, mean, sd, q025, q975, rhat, ess }) => [
      name,
      within(mean, sd),
      `${within(q025, sd)} to ${within(q975, sd)}`,
      rhat?.toFixed(3) ?? "–",
      figure(ess && Math.round(ess)),
    ]),
  );
}

/** @param {Densities} densities @param {string} name */
export function density({ x, prior, posterior }, name) {
  return {
    height: 240,
    xAxis: xAxis(name),
    yAxis: yAxis("density", { scale: false, splitNumber: 2 }),
    legend: legend({ icon: "roundRect", itemHeight: 3 }),
    series: [
      line(x, prior, colour("soft"), { name: "prior", silent: true, lineStyle: { type: "dashed" } }),
      line(x, posterior, colour("succeeded"), { name: "posterior", silent: true, areaStyle: { opacity: 0.22 } }),
    ],
  };
}
