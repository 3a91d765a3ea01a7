/** A history match: what is left of the inputs' box, and what ruled the rest out. */

import { Chart } from "./chart.js";
import { card, fill, h, table, wide } from "./dom.js";
import { figure, percent, titled, within } from "./format.js";
import { goalFigures } from "./match-figures.js";
import { load } from "./source.js";

/** @import { Step } from "./match-figures.js" */
/** @import { Space } from "./match-pairs.js" */
/** @import { Study, View } from "./types.js" */
/** @typedef {{name: string, set_aside: boolean, rules_out: number, at_best: number, needed: string | null, condition: string}} Target */
/** @typedef {Space & {rank: number, diagnosis: string[], doubt: number | null, history: Step[], targets: Target[], best: {run: number, implausibility: number, target: string}[]}} Match */

/** @param {Study} study @returns {View} */
export function goalView(study) {
  const pairs = new Chart("Implausibility and depth");
  const left = new Chart("The fraction left against runs");
  const [prospect, ranges, targets, best] = [h("p", { class: "soft" }), h("div"), h("div"), h("div")];
  const scroller = h("div", { class: "scroll", tabindex: 0 }, pairs.element);

  const diagnosis = h("div");
  const why = wide(card("Why nothing is left", "", diagnosis));
  const remainder = card("What is left of each input", "", ranges);
  why.hidden = true;
  /** @param {Match} data */
  const tables = (data) => {
    why.hidden = data.fraction > 0;
    remainder.hidden = data.fraction === 0;
    const needs = data.targets.flatMap(({ name, at_best, needed }) =>
      needed ? [[name, figure(at_best, 3), needed]] : [],
    );
    fill(
      diagnosis,
      ...data.diagnosis.map((sentence) => h("p", {}, sentence)),
      needs.length > 0 && table(["target", "implausibility", "discrepancy"], needs),
    );
    pairs.element.style.minWidth = `${Math.min(12, study.inputs.length) * 64 + 114}px`;
    prospect.textContent =
      data.doubt === null
        ? ""
        : `${data.doubt < 0.005 ? "Under 1" : `About ${Math.round(100 * data.doubt)}`}% of what is left is there only for the emulators' error. That is what more runs could take away.`;
    fill(
      ranges,
      table(
        ["input", "from", "to"],
        study.inputs.map((input, k) => {
          const { lower, upper, labels } = data.inputs[k];
          if (labels) return [titled(input), labels.join(", ") || "–", ""];
          return [
            titled(input),
            ...[lower, upper].map((end) => (end === null ? "–" : within(end, ((upper ?? 0) - (lower ?? 0)) / 10))),
          ];
        }),
      ),
    );
    fill(
      targets,
      table(
        ["target", "should be", data.rank === 1 ? "rules out alone" : "missed in"],
        [...data.targets]
          .sort((a, b) => b.rules_out - a.rules_out)
          .map((target) => [
            target.name,
            target.condition,
            target.set_aside ? "set aside" : percent(target.rules_out, 3),
          ]),
      ),
    );
    fill(
      best,
      table(
        ["run", "implausibility", "decided by"],
        data.best.slice(0, 6).map((run) => [`${run.run}`, figure(run.implausibility, 3), run.target]),
      ),
    );
  };

  return {
    element: h(
      "div",
      { class: "cards" },
      why,
      wide(
        card(
          "What is not ruled out",
          "Above the diagonal, the least implausibility over the other inputs. Below it, the depth: the share of their box that is left. On it, how what is left spreads over one input.",
          scroller,
        ),
      ),
      wide(card("The fraction left", "", prospect, left.element)),
      remainder,
      card("Targets", "", targets),
      card("The best runs", "", best),
    ),
    refresh: () => {
      /** @type {Promise<Match>} */
      const match = load("views/match");
      return Promise.all([
        pairs.show(match, (data) => goalFigures(study, data)[0][1]),
        left.show(match, (data) => goalFigures(study, data)[1][1]),
        match.then(tables, () => {
          for (const element of [prospect, ranges, targets, best, diagnosis]) fill(element);
        }),
      ]);
    },
  };
}
