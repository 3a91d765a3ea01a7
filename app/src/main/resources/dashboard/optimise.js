/** An optimisation: the best design, the best against runs, and the front. */

import { Chart } from "./chart.js";
import { card, choice, fill, h, table } from "./dom.js";
import { goalFigures } from "./optimise-figures.js";
import { load } from "./source.js";

/** @import { Optimum } from "./optimise-figures.js" */
/** @import { Study, View } from "./types.js" */

/** @param {Study} study @returns {View} */
export function goalView(study) {
  const [best, chooser] = [h("div"), h("div", { class: "row" })];
  const [progress, front] = [new Chart("The best against runs"), new Chart("The front")];
  const frontCard = card("The front", "No run beats those on it in every objective.", chooser, front.element);
  frontCard.hidden = true;
  /** @type {ReturnType<typeof choice> | undefined} */
  let pair;

  /** @param {Optimum} data */
  const draw = (data) => {
    const [head, ...rows] = data.table;
    fill(best, head && table(head, rows), ...data.notes.map((note) => h("p", {}, note)));
    const [[, steps], ...fronts] = goalFigures(study, data);
    progress.draw(steps, data);
    frontCard.hidden = fronts.length === 0;
    if (fronts.length > 1 && !pair) {
      pair = choice(
        "Objectives",
        fronts.map(([name]) => name),
        () => front.paint(),
      );
      fill(chooser, pair.element);
    }
    if (fronts.length > 0) front.draw((width) => fronts[pair?.index() ?? 0][1](width), data);
  };

  return {
    element: h(
      "div",
      { class: "cards" },
      card("The best design", "", best),
      card("Progress", "The line counts only feasible runs.", progress.element),
      frontCard,
    ),
    refresh: () =>
      load("views/optimise").then(draw, (error) => {
        fill(best, h("p", { class: "waiting" }, error.message));
        progress.explain(error);
        front.explain(error);
      }),
  };
}
