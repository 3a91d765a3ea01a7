/** An inversion: the prior beside the posterior, the chains, and the measurements beside their predictions. */

import { Chart } from "./chart.js";
import { density } from "./density.js";
import { card, choice, fill, h, wide } from "./dom.js";
import { estimateTable } from "./draws.js";
import { titled } from "./format.js";
import { fitChart, title, trace } from "./invert-figures.js";
import { multiples } from "./multiples.js";
import { load } from "./source.js";

/** @import { Study, View } from "./types.js" */
/** @import { Inversion } from "./invert-figures.js" */

/** @param {Study} study @returns {View} */
export function goalView(study) {
  const notice = h("p", { class: "caution wide" });
  const [densities, traces] = [multiples(), multiples()];
  const estimates = h("div");
  const fit = new Chart("Predicted against observed");
  const output = choice("Output", study.outputs.map(titled), () => fit.paint());
  /** @param {Inversion} data */
  const draw = (data) => {
    notice.textContent = "";
    densities.draw(
      data.parameters.map((own) => density(own, title(study, own))),
      data,
    );
    traces.draw(
      data.parameters.map((own) => trace(own, title(study, own))),
      data,
    );
    fill(
      estimates,
      estimateTable(data.parameters.map((parameter) => parameter.estimate)),
      h(
        "p",
        { class: "soft" },
        `The chains have ${data.converged ? "" : "not yet "}converged. R̂ should be under 1.01.${data.omitted ? ` sonde export has ${data.omitted} more parameters.` : ""}`,
      ),
    );
    fit.draw((width) => fitChart(data, study.outputs[output.index()])(width), data);
  };

  return {
    element: h(
      "div",
      { class: "cards" },
      notice,
      wide(
        card(
          "What the observations taught",
          "Where the posterior is no narrower than the prior, they say little.",
          densities.element,
        ),
      ),
      card("The posterior", "", estimates),
      card(
        "Predicted against observed",
        "Each measurement, beside what the posterior predicts for it.",
        h("div", { class: "row" }, output.element),
        fit.element,
      ),
      wide(card("Traces", "A colour for each chain. They should overlap, with no drift.", traces.element)),
    ),
    refresh: () =>
      load("views/invert").then(draw, (error) => {
        notice.textContent = error.message;
        fill(estimates);
        for (const charts of [densities, traces, fit]) charts.explain(error);
      }),
  };
}
