/** A parameter's posterior density beside its prior's. */

import { legend, line, xAxis, yAxis } from "./marks.js";
import { colour } from "./palette.js";

/** @import { Drawing } from "./types.js" */
/** @typedef {{x: number[], prior: number[], posterior: number[]}} Densities */

/** @param {Densities} densities @param {string} name @returns {Drawing} */
export function density({ x, prior, posterior }, name) {
  return () => ({
    caption: `Prior and posterior of ${name}`,
    rows: () => [[name, "prior", "posterior"], ...x.map((at, i) => [at, prior[i], posterior[i]])],
    xAxis: xAxis(name),
    yAxis: yAxis("density", { scale: false, splitNumber: 2 }),
    legend: legend({ icon: "roundRect", itemHeight: 3 }),
    series: [
      line(x, prior, colour("soft"), { name: "prior", silent: true, lineStyle: { type: "dashed" } }),
      line(x, posterior, colour("succeeded"), { name: "posterior", silent: true, areaStyle: { opacity: 0.22 } }),
    ],
  });
}
