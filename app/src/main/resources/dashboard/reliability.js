/** A reliability study: the estimate against runs, its regions, and the limit state over two inputs. */

import { Chart } from "./chart.js";
import { card, fill, h, table } from "./dom.js";
import { extent, figure, titled } from "./format.js";
import { colourBar, strokes, tooltip, xAxis, yAxis } from "./marks.js";
import { load } from "./source.js";
import { colour } from "./theme.js";

/** @import { Input, Study, View } from "./types.js" */
/** @typedef {{runs: number, value: number, lower: number, upper: number}} Step */
/** @typedef {{inputs: string[], axes: number[][], chances: number[], design_points: number[][]}} Slice */
/** @typedef {{table: string[][], notes: string[], steps: Step[], slice: Slice | null}} Reliability */

/** The axis reaches at most this many decades below the last estimate. */
const DECADES = 4;

/** @param {Study} study @returns {View} */
export function goalView(study) {
  const regions = h("div");
  const history = new Chart("The failure probability against runs");
  const state = new Chart("The limit state over two inputs");

  /** @param {Reliability} data */
  const draw = ({ table: [head, ...rows], notes, steps, slice }) => {
    fill(regions, head && table(head, rows), ...notes.map((note) => h("p", {}, note)));
    history.draw(() => estimates(steps));
    if (!slice) return state.explain("It is drawn once a failure region is known, and needs two continuous inputs.");
    const inputs = slice.inputs.flatMap((name) => study.inputs.filter((input) => input.name === name));
    state.draw(() => limitState(slice, inputs));
  };

  return {
    element: h(
      "div",
      { class: "cards" },
      card("The estimate", "With its 95% interval. A triangle is only a bound from above.", history.element),
      card("Where it fails", "The most likely point of each region.", regions),
      card(
        "The limit state",
        "The other inputs are at the first region's most likely point. Rings mark each region's.",
        state.element,
      ),
    ),
    refresh: () =>
      load("views/reliability").then(draw, (error) => {
        fill(regions, h("p", { class: "waiting" }, error.message));
        history.explain(error);
        state.explain(error);
      }),
  };
}

/** @param {Step[]} steps */
function estimates(steps) {
  const [least, greatest] = extent(steps.flatMap((step) => [step.lower || step.value / 10, step.upper]));
  const last = steps.at(-1)?.value ?? 1;
  const floor = 10 ** Math.floor(Math.log10(Math.max(least, last / 10 ** DECADES)));
  /** @param {Step} step */
  const isBound = (step) => step.lower === 0 && step.value === step.upper;
  return {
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

/** Where the cells about these centres begin and end. @param {number[]} centres @param {Input} input */
function edges(centres, { log }) {
  const along = log ? centres.map(Math.log) : centres;
  const step = along[1] - along[0];
  const ends = [...along.map((centre) => centre - step / 2), along[along.length - 1] + step / 2];
  return log ? ends.map(Math.exp) : ends;
}

/** @param {Slice} slice @param {Input[]} inputs */
function limitState({ axes, chances, design_points }, inputs) {
  const [x, y] = axes.map((centres, a) => edges(centres, inputs[a]));
  const side = axes[0].length;
  /** @param {number[]} ends @param {Input} input */
  const span = (ends, input) => ({
    type: input.log ? "log" : "value",
    min: ends[0],
    max: ends[side],
    axisLabel: {
      formatter: (/** @type {number} */ tick) => (tick > ends[0] && tick < ends[side] ? figure(tick, 10) : ""),
    },
  });
  return {
    height: 380,
    grid: { left: 8, right: 20, top: 34, bottom: 62, containLabel: true },
    xAxis: xAxis(titled(inputs[0]), span(x, inputs[0])),
    yAxis: yAxis(titled(inputs[1]), span(y, inputs[1])),
    visualMap: colourBar("chance of failure", [0, 1]),
    tooltip: tooltip((/** @type {number[]} */ datum) =>
      inputs.map((input, a) => `${input.name} = ${figure(datum[a], 6)}`),
    ),
    series: [
      {
        type: "custom",
        silent: true,
        progressive: 0,
        encode: { x: 0, y: 1 },
        data: chances.map((chance, i) => [axes[0][i % side], axes[1][Math.floor(i / side)], chance]),
        renderItem: (/** @type {any} */ item, /** @type {any} */ api) => {
          const [column, row] = [item.dataIndex % side, Math.floor(item.dataIndex / side)];
          const [left, top] = api.coord([x[column], y[row + 1]]);
          const [right, bottom] = api.coord([x[column + 1], y[row]]);
          // Half a pixel of overlap hides the seams.
          const shape = { x: left, y: top, width: right - left + 0.5, height: bottom - top + 0.5 };
          return { type: "rect", shape, style: { fill: api.visual("color") } };
        },
      },
      {
        type: "scatter",
        symbolSize: 12,
        z: 3,
        itemStyle: { color: "transparent", borderColor: colour("failed"), borderWidth: 3, opacity: 1 },
        data: design_points,
      },
    ],
  };
}
