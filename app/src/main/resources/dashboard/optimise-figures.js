/** The charts of an optimisation. */

import { extent, figures, titled, within } from "./format.js";
import { legend, line, tooltip, xAxis, yAxis } from "./marks.js";
import { colour } from "./palette.js";

/** @import { Drawn, Figures, Study } from "./types.js" */
/** @typedef {{run: number, values: number[], feasible: boolean, on_front: boolean}} Design */
/** @typedef {{objectives: string[], table: string[][], notes: string[], designs: Design[], progress: {run: number, value: number}[]}} Optimum */

/** With three objectives, the front is shown two at a time. */
const PAIRS = [
  [0, 1],
  [0, 2],
  [1, 2],
];

/** The progress, and then each view of the front. @param {Study} study @param {Optimum} data @returns {Figures} */
export function goalFigures(study, data) {
  const names = data.objectives.map((name) =>
    titled(study.outputs.find((output) => output.name === name) ?? { name, unit: "" }),
  );
  /** @type {Figures} */
  const fronts = PAIRS.filter((pair) => pair[1] < names.length).map(([x, y]) => [
    `${data.objectives[y]} against ${data.objectives[x]}`,
    () => ({
      caption: `The front of ${data.objectives[y]} against ${data.objectives[x]}`,
      xAxis: xAxis(names[x]),
      yAxis: yAxis(names[y]),
      ...runs(data.designs, names, "on the front", (design) => [design.values[x], design.values[y]]),
    }),
  ]);
  return [["progress", () => (names.length === 1 ? bestSoFar(data, names) : hypervolume(data))], ...fronts];
}

/**
 * The runs as marks, with their legend and tips.
 * @param {Design[]} designs @param {string[]} names @param {string} leading @param {(design: Design) => number[]} place
 */
function runs(designs, names, leading, place) {
  const kinds = [
    { name: "not feasible", color: colour("cancelled"), symbol: "emptyCircle", symbolSize: 5 },
    { name: "feasible", color: colour("succeeded"), symbol: "circle", symbolSize: 6 },
    { name: leading, color: colour("ink"), symbol: "diamond", symbolSize: 11 },
  ];
  /** @param {Design} design */
  const kindOf = (design) => (design.on_front ? 2 : design.feasible ? 1 : 0);
  const show = names.map((_, j) => figures(designs.map((design) => design.values[j])));
  return {
    rows: () => [
      ["run", "kind", ...names],
      ...designs.map((design) => [design.run, kinds[kindOf(design)].name, ...design.values]),
    ],
    legend: legend({ data: kinds.filter((_, k) => designs.some((own) => kindOf(own) === k)).map((kind) => kind.name) }),
    tooltip: tooltip((/** @type {{design: Design}} */ { design }) => [
      `Run ${design.run}, ${kinds[kindOf(design)].name}`,
      ...names.map((name, j) => `${name} = ${show[j](design.values[j])}`),
    ]),
    series: kinds.map((kind, k) => ({
      type: "scatter",
      ...kind,
      data: designs.filter((design) => kindOf(design) === k).map((design) => ({ value: place(design), design })),
    })),
  };
}

/** Each improvement holds until the last run. @param {Optimum} data @param {Record<string, any>} more */
function staircase({ designs, progress }, more) {
  const last = extent(designs.map((design) => design.run))[1];
  const steps = [...progress, ...progress.slice(-1).map((step) => ({ ...step, run: last }))];
  return line(
    steps.map((step) => step.run),
    steps.map((step) => step.value),
    colour("ink"),
    { step: "end", ...more },
  );
}

/** @param {Optimum} data @param {string[]} names @returns {Drawn} */
function bestSoFar(data, names) {
  const marks = runs(data.designs, names, "best", (design) => [design.run, design.values[0]]);
  const [least, greatest] = extent(data.designs.map((design) => design.values[0]));
  return {
    caption: `Each run's ${data.objectives[0]}, and the best feasible one so far`,
    xAxis: xAxis("run", { minInterval: 1 }),
    // A few absurd designs would otherwise flatten all the others.
    yAxis: yAxis(names[0], least > 0 && greatest > 100 * least ? { type: "log" } : {}),
    ...marks,
    series: [staircase(data, { silent: true }), ...marks.series],
  };
}

/** @param {Optimum} data @returns {Drawn} */
function hypervolume(data) {
  const greatest = extent(data.progress.map((step) => step.value))[1];
  return {
    caption: "The hypervolume of the front against runs",
    rows: () => [["run", "hypervolume"], ...data.progress.map((step) => [step.run, step.value])],
    xAxis: xAxis("run", { minInterval: 1 }),
    yAxis: yAxis("hypervolume of the front"),
    tooltip: tooltip((/** @type {number[]} */ [run, value]) => [`After run ${run}: ${within(value, greatest / 100)}`]),
    series: [staircase(data, { showSymbol: true })],
  };
}
