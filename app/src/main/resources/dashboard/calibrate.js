/** A calibration: priors beside posteriors, pairs of parameters, and the band over the measurements. */

import { fitFigures, marginalFigures, ordered, pairFigures, quantity } from "./calibrate-figures.js";
import { Chart } from "./chart.js";
import { card, choice, fill, h, wide } from "./dom.js";
import { estimateTable } from "./draws.js";
import { titled } from "./format.js";
import { multiples } from "./multiples.js";
import { load } from "./source.js";

/** @import { Calibration } from "./calibrate-figures.js" */
/** @import { Study, View } from "./types.js" */

/** @param {Study} study @returns {View} */
export function goalView(study) {
  const notice = h("p", { class: "caution wide" });
  const [densities, pairs] = [multiples(), multiples((_, k) => `Joint draws of a pair of parameters, ${k + 1}`)];
  const [estimates, chooser] = [h("div"), h("div", { class: "row" })];
  const pairsCard = wide(
    card(
      "Pairs",
      "Joint draws, the most correlated first. A thin cloud means that only a combination is known.",
      pairs.element,
    ),
  );
  const fit = new Chart("The posterior's band over the measurements");
  /** @type {ReturnType<typeof choice> | undefined} */
  let output;
  let outputs = "";

  /** @param {Calibration} data */
  const draw = (data) => {
    notice.textContent = "";
    densities.draw(
      marginalFigures(study, data).map((figure) => figure[1]),
      data,
    );
    fill(
      estimates,
      estimateTable(ordered(study, data).map((marginal) => marginal.estimate)),
      ...data.notes.map((note) => h("p", {}, note)),
    );
    pairsCard.hidden = ordered(study, data).length < 2;
    pairs.draw(
      pairFigures(study, data).map((figure) => figure[1]),
      data,
    );
    if (data.series.length === 0) return fit.explain("No measurement is in use.");
    const names = data.series.map((own) => titled(quantity(study, own.output)));
    if (names.join() !== outputs) {
      outputs = names.join();
      output = choice("Output", names, () => fit.paint());
      fill(chooser, output.element);
    }
    fit.draw((width) => fitFigures(study, data)[output?.index() ?? 0][1](width), data);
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
          densities.element,
        ),
      ),
      card("The posterior", "", estimates),
      card("The fit", "Each measurement, with the 95% band that the posterior predicts for it.", chooser, fit.element),
      pairsCard,
    ),
    refresh: () =>
      load("views/calibrate").then(draw, (error) => {
        notice.textContent = error.message;
        fill(estimates);
        for (const charts of [densities, pairs, fit]) charts.explain(error);
      }),
  };
}
