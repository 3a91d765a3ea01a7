/** All that is known of one run. */

import { dialog, fill, h } from "./dom.js";
import { duration, moment, titled } from "./format.js";
import { statusText } from "./run-figures.js";
import { load, now } from "./source.js";

/** @import { Run, Study } from "./types.js" */

/** So far, if it is still running; null if it never ran here. @param {Run} run */
export function seconds({ started, finished, attempts }) {
  return started && attempts > 0 ? ((finished ? Date.parse(finished) : now()) - Date.parse(started)) / 1000 : null;
}

/** @param {Run} run @param {Study} study */
export async function showRun(run, study) {
  const output = h("div", { hidden: run.status !== "failed" }, h("p", { class: "soft" }, "Fetching what it printed…"));
  if (run.status === "failed")
    load(`api/v1/runs/${run.run}`).then(
      ({ printed }) =>
        fill(
          output,
          h("p", { class: "soft" }, printed ? "The last that it printed" : "It printed nothing."),
          printed && h("pre", { tabindex: 0 }, printed),
        ),
      () =>
        fill(
          output,
          h(
            "p",
            { class: "soft" },
            "sonde does not answer, so what it printed is missing here. It is in the study folder, under runs.",
          ),
        ),
    );
  const took = seconds(run);
  const facts = [
    ...study.inputs.map((input) => [titled(input), run.inputs[input.name]]),
    ...study.outputs.map((output) => [titled(output), run.outputs[output.name]]),
    ["chosen by", run.criterion],
    ["seed", run.seed],
    ["worker", run.worker],
    ["attempts", run.attempts || ""],
    ["started", run.started && moment(run.started)],
    ["time", took !== null ? duration(took) : ""],
  ].filter(([, value]) => value || value === 0);
  await dialog(
    `Run ${run.run}: ${statusText(run)}`,
    "",
    run.reason && h("p", { class: "caution" }, run.reason),
    output,
    h(
      "dl",
      { class: "facts" },
      ...facts.flatMap(([name, value]) => [h("dt", { class: "soft" }, String(name)), h("dd", {}, String(value))]),
    ),
  );
}
