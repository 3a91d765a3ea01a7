/** The estimates of any posterior, as a table. */

import { table } from "./dom.js";
import { figure, within } from "./format.js";

/** @typedef {{name: string, mean: number, sd: number, q025: number, q975: number, rhat: number | null, ess: number | null}} Estimate */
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
