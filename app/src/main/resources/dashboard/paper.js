/** A chart as a file: SVG on white under its title, or its data as CSV. It needs no browser. */

import { wrapped } from "./format.js";
import { colour, usePalette, VIRIDIS } from "./palette.js";

/** @import { Drawing, Raster } from "./types.js" */

const WIDTH = 900;
const MARGIN = 20;
const TITLE_LINE = 22;
const SHADES = 128;

/** What ECharts is given for a drawing. @param {Record<string, any>} drawn */
export function option(drawn) {
  return {
    animation: false,
    textStyle: { color: colour("soft"), fontFamily: "system-ui, sans-serif" },
    grid: { left: 8, right: 24, top: 34, bottom: drawn.legend ? 54 : 30, containLabel: true },
    ...drawn,
  };
}

/** @param {Drawing} drawing @param {string} basis what it rests on */
export function svg(drawing, basis) {
  const before = usePalette("light");
  try {
    const drawn = drawing(WIDTH);
    const height = Math.round(drawn.height ?? 480);
    const chart = echarts.init(null, null, { renderer: "svg", ssr: true, width: WIDTH, height });
    /** @type {Raster | undefined} */
    const raster = drawn.series[0]?.raster?.();
    const series = drawn.series.map((/** @type {any} */ own) => (own.raster ? { ...own, data: [] } : own));
    chart.setOption(option({ ...drawn, height: undefined, tooltip: undefined, series }), true);
    const body =
      (raster ? rasterPaths(raster, chart) : "") + markup(chart.getZr().painter.renderToVNode({ animation: false }));
    chart.dispose();
    const lines = wrapped(drawn.caption, 95);
    const top = MARGIN + TITLE_LINE * (lines.length + 1);
    const [whole, tall] = [WIDTH + 2 * MARGIN, top + height + MARGIN];
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${whole}" height="${tall}" viewBox="0 0 ${whole} ${tall}" font-family="sans-serif">`,
      `<title>${escaped(drawn.caption)}</title><rect width="100%" height="100%" fill="#fff"/>`,
      ...lines.map(
        (line, k) =>
          `<text x="${MARGIN}" y="${MARGIN + 14 + TITLE_LINE * k}" font-size="16" font-weight="bold" fill="${colour("ink")}">${escaped(line)}</text>`,
      ),
      `<text x="${MARGIN}" y="${top - 10}" font-size="12" fill="${colour("soft")}">${escaped(basis)}</text>`,
      `<g transform="translate(${MARGIN} ${top})">${body}</g></svg>\n`,
    ].join("\n");
  } finally {
    usePalette(before);
  }
}

/** A path for each shade. A shape for each cell would take ECharts many seconds, and megabytes. @param {Raster} raster @param {ECharts} chart */
function rasterPaths({ xEdges, yEdges, cells, ends }, chart) {
  const x = xEdges.map((edge) => chart.convertToPixel({ xAxisIndex: 0 }, edge).toFixed(1));
  const y = yEdges.map((edge) => chart.convertToPixel({ yAxisIndex: 0 }, edge).toFixed(1));
  /** @type {string[][]} */
  const paths = Array.from({ length: SHADES + 1 }, () => []);
  for (const cell of cells) {
    const share = Math.max(0, Math.min(1, (cell.value[2] - ends[0]) / (ends[1] - ends[0]) || 0));
    paths[Math.round(SHADES * share)].push(
      `M${x[cell.column]} ${y[cell.row]}H${x[cell.column + 1]}V${y[cell.row + 1]}H${x[cell.column]}z`,
    );
  }

  return paths
    .map((path, k) => {
      const shade = echarts.color.lerp(k / SHADES, VIRIDIS).replace(/^rgba(.*),1\)$/, "rgb$1)");
      return path.length === 0 ? "" : `<path fill="${shade}" shape-rendering="crispEdges" d="${path.join("")}"/>\n`;
    })
    .join("");
}

/** ECharts' own writer would leave a < in a name as it is. @param {SvgNode} node @returns {string} */
function markup({ tag, attrs, text, children }) {
  const attributes = Object.entries(attrs).map((pair) => ` ${pair[0]}="${escaped(pair[1])}"`);
  return `<${tag}${attributes.join("")}>${escaped(text ?? "")}${(children ?? []).map(markup).join("")}</${tag}>\n`;
}

/** XML has no way to spell most control characters. @param {unknown} text */
function escaped(text) {
  return String(text).replace(/[<>&"]|[^ -\ufffd]/g, (sign) =>
    sign < " " || sign > "\ufffd" ? " " : `&#${sign.charCodeAt(0)};`,
  );
}

/** An apostrophe keeps a spreadsheet from taking a text for a formula. @param {Drawing} drawing */
export function csv(drawing) {
  /** @param {unknown} cell */
  const spelt = (cell) =>
    typeof cell === "string"
      ? `"${cell.replace(/^(?=\s*[-=+@])/, "'").replace(/"/g, '""')}"`
      : cell === null || cell === undefined || Number.isNaN(cell)
        ? ""
        : String(cell);
  return drawing(WIDTH)
    .rows()
    .map((row) => `${row.map(spelt).join(",")}\n`)
    .join("");
}

/** For a file, without its ending. @param {string} text */
export function fileName(text) {
  return text
    .toLowerCase()
    .replace(/²/g, "2")
    .replace(/[^a-z0-9_\u00c0-\ud7ff]+/g, "-")
    .slice(0, 70)
    .replace(/^-|-$/g, "");
}

/** Says how many runs a view's data rest on. @param {{runs_used?: number}} data */
export function basisOf(data) {
  return data.runs_used === undefined ? "" : `From ${data.runs_used} ${data.runs_used === 1 ? "run" : "runs"}.`;
}
