/** The runs: when and where each ran, what came of it, and where the points fell. */

import { h, wide } from "./dom.js";
import { points } from "./points.js";
import { runTable } from "./run-table.js";
import { load } from "./source.js";
import { timeline } from "./timeline.js";

/** @import { Study, View } from "./types.js" */

/** @param {Study} study @returns {View} */
export function runsView(study) {
  const [slots, table] = [timeline(study), runTable(study)];
  const parts = [slots, points(study), table];
  const notice = h("p", { class: "caution wide" });
  wide(table.element);
  return {
    element: h("div", { class: "cards" }, notice, ...parts.map((part) => part.element)),
    tick: () => {
      slots.tick();
      table.tick();
    },
    refresh: (status) =>
      load("views/runs").then(
        (data) => {
          const { runs, earlier } = data;
          notice.textContent = earlier
            ? `These are the latest ${runs.length} runs; sonde export gives the ${earlier} before them too.`
            : "";
          for (const part of parts) part.update(data, status);
        },
        (error) => {
          notice.textContent = error.message;
        },
      ),
  };
}
