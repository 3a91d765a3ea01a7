/** The parts that charts share: axes, tips, bands, bars and colour bars. */

import { exact, titled, within, wrapped } from "./format.js";
import { colour, VIRIDIS } from "./palette.js";

/** @import { Input, Raster } from "./types.js" */

/** @param {string} name @param {Record<string, any>} more */
export function xAxis(name, more = {}) {
  return {
    type: "value",
    scale: true,
    name,
    nameLocation: "middle",
    nameGap: 26,
    splitNumber: 4,
    nameTextStyle: { color: colour("ink") },
    axisLine: { show: true, onZero: false, lineStyle: { color: colour("cancelled") } },
    splitLine: { lineStyle: { color: colour("rule") } },
    ...more,
    axisLabel: {
      color: colour("soft"),
      hideOverlap: true,
      formatter: (/** @type {any} */ tick) => (typeof tick === "number" ? exact(tick) : tick),
      ...more.axisLabel,
    },
  };
}

/** Its name is above it, where long labels cannot reach. @param {string} name @param {Record<string, any>} more */
export function yAxis(name, more = {}) {
  return xAxis(name, {
    nameLocation: "end",
    nameGap: 14,
    nameTextStyle: { color: colour("ink"), align: "left" },
    ...more,
  });
}

/** For an axis over an input's range. @param {Input} input */
export function range({ log, lower, upper, labels }) {
  // Left to itself, ECharts drops every other label as soon as one is long.
  const axisLabel =
    labels && labels.length <= 8
      ? {
          interval: 0,
          hideOverlap: false,
          formatter: (/** @type {string} */ label) =>
            wrapped(label, Math.max(6, Math.floor(36 / labels.length))).join("\n"),
        }
      : {};
  if (labels) return { type: "category", data: labels, axisLabel };
  // The ends of a range that was found from runs have more digits than an axis has room for.
  const ragged = [lower, upper].map(
    (end) => exact(end) !== within(end, Math.min(log ? end : Infinity, upper - lower) / 10),
  );
  return {
    type: log ? "log" : "value",
    min: lower,
    max: upper,
    axisLabel: {
      formatter: (/** @type {number} */ tick) =>
        (tick === lower && ragged[0]) || (tick === upper && ragged[1]) ? within(tick, upper - lower) : exact(tick),
    },
  };
}

/** @param {Input} input */
export function inputAxis(input) {
  return xAxis(titled(input), range(input));
}

/** @param {Record<string, any>} more */
export function legend(more = {}) {
  return {
    bottom: 0,
    selectedMode: false,
    itemWidth: 14,
    itemGap: 22,
    itemHeight: 10,
    textStyle: { color: colour("soft") },
    ...more,
  };
}

/** @param {number[]} x @param {(number | null)[]} y @param {string} color @param {Record<string, any>} more */
export function line(x, y, color, more = {}) {
  return { type: "line", showSymbol: false, color, data: x.map((at, i) => [at, y[i]]), ...more };
}

/** A dashed line across the chart. @param {Record<string, number>} at */
export function rule(at) {
  return {
    silent: true,
    precision: -1,
    symbol: "none",
    label: { show: false },
    lineStyle: { color: colour("soft") },
    data: [at],
  };
}

/** @param {number[]} x @param {(number | null)[]} lower @param {(number | null)[]} upper */
export function band(x, lower, upper, name = "") {
  const rows = x.map((at, i) => [at, lower[i], upper[i]]).filter((row) => !row.includes(null));
  const outline = [...rows.map((row) => [row[0], row[1]]), ...rows.map((row) => [row[0], row[2]]).reverse()];
  const style = { fill: colour("succeeded"), opacity: 0.22 };
  return {
    type: "custom",
    name,
    silent: true,
    tooltip: { show: false },
    clip: true,
    data: rows,
    encode: { x: 0, y: [1, 2] },
    itemStyle: { color: style.fill, opacity: style.opacity },
    renderItem: (/** @type {any} */ item, /** @type {any} */ api) =>
      item.dataIndexInside === 0
        ? { type: "polygon", shape: { points: outline.map((point) => api.coord(point)) }, style }
        : null,
  };
}

