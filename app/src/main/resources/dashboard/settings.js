/** The study's settings, as sonde understood them. */

import { card, fill, h, table, wide } from "./dom.js";
import { figure, titled } from "./format.js";
import { load } from "./source.js";

/** @import { Study, View } from "./types.js" */

/** @param {Study} study @returns {View} */
export function settingsView(study) {
  const text = h("pre", { tabindex: 0 });
  const inputs = table(
    ["input", "from", "to", "scale"],
    study.inputs.map((input) => [
      titled(input),
      figure(input.lower, 10),
      figure(input.upper, 10),
      input.levels
        ? `${input.levels.length} levels`
        : `${input.log ? "logarithmic" : "linear"}${input.integer ? ", whole numbers" : ""}`,
    ]),
  );
  return {
    element: h(
      "div",
      { class: "cards" },
      wide(card("Inputs", "", inputs)),
      wide(card("The study", "With every override, as it stands now.", text)),
    ),
    refresh: async () => {
      const { settings } = await load("views/study").catch(() => study);
      if (text.textContent !== settings) fill(text, settings);
    },
  };
}
