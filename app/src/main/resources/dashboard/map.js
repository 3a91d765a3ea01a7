/** Values over a field's cells: a grid, scattered points, or a curve. */

import { figure } from "./format.js";
import { colourBar, line, tooltip, xAxis, yAxis } from "./marks.js";
import { colour } from "./theme.js";

/** @typedef {{kind: "grid" | "points" | "curve", x_name: string, x: number[], y_name: string, y: number[]}} Layout */

/** @param {Layout} layout @param {(number | null)[]} values @param {string} name @param {[number, number]} ends @param {number} width */
export function map(layout, values, name, ends, width) {
  if (layout.kind === "curve")
    return curves(
      layout,
      name,
      [line(layout.x, values, colour("succeeded"))],
      ends[0] === 0 && ends[1] === 1 ? { min: 0, max: 1 } : {},
    );
  const { x, y } = layout;
  const grid = layout.kind === "grid";
  /** @param {number[]} data */
  const categories = (data) => ({
    type: "category",
    data,
    splitLine: { show: false },
    axisTick: { show: false },
    axisLabel: { interval: Math.ceil(data.length / 6) - 1 },
  });
  const cells = values
    .map((value, i) => (grid ? [i % x.length, Math.floor(i / x.length), value] : [x[i], y[i], value]))
    .filter((cell) => cell[2] !== null);
  return {
    height: 110 + (grid ? Math.max(120, Math.min(340, ((width - 50) * y.length) / x.length)) : 230),
    grid: { left: 8, right: 14, top: 34, bottom: 56, containLabel: true },
    xAxis: xAxis(layout.x_name, grid ? categories(x) : {}),
    yAxis: yAxis(layout.y_name, grid ? { ...categories(y), inverse: true, nameLocation: "start" } : {}),
    visualMap: colourBar(name, ends),
    tooltip: tooltip(([i, j, value]) => [
      `${layout.x_name} ${grid ? x[i] : figure(i)}, ${layout.y_name} ${grid ? y[j] : figure(j)}`,
      `${name} ${figure(value)}`,
    ]),
    series: [
      {
        type: grid ? "heatmap" : "scatter",
        symbol: "rect",
        symbolSize: Math.max(3, Math.min(14, 230 / Math.sqrt(values.length))),
        itemStyle: { opacity: 1 },
        progressive: 0,
        data: cells,
      },
    ],
  };
}

/** @param {Layout} layout @param {string} name @param {object[]} series @param {Record<string, number>} scale */
export function curves(layout, name, series, scale = {}) {
  return {
    height: 300,
    xAxis: xAxis(layout.x_name, {
      min: "dataMin",
      max: "dataMax",
      axisLabel: { formatter: (/** @type {number} */ tick) => figure(tick, 6) },
    }),
    yAxis: yAxis(name, scale),
    series,
  };
}
