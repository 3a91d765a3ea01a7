/** The maps of one field, under the inputs' distributions. */

import { exact, extent, titled } from "./format.js";
import { curves, map } from "./map.js";

/** @import { Step } from "./learning.js" */
/** @import { Layout } from "./map.js" */
/** @import { Drawing, Quantity } from "./types.js" */
/** @typedef {{layout: Layout, note: string, warnings: string[], q2: number | null, modes: number, progress: Step[]} & Record<"mean" | "sd" | "p10" | "p50" | "p90" | "r2", (number | null)[]>} Maps */
/** @typedef {{name: string} & Record<string, any>} Shares */

export const SPREADS = /** @type {const} */ ({
  p10: "10th percentile",
  p50: "median",
  p90: "90th percentile",
  sd: "standard deviation",
});
const SHARES = /** @type {const} */ ({
  total: "total Sobol index",
  first: "first-order Sobol index",
  effect: "Shapley effect",
});

/** @param {Maps} maps @param {string} caption @param {string} name @param {(number | null)[]} values @param {[number, number]} ends @returns {Drawing} */
function layer({ layout, note }, caption, name, values, ends) {
  return (width) => map(layout, { caption: note ? `${caption}. ${note}` : caption, name, values, ends }, width);
}

/** @param {(number | null)[]} values */
function clipped(values) {
  return values.map((share) => share && Math.max(0, Math.min(1, share)));
}

/** @param {Maps} maps @param {Quantity} field @returns {Drawing} */
export function meanMap(maps, field) {
  const caption = `Mean of ${field.name} over the inputs' distributions`;
  return maps.layout.kind === "curve"
    ? () =>
        curves(maps.layout, caption, titled(field), [
          ["mean", maps.mean],
          ["10th percentile", maps.p10],
          ["90th percentile", maps.p90],
        ])
    : layer(maps, caption, titled(field), maps.mean, extent(maps.mean));
}

/** The percentiles share one scale. @param {Maps} maps @param {Quantity} field @param {keyof typeof SPREADS} key */
export function spreadMap(maps, field, key) {
  return layer(
    maps,
    `The ${SPREADS[key]} of ${field.name} over the inputs' distributions`,
    titled(field),
    maps[key],
    extent(key === "sd" ? maps.sd : [...maps.p10, ...maps.p90]),
  );
}

/** @param {Maps} maps @param {Quantity} field */
export function r2Map(maps, field) {
  return layer(
    maps,
    `R² of ${field.name} with each run left out in turn; below 0 is shown as 0`,
    "R²",
    clipped(maps.r2),
    [0, 1],
  );
}

/** @param {Maps} maps @param {Quantity} field @param {{above: number, probability: (number | null)[]}} chances */
export function probabilityMap(maps, field, { above, probability }) {
  return layer(
    maps,
    `Probability that ${field.name} is at least ${exact(above)} ${field.unit}`.trim(),
    "probability",
    probability,
    [0, 1],
  );
}

/** @param {Maps} maps @param {Quantity} field @param {Shares} input @param {keyof typeof SHARES} key */
export function shareMap(maps, field, input, key) {
  return layer(maps, `The ${SHARES[key]} of ${input.name} for ${field.name}`, "share", clipped(input[key]), [0, 1]);
}
