/** The charts of an inversion. */

import { agreement } from "./agreement.js";
import { density } from "./density.js";
import { titled } from "./format.js";
import { line, xAxis, yAxis } from "./marks.js";
import { KINDS } from "./palette.js";

/** @import { Estimate } from "./draws.js" */
/** @import { Drawing, Figures, Quantity, Study } from "./types.js" */
/** @typedef {{estimate: Estimate, input: string | null, x: number[], prior: number[], posterior: number[], traces: number[][], draws: number}} Parameter */
/** @typedef {{line: number, output: string, observed: number, mean: number, q025: number, q975: number, used: boolean}} Row */
/** @typedef {{converged: boolean, omitted: number, parameters: Parameter[], checks: Row[]}} Inversion */

/** @param {Study} study @param {Inversion} data @returns {Figures} */
export function goalFigures(study, data) {
  /** @type {Figures} */
  const figures = study.outputs
    .filter((output) => data.checks.some((row) => row.output === output.name))
    .map((output) => [`fit ${output.name}`, fitChart(data, output)]);
  for (const parameter of data.parameters) {
    const name = title(study, parameter);
    figures.push(
      [parameter.estimate.name, density(parameter, name)],
      [`traces ${parameter.estimate.name}`, trace(parameter, name)],
    );
  }
  return figures;
}

/** @param {Study} study @param {Parameter} parameter */
export function title(study, { estimate, input }) {
  return titled({ name: estimate.name, unit: study.inputs.find((own) => own.name === input)?.unit ?? "" });
}

/** @param {Inversion} data @param {Quantity} output @returns {Drawing} */
export function fitChart({ checks }, output) {
  const rows = checks
    .filter((row) => row.output === output.name)
    .map((row) => ({
      ...row,
      label: `Line ${row.line}${row.used ? "" : ", not used"}`,
      lower: row.q025,
      upper: row.q975,
    }));
  return () =>
    agreement(rows, output, "observed", `The observations of ${output.name}, beside what the posterior predicts`);
}

/** @param {Parameter} parameter @param {string} name @returns {Drawing} */
export function trace({ traces, draws }, name) {
  return () => ({
    caption: `Traces of ${name}`,
    rows: () => [
      ["chain", "draw", name],
      ...traces.flatMap((chain, c) => chain.map((value, i) => [c + 1, Math.round((i * draws) / chain.length), value])),
    ],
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
  });
}
