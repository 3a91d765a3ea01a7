/** The runs: when and where each ran, what came of it, and where the points fell. */

import { h, wide } from "./dom.js";
import { points } from "./points.js";
import { runTable } from "./run-table.js";
import { load } from "./source.js";
import { timeline } from "./timeline.js";

/** @import { Study, View } from "./types.js" */

/** @param {Study} study @returns {View} */
export function runsView(study) {
  const parts = [timeline(study), points(study), runTable(study)];
  const notice = h("p", { class: "caution wide" });
  wide(parts[2].element);
  return {
    element: h("div", { class: "cards" }, notice, ...parts.map((part) => part.element)),
    refresh: (status) =>
      load("views/runs").then(
        ({ runs, earlier }) => {
          notice.textContent = earlier
            ? `These are the latest ${runs.length} runs; sonde export gives the ${earlier} before them too.`
            : "";
          for (const part of parts) part.update(runs, status);
        },
        (error) => {
          notice.textContent = error.message;
        },
      ),
  };
}
