/** The charts of one output that is a number. */

import { agreement } from "./agreement.js";
import { exact, extent, figure, figures, percent, titled, within } from "./format.js";
import {
  band,
  colourBar,
  edges,
  innerTicks,
  inputAxis,
  legend,
  line,
  raster,
  rule,
  strokes,
  tooltip,
  xAxis,
  yAxis,
} from "./marks.js";
import { colour } from "./palette.js";

/** @import { Step } from "./learning.js" */
/** @import { Drawing, Input, Quantity } from "./types.js" */
/** @typedef {{q2: number | null, rmse: number, coverage: number, structure: string | null, progress: Step[], loo: {run: number, observed: number, mean: number, lower: number, upper: number, set_aside: boolean}[]}} Checks */
/** @typedef {{estimate: number | null, lower: number | null, upper: number | null}} Share */
/** @typedef {{x: number[], mean: number[], lower: number[], upper: number[], noise: number[] | null, success: number[] | null, breaks: boolean[]}} Slice */
/** @typedef {{at: number[], mean: number, lower: number, upper: number, noise: number | null, success: number | null, breaks: boolean, slices: Slice[]}} Slices */
/** Its values go row by row. @typedef {{inputs: number[], at: number[], x: number[], y: number[], mean: number[], sd: number[], doubtful: boolean[]}} Surface */
/** @typedef {{edges: number[], shares: number[], p10: number, p50: number, p90: number, warnings: string[]}} Distribution */

const MOST_BARS = 12;

/** @param {Checks} checks @param {Quantity} output @returns {Drawing} */
export function leaveOneOut({ loo }, output) {
  return () =>
    agreement(
      loo.map((run) => ({ ...run, label: `Run ${run.run}${run.set_aside ? ", set aside" : ""}` })),
      output,
      "simulated",
      `Each run's ${output.name}, predicted from all the others`,
    );
}

/** @param {Record<string, any>[]} inputs @param {Quantity} output */
export function sobolBars(inputs, output) {
  return shareBars(inputs, `Sobol indices of ${output.name}`, { total: "with interactions", first: "alone" });
}

/** @param {Record<string, any>[]} inputs @param {Quantity} output */
export function shapleyBars(inputs, output) {
  return shareBars(inputs, `Shapley effects on ${output.name}`, { effect: "Shapley effect" });
}

/** The first kind ranks the inputs, and has its interval. Each name is above its bar, where there is room for all of it. @param {Record<string, any>[]} inputs @param {string} caption @param {Record<string, string>} kinds @returns {Drawing} */
function shareBars(inputs, caption, kinds) {
  const keys = Object.keys(kinds);
  const shown = [...inputs].sort((a, b) => (b[keys[0]].estimate ?? 0) - (a[keys[0]].estimate ?? 0)).slice(0, MOST_BARS);
  /** @param {number | null} share */
  const cut = (share) => Math.max(0, Math.min(1, share ?? 0));
  /** @param {Share} share */
  const numbers = (share) => [share.estimate, share.lower, share.upper];
  return (width) => ({
    caption: `${caption}, with 95% intervals`,
    rows: () => [
      ["input", ...keys.flatMap((key) => [key, `${key}_lower`, `${key}_upper`])],
      ...inputs.map((input) => [input.name, ...keys.flatMap((key) => numbers(input[key]))]),
    ],
    height: 100 + Math.max(150, 36 * shown.length),
    grid: { left: 10, right: 14, top: 34, bottom: 66 },
    xAxis: xAxis("share of the variance", { min: 0, max: 1, splitNumber: 5 }),
    yAxis: yAxis(inputs.length > MOST_BARS ? `the ${MOST_BARS} inputs that matter most` : "", {
      type: "category",
      inverse: true,
      nameLocation: "start",
      data: shown.map((input) => input.name),
      splitLine: { show: false },
      axisTick: { show: false },
      axisLabel: {
        inside: true,
        interval: 0,
        hideOverlap: false,
        color: colour("ink"),
        verticalAlign: "bottom",
        padding: [0, 0, 8, 0],
        margin: 4,
        width: width - 30,
        overflow: "truncate",
      },
    }),
    ...(keys.length > 1 && { legend: legend() }),
    tooltip: tooltip(({ input }) => [
      input.name,
      ...keys.map(
        (key) =>
          `${kinds[key]} ${figure(input[key].estimate, 2)} (${figure(input[key].lower, 2)} to ${figure(input[key].upper, 2)})`,
      ),
    ]),
    series: [
      ...keys.map((key, k) => ({
        type: "bar",
        name: kinds[key],
        color: colour(k < keys.length - 1 ? "running" : "succeeded"),
        barGap: "-100%",
        barWidth: 12,
        data: shown.map((input) => ({ value: cut(input[key].estimate), input })),
      })),
      {
        ...strokes(
          shown.map((input, k) => [cut(input[keys[0]].lower), k, cut(input[keys[0]].upper), k]),
          colour("ink"),
        ),
        z: 3,
      },
    ],
  });
}

