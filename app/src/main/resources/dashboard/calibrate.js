/** A calibration: priors beside posteriors, pairs of parameters, and the band over the measurements. */

import { agreement } from "./agreement.js";
import { Chart } from "./chart.js";
import { card, choice, fill, h, wide } from "./dom.js";
import { density, estimateTable } from "./draws.js";
import { percent, titled, within } from "./format.js";
import { band, legend, line, tooltip, xAxis, yAxis } from "./marks.js";
import { load } from "./source.js";
import { colour } from "./theme.js";

/** @import { Densities, Estimate } from "./draws.js" */
/** @import { Quantity, Study, View } from "./types.js" */
/** @typedef {{estimate: Estimate, densities: Densities | null, shares: {label: string, share: number}[] | null, draws: number[]}} Marginal */
/** @typedef {{label: string, curve: number, x: number, observed: number, mean: number, lower: number, upper: number}} Point */
/** @typedef {{output: string, along: string | null, points: Point[]}} Series */
/** @typedef {{marginals: Marginal[], notes: string[], series: Series[]}} Calibration */

/** The pairs of more parameters would be too many charts; the most correlated are shown. */
const MOST_PAIRS = 15;

/** @param {Study} study @returns {View} */
export function goalView(study) {
  const notice = h("p", { class: "caution wide" });
  const [densities, pairs] = [h("div", { class: "multiples" }), h("div", { class: "multiples" })];
  const [estimates, chooser] = [h("div"), h("div", { class: "row" })];
  const pairsCard = wide(
    card(
      "Pairs",
      "Joint draws, the most correlated first. A thin cloud means that only a combination is known.",
      pairs,
    ),
  );
  const fit = new Chart("The posterior's band over the measurements");
  /** @type {{densities: Chart[], pairs: Chart[]}} */
  const charts = { densities: [], pairs: [] };
  /** @type {ReturnType<typeof choice> | undefined} */
  let output;

  /** @param {string} name @returns {Quantity} */
  const quantity = (name) =>
    [...study.inputs, ...study.outputs, ...study.fields].find((own) => own.name === name) ?? { name, unit: "" };
  /** @param {Marginal} marginal */
  const title = (marginal) => titled(quantity(marginal.estimate.name));
  /** @param {Marginal} marginal */
  const isOrdered = (marginal) => !study.inputs.find((input) => input.name === marginal.estimate.name)?.labels;
  /** @param {Chart[]} list @param {HTMLElement} parent @param {number} index @param {string} label */
  const chartAt = (list, parent, index, label) => {
    if (index === list.length) {
      list.push(new Chart(label));
      parent.append(list[index].element);
    }
    return list[index];
  };

  /** @param {Calibration} data */
  const draw = ({ marginals, notes, series }) => {
    notice.textContent = "";
    marginals.forEach((marginal, k) => {
      chartAt(charts.densities, densities, k, `Prior and posterior of ${title(marginal)}`).draw(() =>
        marginal.densities ? density(marginal.densities, title(marginal)) : shares(marginal, title(marginal)),
      );
    });
    const ordered = marginals.filter(isOrdered);
    fill(
      estimates,
      estimateTable(ordered.map((marginal) => marginal.estimate)),
      ...notes.map((note) => h("p", {}, note)),
    );
    pairsCard.hidden = ordered.length < 2;
    ordered
      .flatMap((y, j) => ordered.slice(0, j).map((x) => ({ x, y, strength: Math.abs(correlation(x, y)) || 0 })))
      .sort((a, b) => b.strength - a.strength)
      .slice(0, MOST_PAIRS)
      .forEach(({ x, y }, k) => {
        chartAt(charts.pairs, pairs, k, `Joint draws of a pair of parameters, ${k + 1}`).draw(() => ({
          height: 240,
          xAxis: xAxis(title(x), { splitNumber: 3 }),
          yAxis: yAxis(title(y), { splitNumber: 3 }),
          series: [
            {
              type: "scatter",
              silent: true,
              symbolSize: 4,
              color: colour("succeeded"),
              itemStyle: { opacity: 0.4 },
              data: x.draws.map((value, i) => [value, y.draws[i]]),
            },
          ],
        }));
      });
    if (series.length === 0) return fit.explain("No measurement is in use.");
    if (!output) {
      output = choice(
        "Output",
        series.map((own) => titled(quantity(own.output))),
        () => fit.paint(),
      );
      fill(chooser, output.element);
    }
    fit.draw(() => {
      const shown = series[output?.index() ?? 0];
      return shown.along === null
        ? agreement(shown.points, quantity(shown.output), "measured")
        : curve(shown.points, titled(quantity(shown.along)), titled(quantity(shown.output)));
    });
  };

  return {
    element: h(
      "div",
      { class: "cards" },
      notice,
      wide(
        card(
          "What the measurements taught",
          "Where the posterior is no narrower than the prior, they say little.",
          densities,
        ),
      ),
      card("The posterior", "", estimates),
      card("The fit", "Each measurement, with the 95% band that the posterior predicts for it.", chooser, fit.element),
      pairsCard,
    ),
    refresh: () =>
      load("views/calibrate").then(draw, (error) => {
        notice.textContent = error.message;
        fit.explain(error);
      }),
  };
}

/** @param {Marginal} x @param {Marginal} y */
function correlation(x, y) {
  const products = x.draws.reduce(
    (sum, value, i) => sum + (value - x.estimate.mean) * (y.draws[i] - y.estimate.mean),
    0,
  );
  return products / x.draws.length / (x.estimate.sd * y.estimate.sd);
}

/** @param {Marginal} marginal @param {string} name */
function shares(marginal, name) {
  const levels = marginal.shares ?? [];
  return {
    height: 240,
    xAxis: xAxis(name, { type: "category", data: levels.map((level) => level.label) }),
    yAxis: yAxis("posterior probability", { scale: false, splitNumber: 2 }),
    tooltip: tooltip((share, item) => [`${item.name}: ${percent(share)}`]),
    series: [{ type: "bar", color: colour("succeeded"), data: levels.map((level) => level.share) }],
  };
}

/** @param {Point[]} points @param {string} along @param {string} name */
function curve(points, along, name) {
  /** @param {Point} point */
  const isInside = (point) => point.lower <= point.observed && point.observed <= point.upper;
  const curves = [...new Set(points.map((point) => point.curve))].map((index) =>
    points.filter((point) => point.curve === index),
  );
  return {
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
