/** The charts of a calibration. */

import { agreement } from "./agreement.js";
import { density } from "./density.js";
import { percent, titled, within } from "./format.js";
import { band, legend, line, tooltip, xAxis, yAxis } from "./marks.js";
import { colour } from "./palette.js";

/** @import { Densities } from "./density.js" */
/** @import { Estimate } from "./draws.js" */
/** @import { Drawing, Drawn, Figures, Quantity, Study } from "./types.js" */
/** @typedef {{estimate: Estimate, densities: Densities | null, shares: {label: string, share: number}[] | null, draws: number[]}} Marginal */
/** @typedef {{label: string, curve: number, x: number, observed: number, mean: number, lower: number, upper: number}} Point */
/** @typedef {{output: string, along: string | null, points: Point[]}} Series */
/** @typedef {{marginals: Marginal[], notes: string[], series: Series[]}} Calibration */

/** The pairs of more parameters would be too many charts; the most correlated are shown. */
const MOST_PAIRS = 15;

/** @param {Study} study @param {Calibration} data @returns {Figures} */
export function goalFigures(study, data) {
  return [...marginalFigures(study, data), ...pairFigures(study, data), ...fitFigures(study, data)];
}

/** @param {Study} study @param {string} name @returns {Quantity} */
export function quantity(study, name) {
  return [...study.inputs, ...study.outputs, ...study.fields].find((own) => own.name === name) ?? { name, unit: "" };
}

/** Those that are no categories. @param {Study} study @param {Calibration} data */
export function ordered(study, { marginals }) {
  return marginals.filter((marginal) => !study.inputs.find((input) => input.name === marginal.estimate.name)?.labels);
}

/** @param {Study} study @param {Calibration} data @returns {Figures} */
export function marginalFigures(study, { marginals }) {
  return marginals.map((marginal) => {
    const title = titled(quantity(study, marginal.estimate.name));
    return [
      marginal.estimate.name,
      marginal.densities ? density(marginal.densities, title) : () => shares(marginal, title),
    ];
  });
}

/** @param {Study} study @param {Calibration} data @returns {Figures} */
export function pairFigures(study, data) {
  const all = ordered(study, data);
  return all
    .flatMap((y, j) => all.slice(0, j).map((x) => ({ x, y, strength: Math.abs(correlation(x, y)) || 0 })))
    .sort((a, b) => b.strength - a.strength)
    .slice(0, MOST_PAIRS)
    .map(({ x, y }) => {
      const [across, up] = [x.estimate.name, y.estimate.name];
      const draws = x.draws.map((value, i) => [value, y.draws[i]]);
      /** @type {Drawing} */
      const drawing = () => ({
        caption: `Draws of ${across} and ${up} from the posterior`,
        rows: () => [[across, up], ...draws],
        xAxis: xAxis(titled(quantity(study, across)), { splitNumber: 3 }),
        yAxis: yAxis(titled(quantity(study, up)), { splitNumber: 3 }),
        series: [
          {
            type: "scatter",
            silent: true,
            progressive: 0,
            symbolSize: 4,
            color: colour("succeeded"),
            itemStyle: { opacity: 0.4 },
            data: draws,
          },
        ],
      });
      return [`${across} and ${up}`, drawing];
    });
}

/** @param {Study} study @param {Calibration} data @returns {Figures} */
export function fitFigures(study, { series }) {
  return series.map(({ output, along, points }) => {
    const caption = `The measurements of ${output}, with the 95% band that the posterior predicts`;
    return [
      `fit ${output}`,
      () =>
        along === null
          ? agreement(points, quantity(study, output), "measured", caption)
          : curve(points, titled(quantity(study, along)), titled(quantity(study, output)), caption),
    ];
  });
}

/** @param {Marginal} x @param {Marginal} y */
function correlation(x, y) {
  const products = x.draws.reduce(
    (sum, value, i) => sum + (value - x.estimate.mean) * (y.draws[i] - y.estimate.mean),
    0,
  );
  return products / x.draws.length / (x.estimate.sd * y.estimate.sd);
}

/** @param {Marginal} marginal @param {string} name @returns {Drawn} */
function shares(marginal, name) {
  const levels = marginal.shares ?? [];
  return {
    caption: `Posterior probability of each level of ${name}`,
    rows: () => [[name, "probability"], ...levels.map((level) => [level.label, level.share])],
    xAxis: xAxis(name, { type: "category", data: levels.map((level) => level.label) }),
    yAxis: yAxis("posterior probability", { scale: false, splitNumber: 2 }),
    tooltip: tooltip((share, item) => [`${item.name}: ${percent(share)}`]),
    series: [{ type: "bar", color: colour("succeeded"), data: levels.map((level) => level.share) }],
  };
}

/** @param {Point[]} points @param {string} along @param {string} name @param {string} caption @returns {Drawn} */
function curve(points, along, name, caption) {
  /** @param {Point} point */
  const isInside = (point) => point.lower <= point.observed && point.observed <= point.upper;
  const curves = [...new Set(points.map((point) => point.curve))].map((index) =>
    points.filter((point) => point.curve === index),
  );
  return {
    caption,
    rows: () => [
      ["point", along, "measured", "mean", "q025", "q975"],
      ...points.map((own) => [own.label, own.x, own.observed, own.mean, own.lower, own.upper]),
    ],
    xAxis: xAxis(along),
    yAxis: yAxis(name),
    legend: legend({ data: ["measured", "outside its band"] }),
    tooltip: tooltip((/** @type {{point: Point}} */ { point: { label, observed, lower, upper } }) => [
      label,
      `measured ${within(observed, (upper - lower) / 4)}`,
      `predicted ${within(lower, (upper - lower) / 4)} to ${within(upper, (upper - lower) / 4)}`,
    ]),
    series: [
      ...curves.flatMap((own) => {
        const x = own.map((point) => point.x);
        return [
          band(
            x,
            own.map((point) => point.lower),
            own.map((point) => point.upper),
          ),
          line(
            x,
            own.map((point) => point.mean),
            colour("succeeded"),
            { silent: true, lineStyle: { width: 1 } },
          ),
        ];
      }),
      ...[true, false].map((inside) => ({
        type: "scatter",
        name: inside ? "measured" : "outside its band",
        color: colour(inside ? "ink" : "failed"),
        symbol: inside ? "circle" : "triangle",
        symbolSize: inside ? 4 : 8,
        data: points
          .filter((point) => isInside(point) === inside)
          .map((point) => ({ value: [point.x, point.observed], point })),
      })),
    ],
  };
}
