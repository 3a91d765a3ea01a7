/** The prediction over two inputs, with the others where their sliders are. */

import { Chart } from "./chart.js";
import { card, choice, h } from "./dom.js";
import { surfaceChart } from "./emulator-figures.js";
import { folded, isFixed, load } from "./source.js";

/** @import { Surface } from "./emulator-figures.js" */
/** @import { Study } from "./types.js" */

/** @param {Study} study @param {number} output @param {number[]} point */
export function surface(study, output, point) {
  const chart = new Chart("Response over two inputs");
  const blank = h("p", { class: "soft" });
  /** Until the reader picks, the server takes the two inputs that move the prediction most. */
  let picked = false;
  const axes = ["Across", "Up"].map((label, k) =>
    choice(
      label,
      study.inputs.map((input) => input.name),
      () => {
        picked = true;
        if (axes[0].index() === axes[1].index()) axes[1 - k].choose(axes[k].index() === 0 ? 1 : 0);
        chart.explain("Working it out…");
        refresh();
      },
      k,
    ),
  );
  const shown = choice("Show", ["mean", "standard deviation"], () => chart.paint());
  const refresh = folded(() => {
    const moved = point.some((value, k) => value !== study.inputs[k].median);
    const query = isFixed()
      ? ""
      : `${picked ? `&x=${axes[0].index()}&y=${axes[1].index()}` : ""}${moved ? `&at=${point.map(encodeURIComponent).join()}` : ""}`;
    return chart.show(load(`views/surface?output=${output}${query}`), (/** @type {Surface} */ data) => {
      axes.forEach((axis, k) => {
        if (isFixed() || !picked) axis.choose(data.inputs[k]);
        axis.disable(isFixed());
      });
      blank.textContent = `The other inputs are ${isFixed() ? "at their medians" : "where their sliders are"}.${data.doubtful.includes(true) ? " It is blank where runs are likely to fail, or where the inputs break a relation that held in every run." : ""}`;
      return (width) =>
        surfaceChart(data, study.inputs, study.outputs[output], shown.index() === 0 ? "mean" : "sd")(width);
    });
  });
  return {
    element: card(
      "The response over two inputs",
      "",
      blank,
      h("div", { class: "row" }, ...axes.map((axis) => axis.element), shown.element),
      chart.element,
    ),
    refresh,
  };
}