/** Strokes between two points each: rows of x₁, y₁, x₂, y₂. @param {(number | null)[][]} rows @param {string} color */
export function strokes(rows, color) {
  return {
    type: "custom",
    silent: true,
    tooltip: { show: false },
    clip: true,
    data: rows,
    encode: { x: [0, 2], y: [1, 3] },
    renderItem: (/** @type {any} */ _, /** @type {any} */ api) => {
      const [x1, y1] = api.coord([api.value(0), api.value(1)]);
      const [x2, y2] = api.coord([api.value(2), api.value(3)]);
      return { type: "line", shape: { x1, y1, x2, y2 }, style: { stroke: color, lineWidth: 1.2 } };
    },
  };
}

/** Along the chart's foot, for the third value of each datum. @param {string} name @param {[number, number]} extent @param {Record<string, any>} more */
export function colourBar(name, [min, max], more = {}) {
  return {
    type: "continuous",
    min,
    max: max > min ? max : min + 1,
    dimension: 2,
    seriesIndex: 0,
    orient: "horizontal",
    left: "center",
    bottom: 0,
    itemWidth: 12,
    itemHeight: 110,
    precision: 20,
    hoverLink: false,
    inRange: { color: VIRIDIS },
    textStyle: { color: colour("soft") },
    text: [within(max, (max - min) / 10), `${name.length > 16 ? "" : name}   ${within(min, (max - min) / 10)}`],
    ...more,
  };
}

/** In place of a colour bar, where the third value is the index of a label. @param {string[]} labels */
export function colourKey(labels) {
  return {
    type: "piecewise",
    // More would not fit on one line; each point's tooltip has its label.
    show: labels.length <= 6,
    pieces: labels.map((label, value) => ({ value, label })),
    dimension: 2,
    seriesIndex: 0,
    orient: "horizontal",
    left: "center",
    bottom: 0,
    selectedMode: false,
    hoverLink: false,
    inRange: { color: VIRIDIS },
    textStyle: { color: colour("soft") },
  };
}

/** With the trigger "axis", it is of the datum nearest the pointer. @param {(datum: any, item: any) => string[]} lines */
export function tooltip(lines, trigger = "item") {
  return { trigger, lines };
}

/** For an axis between these ends, which are no round numbers. Only a log axis labels them, as it may have no other tick. @param {[number, number]} ends */
export function innerTicks([min, max], log = false) {
  if (log)
    return {
      type: "log",
      min,
      max,
      splitLine: { show: false },
      axisLabel: { formatter: (/** @type {number} */ tick) => within(tick, Math.min(tick, max - min)) },
    };
  return {
    min,
    max,
    splitLine: { show: false },
    axisLabel: {
      showMinLabel: false,
      showMaxLabel: false,
      formatter: (/** @type {number} */ tick) =>
        Math.min(tick - min, max - tick) > 1e-6 * (max - min) ? exact(tick) : "",
    },
  };
}

/** Where the cells about these rising centres begin and end. @param {number[]} centres @param {boolean} log */
export function edges(centres, log) {
  const along = log ? centres.map(Math.log) : centres;
  const last = along.length - 1;
  const inner = along.slice(1).map((centre, i) => (centre + along[i]) / 2);
  const ends =
    last === 0
      ? [along[0] - 0.5, along[0] + 0.5]
      : [2 * along[0] - inner[0], ...inner, 2 * along[last] - inner[last - 1]];
  return log ? ends.map(Math.exp) : ends;
}

/** It must be a chart's first series, with a colour bar of the same ends. @param {Raster} cells */
export function raster(cells) {
  return {
    type: "custom",
    raster: () => cells, // ECharts would copy an object.
    progressive: 0,
    encode: { x: 0, y: 1 },
    data: cells.cells,
    renderItem: (/** @type {any} */ item, /** @type {any} */ api) => {
      const { column, row } = cells.cells[item.dataIndex];
      const from = api.coord([cells.xEdges[column], cells.yEdges[row]]);
      const to = api.coord([cells.xEdges[column + 1], cells.yEdges[row + 1]]);
      // Whole pixels leave no seams.
      const [x, y] = [Math.round(from[0]), Math.round(from[1])];
      const shape = { x, y, width: Math.round(to[0]) - x, height: Math.round(to[1]) - y };
      return { type: "rect", shape, style: { fill: api.visual("color") } };
    },
  };
}
