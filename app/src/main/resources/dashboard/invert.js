/** An inversion: the prior beside the posterior, the chains, and the measurements beside their predictions. */

import { agreement } from "./agreement.js";
import { Chart } from "./chart.js";
import { card, choice, fill, h, wide } from "./dom.js";
import { density, estimateTable } from "./draws.js";
import { titled } from "./format.js";
import { line, xAxis, yAxis } from "./marks.js";
import { load } from "./source.js";
import { KINDS } from "./theme.js";

/** @import { Study, View } from "./types.js" */
/** @import { Estimate } from "./draws.js" */
/** @typedef {{estimate: Estimate, input: string | null, x: number[], prior: number[], posterior: number[], traces: number[][], draws: number}} Parameter */
/** @typedef {{line: number, output: string, observed: number, mean: number, q025: number, q975: number, used: boolean}} Row */
/** @typedef {{converged: boolean, omitted: number, parameters: Parameter[], checks: Row[]}} Inversion */

/** @param {Study} study @returns {View} */
export function goalView(study) {
  const notice = h("p", { class: "caution wide" });
  const densities = h("div", { class: "multiples" });
  const traces = h("div", { class: "multiples" });
  const estimates = h("div");
  const fit = new Chart("Predicted against observed");
  const output = choice("Output", study.outputs.map(titled), () => fit.paint());
  /** @type {{density: Chart, trace: Chart}[]} */
  const charts = [];

  /** @param {Inversion} data */
  const draw = (data) => {
    notice.textContent = "";
    data.parameters.forEach((parameter, k) => {
      const input = study.inputs.find((own) => own.name === parameter.input);
      const name = titled({ name: parameter.estimate.name, unit: input?.unit ?? "" });
      if (k === charts.length) {
        charts.push({ density: new Chart(`Prior and posterior of ${name}`), trace: new Chart(`Traces of ${name}`) });
        densities.append(charts[k].density.element);
        traces.append(charts[k].trace.element);
      }
      charts[k].density.draw(() => density(parameter, name));
      charts[k].trace.draw(() => trace(parameter, name));
    });
    fill(
      estimates,
      estimateTable(data.parameters.map((parameter) => parameter.estimate)),
      h(
        "p",
        { class: "soft" },
        `The chains have ${data.converged ? "" : "not yet "}converged. R̂ should be under 1.01.${data.omitted ? ` sonde export has ${data.omitted} more parameters.` : ""}`,
      ),
    );
    fit.draw(() => {
      const quantity = study.outputs[output.index()];
      return agreement(
        data.checks
          .filter((row) => row.output === quantity.name)
          .map((row) => ({
            label: `Line ${row.line}${row.used ? "" : ", not used"}`,
            observed: row.observed,
            mean: row.mean,
            lower: row.q025,
            upper: row.q975,
          })),
        quantity,
        "observed",
      );
    });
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
          densities,
        ),
      ),
      card("The posterior", "", estimates),
      card(
        "Predicted against observed",
        "Each measurement, beside what the posterior predicts for it.",
        h("div", { class: "row" }, output.element),
        fit.element,
      ),
      wide(card("Traces", "A colour for each chain. They should overlap, with no drift.", traces)),
    ),
    refresh: () =>
      load("views/invert").then(draw, (error) => {
        notice.textContent = error.message;
        fit.explain(error);
      }),
  };
}

/** @param {Parameter} parameter @param {string} name */
function trace({ traces, draws }, name) {
  return {
    xAxis: xAxis("draw", { min: 0, max: draws, axisLabel: { showMaxLabel: false } }),
    yAxis: yAxis(name, { splitNumber: 3 }),
    series: traces.map((chain, c) =>
      line(
        chain.map((_, i) => (i * draws) / chain.length),
        chain,
        KINDS[c % KINDS.length],
        { silent: true, lineStyle: { width: 0.8, opacity: 0.8 } },
      ),
    ),
  };
}