/** @param {number | null | undefined} success */
export function likelyFails(success) {
  return (success ?? 1) < 0.5;
}

/** The means, where they are not to be trusted. @param {Slice} slice */
export function doubtful({ mean, success, breaks }) {
  return mean.map((value, i) => (breaks[i] || likelyFails(success?.[i]) ? value : null));
}

/** @param {Input} input @param {number} position */
export function valueText(input, position) {
  return input.labels?.[position] ?? exact(position);
}

/** Where the inputs that a chart does not vary are. @param {Input[]} inputs @param {number[]} at @param {number[]} varied */
function others(inputs, at, varied) {
  const held = inputs.flatMap((input, k) => (varied.includes(k) ? [] : [`${input.name} = ${valueText(input, at[k])}`]));
  return held.length === 0
    ? ""
    : inputs.every((input, k) => varied.includes(k) || at[k] === input.median) && held.length > 4
      ? ", with the other inputs at their medians"
      : `, at ${held.join(", ")}`;
}

/** @param {Slices} data @param {Input[]} inputs @param {number} k @param {Quantity} output @returns {Drawing} */
export function sliceChart(data, inputs, k, output) {
  const input = inputs[k];
  const { x, mean, lower, upper } = data.slices[k];
  const ends = extent(data.slices.flatMap((slice) => [...slice.lower, ...slice.upper]));
  const red = doubtful(data.slices[k]);
  // Nothing lies between levels that have no order, so no line joins them.
  const dots = input.labels ? { showSymbol: true, showAllSymbol: true, symbolSize: 8, lineStyle: { width: 0 } } : {};
  return () => ({
    caption: `Predicted ${output.name} along ${input.name} with its 95% band${others(inputs, data.at, [k])}${red.some((value) => value !== null) ? ". Red is extrapolated" : ""}`,
    rows: () => [
      [input.name, "mean", "q025", "q975"],
      ...x.map((at, i) => [input.labels?.[at] ?? at, mean[i], lower[i], upper[i]]),
    ],
    xAxis: inputAxis(input),
    yAxis: yAxis(titled(output), { splitNumber: 3 }),
    tooltip: tooltip(
      (_, { dataIndex: i }) => [
        `${input.name} = ${valueText(input, x[i])}`,
        `${within(mean[i], upper[i] - lower[i])} (${within(lower[i], upper[i] - lower[i])} to ${within(upper[i], upper[i] - lower[i])})`,
      ],
      "axis",
    ),
    series: [
      input.labels
        ? strokes(
            x.map((at, i) => [at, lower[i], at, upper[i]]),
            colour("succeeded"),
          )
        : band(x, lower, upper),
      line(x, mean, colour("succeeded"), { markLine: rule({ xAxis: data.at[k] }), ...dots }),
      line(x, red, colour("failed"), { silent: true, tooltip: { show: false }, lineStyle: { width: 4 }, ...dots }),
      // Unseen, to give every chart the same scale.
      line([x[0], x[0]], ends, "transparent", { silent: true, tooltip: { show: false } }),
    ],
  });
}

