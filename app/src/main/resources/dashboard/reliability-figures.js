/** The charts of a reliability study. */

import { extent, figure, figures, percent, titled } from "./format.js";
import { colourBar, edges, innerTicks, raster, strokes, tooltip, xAxis, yAxis } from "./marks.js";
import { colour } from "./palette.js";

/** @import { Drawn, Figures, Input, Study } from "./types.js" */
/** @typedef {{runs: number, value: number, lower: number, upper: number}} Step */
/** @typedef {{inputs: string[], axes: number[][], chances: number[], design_points: number[][]}} Slice */
/** @typedef {{table: string[][], notes: string[], steps: Step[], slice: Slice | null}} Reliability */

/** The axis reaches at most this many decades below the last estimate. */
const DECADES = 4;

/** The estimates, and then the limit state if there is one. @param {Study} study @param {Reliability} data @returns {Figures} */
export function goalFigures(study, { steps, slice }) {
  /** @type {Figures} */
  const all = [["probability", () => estimates(steps)]];
  if (slice)
    all.push([
      "limit state",
      () =>
        limitState(
          slice,
          slice.inputs.flatMap((name) => study.inputs.filter((input) => input.name === name)),
        ),
    ]);
  return all;
}

/** @param {Step[]} steps @returns {Drawn} */
function estimates(steps) {
  const [least, greatest] = extent(steps.flatMap((step) => [step.lower || step.value / 10, step.upper]));
  const last = steps.at(-1)?.value ?? 1;
  const floor = 10 ** Math.floor(Math.log10(Math.max(least, last / 10 ** DECADES)));
  /** @param {Step} step */
  const isBound = (step) => step.lower === 0 && step.value === step.upper;
  return {
    caption: "The probability of failure against runs, with its 95% interval. A triangle is only a bound from above",
    rows: () => [
      ["runs", "probability", "lower", "upper"],
      ...steps.map((step) => [step.runs, step.value, step.lower, step.upper]),
    ],
    xAxis: xAxis("runs", { minInterval: 1 }),
    yAxis: yAxis("probability of failure", {
      type: "log",
      splitNumber: 10,
      min: floor,
      max: Math.max(10 * floor, 10 ** Math.ceil(Math.log10(greatest))),
    }),
    tooltip: tooltip((/** @type {{step: Step}} */ { step }) => [
      `After ${step.runs} runs`,
      isBound(step)
        ? `under ${figure(step.upper)}`
        : `${figure(step.value)} (${figure(step.lower)} to ${figure(step.upper)})`,
    ]),
    series: [
      strokes(
        steps.map((step) => [step.runs, Math.max(floor, step.lower), step.runs, Math.max(floor, step.upper)]),
        colour("succeeded"),
      ),
      {
        type: "scatter",
        color: colour("ink"),
        symbolSize: 6,
        data: steps.map((step) => ({
          value: [step.runs, step.value],
          step,
          ...(isBound(step) && { symbol: "triangle", symbolRotate: 180, symbolSize: 9 }),
        })),
      },
    ],
  };
}

/** @param {Slice} slice @param {Input[]} inputs @returns {Drawn} */
function limitState({ axes, chances, design_points }, inputs) {
  const [xEdges, yEdges] = axes.map((centres, a) => edges(centres, inputs[a].log));
  const cells = chances.map((chance, i) => {
    const [column, row] = [i % axes[0].length, Math.floor(i / axes[0].length)];
    return { value: [axes[0][column], axes[1][row], chance], column, row };
  });

  return {
    caption: `The chance of failure over ${inputs[0].name} and ${inputs[1].name}. A ring marks a region's most likely point`,
    rows: () => [[inputs[0].name, inputs[1].name, "chance"], ...cells.map((cell) => cell.value)],
    grid: { left: 8, right: 24, top: 34, bottom: 66, containLabel: true },
    xAxis: xAxis(titled(inputs[0]), innerTicks(extent(xEdges), inputs[0].log)),
    yAxis: yAxis(titled(inputs[1]), innerTicks(extent(yEdges), inputs[1].log)),
    visualMap: colourBar("chance", [0, 1]),
    tooltip: tooltip(({ value }) => [
      ...inputs.map((input, a) => `${input.name} = ${figures(axes[a])(value[a])}`),
      value.length > 2 ? `${percent(value[2])} chance of failure` : "a region's most likely point",
    ]),
    series: [
      raster({ xEdges, yEdges, cells, ends: [0, 1] }),
      {
        type: "scatter",
        symbolSize: 12,
        z: 3,
        itemStyle: { color: "transparent", borderColor: colour("failed"), borderWidth: 3, opacity: 1 },
        data: design_points.map((value) => ({ value })),
      },
    ],
  };
}
