/** How good the emulator of one output is, and what it says. */

import { Chart } from "./chart.js";
import { card, cautions, fill, h, wide } from "./dom.js";
import { histogram, leaveOneOut, shapleyBars, sobolBars } from "./emulator-figures.js";
import { figure, percent, q2, within } from "./format.js";
import { LEARNING, learning } from "./learning.js";
import { panels } from "./panels.js";
import { sliders } from "./sliders.js";
import { folded, load } from "./source.js";
import { surface } from "./surface.js";

/** @import { Checks, Distribution } from "./emulator-figures.js" */
/** @import { Drawing, Study, View } from "./types.js" */

/** @param {Study} study @returns {View} */
export function emulatorView(study) {
  // Every output's sliders are at the same point.
  const point = study.inputs.map((input) => input.median);
  return panels("Output", study.outputs, (index) => outputPanel(study, index, point));
}

/** @param {Study} study @param {number} index @param {number[]} point */
function outputPanel(study, index, point) {
  const output = study.outputs[index];
  const [loo, progress] = [new Chart("Leave one out"), new Chart("Q² against runs")];
  const [verdict, structure] = [h("p", { class: "soft" }), h("p", { class: "soft" })];
  const sobol = loaded("Sobol indices", `views/sobol?output=${index}`, (data) => sobolBars(data.inputs, output));
  const shapley = loaded("Shapley effects", `views/shapley?output=${index}`, (data) =>
    shapleyBars(data.inputs, output),
  );
  const spread = loaded(
    "Distribution",
    `views/distribution?output=${index}`,
    (data) => histogram(data, output),
    percentiles,
  );
  const response = study.inputs.length > 1 ? surface(study, index, point) : undefined;
  const explorer = sliders(study, index, point, () => response?.refresh());

  const drawChecks = folded(() => {
    /** @type {Promise<Checks>} */
    const checks = load(`views/emulator?output=${index}`);
    return Promise.all([
      checks
        .catch(() => null)
        .then((data) => {
          verdict.textContent =
            data &&
            `Q² ${q2(data.q2)} · error ${figure(data.rmse, 2)} ${output.unit} · ${percent(data.coverage)} of runs that it had not seen were inside their 95% intervals`;
          structure.textContent = data?.structure ? `Found in the runs: ${data.structure}.` : "";
        }),
      loo.show(checks, (data) => leaveOneOut(data, output)),
      progress.show(checks, (data) => learning(data.progress, output)),
    ]);
  });

  return {
    verdict,
    cards: [
      card(
        "Can it be trusted?",
        "Each run, predicted from all the others. Points belong on the diagonal. This flatters it a little, since its settings were fitted to all the runs.",
        structure,
        loo.element,
      ),
      card("Is it learning?", LEARNING, progress.element),
      card("How does it vary?", "Under the inputs' distributions, with the emulator's error.", ...spread.parts),
      !study.correlated &&
        card(
          "Which inputs matter?",
          "Sobol indices from a small sample, with 95% intervals. sonde export gives sharper ones.",
          ...sobol.parts,
        ),
      card(
        "How is the variance shared?",
        `Shapley effects, which add up to 1, from a small sample, with 95% intervals.${study.correlated ? " Sobol indices do not apply, since inputs are correlated." : ""}`,
        ...shapley.parts,
      ),
      response?.element ?? false,
      wide(explorer.element),
    ],
    refresh: () =>
      Promise.race([
        drawChecks(),
        explorer.refresh(),
        spread.refresh(),
        shapley.refresh(),
        ...(study.correlated ? [] : [sobol.refresh()]),
        ...(response ? [response.refresh()] : []),
      ]),
  };
}

/** @param {Distribution} data */
function percentiles({ p10, p50, p90 }) {
  const sd = (p90 - p10) / 4;
  return `Median ${within(p50, sd)}; 80% between ${within(p10, sd)} and ${within(p90, sd)}.`;
}

/** A chart with a view of its own, under that view's warnings. @param {string} label @param {string} address @param {(data: any) => Drawing} drawing @param {(data: any) => string} [reading] */
function loaded(label, address, drawing, reading) {
  const chart = new Chart(label);
  const notes = h("div");
  return {
    parts: [notes, chart.element],
    refresh: folded(async () => {
      const loading = load(address);
      const data = await loading.catch(() => null);
      fill(notes, data && reading && h("p", { class: "reading" }, reading(data)), ...cautions(data?.warnings ?? []));
      await chart.show(loading, drawing);
    }),
  };
}
