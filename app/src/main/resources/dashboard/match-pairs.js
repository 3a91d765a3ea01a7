/** The matrix of input pairs: least implausibility above the diagonal, and depth below. */

import { extent, figure, figures, percent, titled, within, wrapped } from "./format.js";
import { colourBar, tooltip, xAxis } from "./marks.js";
import { colour } from "./palette.js";

/** @import { Drawn, Input } from "./types.js" */
/** @typedef {{x: number, y: number, least: (number | null)[][], depth: number[][]}} Pair */
/** @typedef {{cutoff: number, fraction: number, pairs: Pair[], inputs: {centres: number[], shares: number[], lower: number | null, upper: number | null, labels: string[] | null}[]}} Space */

/** Blue below the cutoff and orange above, with a pale seam at it. */
const IMPLAUSIBILITY = ["#053061", "#2166ac", "#92c5de", "#f7f7f7", "#fee0b6", "#fdb863", "#e08214"];
const GAP = 6;
const MARGIN = { left: 110, bottom: 150 };

/** @param {Space} space @param {Input[]} inputs @param {number} width @returns {Drawn} */
export function matrix(space, inputs, width) {
  const shown =
    space.pairs.length > 0 ? [...new Set(space.pairs.flatMap((pair) => [pair.x, pair.y]))].sort((a, b) => a - b) : [0];
  const side = Math.min(220, Math.floor((width - MARGIN.left) / shown.length));
  const left = MARGIN.left + Math.max(0, (width - 2 * MARGIN.left - side * shown.length) / 2);
  const panels = shown.flatMap((y, row) => shown.map((x, column) => ({ x, y, row, column })));
  const scale = implausibilityScale(space);
  const deepest = extent(space.pairs.flatMap((pair) => pair.depth.flat()))[1] || 1;

  /** @param {number} k */
  const name = (k) => wrapped(titled(inputs[k]), Math.max(8, Math.floor(side / 6.5))).join("\n");
  /** @param {number} k @param {number} gridIndex @param {boolean} labelled @param {number} nameGap */
  const axis = (k, gridIndex, labelled, nameGap) => {
    const { centres } = space.inputs[k];
    const ticks = side > 130 ? [1, 7, 13] : [2, 12];
    /** @param {number} bin */
    const interval = (bin) => ticks.includes(bin);
    return xAxis(labelled ? name(k) : "", {
      type: "category",
      gridIndex,
      nameGap,
      nameTextStyle: { color: colour("ink"), fontSize: 11, lineHeight: 13 },
      splitLine: { show: false },
      axisLine: { show: false },
      data: centres.map(
        (centre) =>
          inputs[k].labels?.[centre] ??
          within(centre, Math.min(inputs[k].log ? centre : Infinity, inputs[k].upper - inputs[k].lower) / 2),
      ),
      axisTick: { show: labelled, alignWithLabel: true, interval },
      axisLabel: { show: labelled, interval, fontSize: 10 },
    });
  };
  /** @param {number} k @param {number} bin */
  const centreOf = (k, bin) => inputs[k].labels?.[space.inputs[k].centres[bin]] ?? space.inputs[k].centres[bin];
  /** @param {(panel: {x: number, y: number}) => boolean} wanted */
  const indices = (wanted) => panels.flatMap((panel, i) => (wanted(panel) ? [i] : []));

  return {
    caption:
      "What is not ruled out. Above the diagonal, the least implausibility; below it, the share of the other inputs' box that is left",
    rows: () => [
      ["input_x", "input_y", "x", "y", "least_implausibility", "depth"],
      ...space.pairs.flatMap((pair) =>
        pair.depth.flatMap((row, j) =>
          row.map((depth, i) => [
            inputs[pair.x].name,
            inputs[pair.y].name,
            centreOf(pair.x, i),
            centreOf(pair.y, j),
            pair.least[j][i],
            depth,
          ]),
        ),
      ),
    ],
    height: side * shown.length + MARGIN.bottom,
    grid: panels.map(({ row, column }) => ({
      show: true,
      borderColor: colour("rule"),
      backgroundColor: colour("page"),
      left: left + column * side,
      top: GAP + row * side,
      width: side - GAP,
      height: side - GAP,
    })),
    xAxis: panels.map(({ x, row }, i) => axis(x, i, row === shown.length - 1, 24)),
    yAxis: panels.map(({ x, y, column }, i) =>
      x === y
        ? xAxis(column === 0 ? name(y) : "", {
            gridIndex: i,
            scale: false,
            nameGap: 56,
            nameTextStyle: { color: colour("ink"), fontSize: 11, lineHeight: 13 },
            axisLabel: { show: false },
            axisLine: { show: false },
            splitLine: { show: false },
          })
        : axis(y, i, column === 0, 56),
    ),
    visualMap:
      shown.length < 2
        ? []
        : [
            colourBar("implausibility", scale.ends, {
              seriesIndex: indices(({ x, y }) => x > y),
              inRange: { color: scale.colours },
              bottom: 26,
              itemHeight: 110,
              text: [
                `≥ ${figure(scale.ends[1], 3)}`,
                `implausibility (cutoff ${figure(space.cutoff)})   ${figure(scale.ends[0], 3)}`,
              ],
            }),
            colourBar("depth", [0, deepest], {
              seriesIndex: indices(({ x, y }) => x < y),
              itemHeight: 110,
              text: [percent(deepest), "depth (blank: ruled out)   0"],
            }),
          ],
    tooltip: tooltip((datum, { seriesIndex }) => {
      const { x, y } = panels[seriesIndex];
      /** @param {number} k @param {number} bin */
      const at = (k, bin) => {
        const { labels } = inputs[k];
        const centre = space.inputs[k].centres[bin];
        return labels
          ? `${inputs[k].name} = ${labels[centre]}`
          : `${inputs[k].name} ≈ ${figures(space.inputs[k].centres)(centre)}`;
      };
      return x === y
        ? [at(x, datum[0]), `${percent(datum[1])} of what is left`]
        : [
            at(x, datum[0]),
            at(y, datum[1]),
            x > y ? `least implausibility ${figure(datum[2], 3)}` : `depth ${percent(datum[2])}`,
          ];
    }),
    series: panels.map(({ x, y }, i) => ({ xAxisIndex: i, yAxisIndex: i, progressive: 0, ...panel(space, x, y) })),
  };
}

/** Where nothing is left, the oranges alone span the least that was found. @param {Space} space @returns {{ends: [number, number], colours: string[]}} */
function implausibilityScale({ fraction, cutoff, pairs }) {
  const [least] = extent(pairs.flatMap((pair) => pair.least.flat()));
  return fraction === 0 && least > cutoff
    ? { ends: [least, 3 * least], colours: IMPLAUSIBILITY.slice(3) }
    : { ends: [0, 2 * cutoff], colours: IMPLAUSIBILITY };
}

/** @param {Space} space @param {number} x @param {number} y */
function panel(space, x, y) {
  if (x === y)
    return {
      type: "bar",
      barCategoryGap: "8%",
      color: colour("cancelled"),
      data: space.inputs[x].shares.map((share, bin) => [bin, share]),
    };
  const pair = space.pairs.find((own) => own.x === Math.min(x, y) && own.y === Math.max(x, y));
  // A pair's table has its first input across, as the panels below the diagonal do.
  const cells =
    x < y
      ? pair?.depth.flatMap((row, j) => row.flatMap((depth, i) => (depth > 0 ? [[i, j, depth]] : [])))
      : pair?.least.flatMap((row, i) => row.flatMap((least, j) => (least === null ? [] : [[i, j, least]])));
  return { type: "heatmap", data: cells };
}
