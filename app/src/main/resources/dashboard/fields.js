/** The view of the fields, one at a time. */

import { Chart } from "./chart.js";
import { card, cautions, choice, fill, h } from "./dom.js";
import { meanMap, probabilityMap, r2Map, SPREADS, shareMap, spreadMap } from "./field-figures.js";
import { q2 } from "./format.js";
import { LEARNING, learning } from "./learning.js";
import { panels } from "./panels.js";
import { folded, isFixed, load } from "./source.js";

/** @import { Maps, Shares } from "./field-figures.js" */
/** @import { Quantity, Study, View } from "./types.js" */

/** @param {Study} study @returns {View} */
export function fieldsView(study) {
  return panels("Field", study.fields, (index) => fieldPanel(study, study.fields[index], `?field=${index}`));
}

/** @param {Study} study @param {Quantity} field @param {string} query */
function fieldPanel(study, field, query) {
  const [mean, spread, chance, fit, progress] = [
    "Mean",
    "Percentile",
    "Probability",
    "R²",
    "The field's Q² against runs",
  ].map((label) => new Chart(label));
  const verdict = h("p", { class: "soft" });
  const warnings = h("div", { class: "wide", hidden: true });
  const sobol = shareCard(field, "Sobol map", "Input", ["total", "first"]);
  const shapley = shareCard(field, "Shapley map", "Effect of", ["effect"]);
  const statistic = choice("Show", Object.values(SPREADS), () => spread.paint(), 2);
  const above = h("input", { type: "number", step: "any" });
  let threshold = "";

  const refresh = folded(() => {
    above.disabled = isFixed();
    /** @type {Promise<Maps>} */
    const maps = load(`views/field${query}`);
    /** @param {string} address */
    const beside = (address) => maps.then(async (own) => ({ maps: own, ...(await load(address)) }));
    return Promise.all([
      maps
        .catch(() => null)
        .then((data) => {
          verdict.textContent = data && `Q² ${q2(data.q2)} · ${data.modes} modes ${data.note && `· ${data.note}`}`;
          fill(warnings, ...cautions(data?.warnings ?? [])).hidden = !data?.warnings.length;
        }),
      mean.show(maps, (data) => meanMap(data, field)),
      spread.show(
        maps,
        (data) => (width) =>
          spreadMap(data, field, /** @type {keyof typeof SPREADS} */ (Object.keys(SPREADS)[statistic.index()]))(width),
      ),
      fit.show(maps, (data) => r2Map(data, field)),
      progress.show(maps, (data) => learning(data.progress, field)),
      chance.show(
        beside(
          `views/field-probability${query}${threshold && !isFixed() ? `&above=${encodeURIComponent(threshold)}` : ""}`,
        ),
        (data) => {
          if (document.activeElement !== above) above.value = data.above;
          return probabilityMap(data.maps, field, data);
        },
      ),
      shapley.show(beside(`views/field-shapley${query}`)),
      !study.correlated && sobol.show(beside(`views/field-sobol${query}`)),
    ]);
  });
  above.addEventListener("change", () => {
    threshold = above.value;
    chance.explain("Working it out…");
    refresh();
  });

  return {
    verdict,
    cards: [
      warnings,
      card("Spread", "Over the inputs' distributions.", h("div", { class: "row" }, statistic.element), spread.element),
      card(
        "Probability",
        "Of a value at or above the threshold.",
        h("div", { class: "row" }, h("label", {}, "Threshold", above)),
        chance.element,
      ),
      !study.correlated && card("Which input matters where?", "Sobol indices, from a small sample.", ...sobol.parts),
      card(
        "How is the variance shared, and where?",
        `Shapley effects, from a small sample.${study.correlated ? " Sobol indices do not apply, since inputs are correlated." : ""}`,
        ...shapley.parts,
      ),
      card("Mean", "Over the inputs' distributions.", mean.element),
      card("Where can it be trusted?", "Each cell's R², with each run left out in turn.", fit.element),
      card("Is it learning?", LEARNING, progress.element),
    ],
    refresh,
  };
}

/** One input's share of the variance in each cell; at first, the input with the most. @param {Quantity} field @param {string} label @param {string} asked @param {("total" | "first" | "effect")[]} kinds */
function shareCard(field, label, asked, kinds) {
  const chart = new Chart(label);
  const [chooser, warnings] = [h("div", { class: "row" }), h("div")];
  const kind = choice("Index", kinds, () => chart.paint());
  /** @type {ReturnType<typeof choice> | undefined} */
  let input;
  let picked = false;
  return {
    parts: [chooser, warnings, chart.element],
    /** @param {Promise<{maps: Maps, warnings: string[], inputs: Shares[]}>} loading */
    show: (loading) =>
      chart.show(loading, (data) => {
        if (!input) {
          input = choice(
            asked,
            data.inputs.map((own) => own.name),
            () => {
              picked = true;
              chart.paint();
            },
          );
          fill(chooser, input.element, kinds.length > 1 && kind.element);
        }
        const sums = data.inputs.map((own) =>
          own[kinds[0]].reduce(
            (/** @type {number} */ sum, /** @type {number | null} */ share) => sum + (share ?? 0),
            0,
          ),
        );
        if (!picked) input.choose(sums.indexOf(Math.max(...sums)));
        fill(warnings, ...cautions(data.warnings));
        return (width) => shareMap(data.maps, field, data.inputs[input?.index() ?? 0], kinds[kind.index()])(width);
      }),
  };
}
