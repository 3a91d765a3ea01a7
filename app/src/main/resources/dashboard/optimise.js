/** An optimisation: the best design, the best against runs, and the front. */

import { Chart } from "./chart.js";
import { card, choice, fill, h, table } from "./dom.js";
import { extent, figure, titled, within } from "./format.js";
import { legend, line, tooltip, xAxis, yAxis } from "./marks.js";
import { load } from "./source.js";
import { colour } from "./theme.js";

/** @import { Study, View } from "./types.js" */
/** @typedef {{run: number, values: number[], feasible: boolean, on_front: boolean}} Design */
/** @typedef {{objectives: string[], table: string[][], notes: string[], designs: Design[], progress: {run: number, value: number}[]}} Optimum */

/** With three objectives, the front is shown two at a time. */
const PAIRS = [
  [0, 1],
  [0, 2],
  [1, 2],
];

/** @param {Study} study @returns {View} */
export function goalView(study) {
  const [best, chooser] = [h("div"), h("div", { class: "row" })];
  const [progress, front] = [new Chart("The best against runs"), new Chart("The front")];
  const frontCard = card("The front", "No run beats those on it in every objective.", chooser, front.element);
  frontCard.hidden = true;
  /** @type {ReturnType<typeof choice> | undefined} */
  let pair;

  /** @param {Optimum} data */
  const draw = (data) => {
    const names = data.objectives.map((name) =>
      titled(study.outputs.find((output) => output.name === name) ?? { name, unit: "" }),
    );
    const [head, ...rows] = data.table;
    fill(best, head && table(head, rows), ...data.notes.map((note) => h("p", {}, note)));
    progress.draw(() => (names.length === 1 ? bestSoFar(data, names) : hypervolume(data)));
    frontCard.hidden = names.length === 1;
    if (names.length === 3 && !pair) {
      pair = choice(
        "Objectives",
        PAIRS.map(([x, y]) => `${names[y]} against ${names[x]}`),
        () => front.paint(),
      );
      fill(chooser, pair.element);
    }
    if (names.length === 1) return;
    front.draw(() => {
      const [x, y] = PAIRS[pair?.index() ?? 0];
      return {
        xAxis: xAxis(names[x]),
        yAxis: yAxis(names[y]),
        ...runs(data.designs, names, "on the front", (design) => [design.values[x], design.values[y]]),
      };
    });
  };

  return {
    element: h(
      "div",
      { class: "cards" },
      card("The best design", "", best),
      card("Progress", "The line counts only feasible runs.", progress.element),
      frontCard,
    ),
    refresh: () =>
      load("views/optimise").then(draw, (error) => {
        fill(best, h("p", { class: "waiting" }, error.message));
        progress.explain(error);
        front.explain(error);
      }),
  };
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
  return {
    legend: legend({ data: kinds.filter((_, k) => designs.some((own) => kindOf(own) === k)).map((kind) => kind.name) }),
    tooltip: tooltip((/** @type {{design: Design}} */ { design }) => [
      `Run ${design.run}, ${kinds[kindOf(design)].name}`,
      ...names.map((name, j) => `${name} = ${figure(design.values[j], 6)}`),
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

/** @param {Optimum} data @param {string[]} names */
function bestSoFar(data, names) {
  const marks = runs(data.designs, names, "best", (design) => [design.run, design.values[0]]);
  const [least, greatest] = extent(data.designs.map((design) => design.values[0]));
  return {
    xAxis: xAxis("run", { minInterval: 1 }),
    // A few absurd designs would otherwise flatten all the others.
    yAxis: yAxis(names[0], least > 0 && greatest > 100 * least ? { type: "log" } : {}),
    ...marks,
    series: [staircase(data, { silent: true }), ...marks.series],
  };
}

/** @param {Optimum} data */
function hypervolume(data) {
  const greatest = extent(data.progress.map((step) => step.value))[1];
  return {
    xAxis: xAxis("run", { minInterval: 1 }),
    yAxis: yAxis("hypervolume of the front"),
    tooltip: tooltip((/** @type {number[]} */ [run, value]) => [`After run ${run}: ${within(value, greatest / 100)}`]),
    series: [staircase(data, { showSymbol: true })],
  };
}