/** @param {Surface} surface @param {Input[]} inputs @param {Quantity} output @param {"mean" | "sd"} key @returns {Drawing} */
export function surfaceChart(surface, inputs, output, key) {
  const [across, up] = surface.inputs.map((k) => inputs[k]);
  const [xEdges, yEdges] = [edges(surface.x, across.log), edges(surface.y, up.log)];
  const cells = surface[key].flatMap((value, i) => {
    const [column, row] = [i % surface.x.length, Math.floor(i / surface.x.length)];
    return surface.doubtful[i] ? [] : [{ value: [surface.x[column], surface.y[row], value], column, row }];
  });
  const values = cells.map((cell) => cell.value[2]);
  const show = figures(values);
  /** @param {number[]} ends @param {Input} input */
  const scale = (ends, { labels, log, integer }) => ({
    ...innerTicks(extent(ends), log),
    minInterval: integer || labels ? 1 : 0,
    ...(labels && {
      splitNumber: labels.length,
      maxInterval: 1,
      axisLabel: { formatter: (/** @type {number} */ tick) => labels[tick] ?? "" },
    }),
  });
  return (width) => ({
    caption: `${key === "sd" ? "Standard deviation of the predicted" : "Predicted"} ${output.name} over ${across.name} and ${up.name}${others(inputs, surface.at, surface.inputs)}${surface.doubtful.includes(true) ? ". Blank is where runs are likely to fail, or none was like it" : ""}`,
    rows: () => [
      [across.name, up.name, key],
      ...cells.map(({ value }) => [across.labels?.[value[0]] ?? value[0], up.labels?.[value[1]] ?? value[1], value[2]]),
    ],
    height: Math.max(340, Math.min(600, 0.65 * width)),
    grid: { left: 8, right: 24, top: 34, bottom: 66, containLabel: true },
    xAxis: xAxis(titled(across), scale(xEdges, across)),
    yAxis: yAxis(titled(up), scale(yEdges, up)),
    visualMap: colourBar(key === "sd" ? "sd" : titled(output), extent(values)),
    tooltip: tooltip(({ value }) => [
      `${across.name} = ${valueText(across, value[0])}`,
      `${up.name} = ${valueText(up, value[1])}`,
      `${key} ${show(value[2])}`,
    ]),
    series: [raster({ xEdges, yEdges, cells, ends: extent(values) })],
  });
}

/** @param {Distribution} data @param {Quantity} output @returns {Drawing} */
export function histogram({ edges: ends, shares, p10, p50, p90 }, output) {
  const show = figures(ends);
  return () => ({
    caption: `Distribution of ${output.name} under the inputs' distributions, with its 10th, 50th and 90th percentiles`,
    rows: () => [["from", "to", "share"], ...shares.map((share, i) => [ends[i], ends[i + 1], share])],
    xAxis: xAxis(titled(output), { ...innerTicks(extent(ends)), splitNumber: 4 }),
    yAxis: yAxis("share of runs", {
      scale: false,
      axisLabel: { formatter: (/** @type {number} */ tick) => percent(tick, 3) },
    }),
    tooltip: tooltip((_, { dataIndex }) => {
      const i = Math.min(dataIndex, shares.length - 1);
      return [`${show(ends[i])} to ${show(ends[i + 1])}: ${percent(shares[i])}`];
    }, "axis"),
    series: [
      line(ends, [...shares, shares[shares.length - 1]], colour("succeeded"), {
        step: "end",
        areaStyle: { opacity: 0.22 },
        markLine: { ...rule({}), data: [p10, p50, p90].map((at) => ({ xAxis: at })) },
      }),
    ],
  });
}
