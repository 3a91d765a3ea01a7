/** Values over a field's cells: a grid, scattered points, or a curve. */

import { exact, extent, figure, figures } from "./format.js";
import { band, colourBar, edges, innerTicks, legend, line, raster, tooltip, xAxis, yAxis } from "./marks.js";
import { colour } from "./palette.js";

/** @import { Drawn } from "./types.js" */
/**
 * `x` and `y` have a value for each cell; on a grid, for each column and row, which `columns` and `rows` index.
 * `stretch` is how much longer a unit of y is than one of x, if they are lengths.
 * @typedef {{kind: "grid" | "points" | "curve", x_name: string, x: number[], y_name: string, y: number[], columns: number[], rows: number[], names: string[] | null, stretch: number | null, downward: boolean}} Layout
 * @typedef {{caption: string, name: string, values: (number | null)[], ends: [number, number]}} Layer
 */

/** @param {Layout} layout @param {Layer} layer @param {number} width @returns {Drawn} */
export function map(layout, { caption, name, values, ends }, width) {
  if (layout.kind === "curve")
    return curves(layout, caption, name, [[name, values]], ends[0] === 0 && ends[1] === 1 ? { min: 0, max: 1 } : {});
  const grid = layout.kind === "grid";
  const cells = values.flatMap((value, i) => {
    const [column, row] = grid ? [layout.columns[i], layout.rows[i]] : [i, i];
    return value === null ? [] : [{ value: [layout.x[column], layout.y[row], value], column, row }];
  });
  const [x, y] = [layout.x, layout.y].map((centres) => (grid ? edges(centres, false) : padded(centres)));
  const [across, up] = [extent(x), extent(y)];
  const shape = layout.stretch ? (layout.stretch * (up[1] - up[0])) / (across[1] - across[0]) : 0.6;
  const [left, tallest] = [
    Math.min(90, 22 + 7 * figure(Math.round(up[1]), 12).length + 14),
    Math.min(640, Math.max(340, 0.7 * width)),
  ];
  // A strip that is far longer than it is wide would vanish if it were kept in proportion.
  const ratio = Math.max(0.1, Math.min(5, shape));
  const wide = Math.min(width - left - 20, tallest / ratio);
  const show = figures(values);
  const points = {
    type: "scatter",
    symbolSize: Math.max(3, Math.min(16, wide / 1.3 / Math.sqrt(values.length))),
    itemStyle: { opacity: 1 },
    progressive: 0,
    data: cells,
  };
  return {
    caption,
    rows: () => [[layout.x_name, layout.y_name, name], ...cells.map((cell) => cell.value)],
    height: wide * ratio + 120,
    grid: { left: left + (width - left - 20 - wide) / 2, top: 34, width: wide, height: wide * ratio },
    xAxis: xAxis(layout.x_name, innerTicks(across)),
    yAxis: yAxis(layout.y_name, {
      ...innerTicks(up),
      inverse: layout.downward,
      nameLocation: layout.downward ? "start" : "end",
    }),
    visualMap: colourBar(name, ends),
    tooltip: tooltip(({ value }) => [
      `${layout.x_name} ${exact(value[0])}, ${layout.y_name} ${exact(value[1])}`,
      `${name} ${show(value[2])}`,
    ]),
    series: [grid ? raster({ xEdges: x, yEdges: y, cells, ends }) : points],
  };
}

/** @param {number[]} values */
function padded(values) {
  const [low, high] = extent(values);
  return [low - 0.03 * (high - low), high + 0.03 * (high - low)];
}

/**
 * The first column is the line. Two more are the ends of a band.
 * @param {Layout} layout @param {string} caption @param {string} name @param {[string, (number | null)[]][]} columns @param {Record<string, number>} scale @returns {Drawn}
 */
export function curves(layout, caption, name, columns, scale = {}) {
  const order = layout.x.map((_, i) => i).sort((a, b) => layout.x[a] - layout.x[b]);
  const x = order.map((i) => layout.x[i]);
  const values = columns.map((column) => order.map((i) => column[1][i]));
  const show = figures(values.flat());
  const banded = columns.length > 1;
  return {
    caption,
    rows: () => [
      [layout.x_name, ...columns.map((column) => column[0])],
      ...x.map((at, i) => [at, ...values.map((own) => own[i])]),
    ],
    xAxis: xAxis(layout.x_name, { min: "dataMin", max: "dataMax", minInterval: x.every(Number.isInteger) ? 1 : 0 }),
    yAxis: yAxis(name, scale),
    ...(banded && { legend: legend() }),
    tooltip: tooltip(
      (_, { dataIndex: i }) => [
        `${layout.x_name} ${exact(x[i])}${layout.names ? ` (${layout.names[order[i]]})` : ""}`,
        ...columns.map((column, k) => `${column[0]} ${show(values[k][i])}`),
      ],
      "axis",
    ),
    series: [
      ...(banded
        ? [band(x, values[1], values[2], `${columns[1][0].replace(" percentile", "")} to ${columns[2][0]}`)]
        : []),
      line(x, values[0], colour("succeeded"), { name: columns[0][0], showSymbol: x.length < 20 }),
    ],
  };
}
