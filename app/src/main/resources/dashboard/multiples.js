/** Small charts side by side, as many as there are drawings. */

import { Chart } from "./chart.js";
import { h } from "./dom.js";

/** @import { Drawing } from "./types.js" */

/** @param {(drawing: Drawing, index: number) => string} label */
export function multiples(label = (drawing) => drawing(300).caption) {
  const element = h("div", { class: "multiples" });
  /** @type {Chart[]} */
  const charts = [];
  return {
    element,
    /** @param {Drawing[]} drawings @param {unknown} data as it was loaded */
    draw: (drawings, data) =>
      drawings.forEach((drawing, k) => {
        if (k === charts.length) {
          charts.push(new Chart(label(drawing, k)));
          element.append(charts[k].element);
        }
        charts[k].draw(drawing, data);
      }),
    /** @param {unknown} reason */
    explain: (reason) => {
      for (const chart of charts) chart.explain(reason);
    },
  };
}
