/**
 * Every chart of a study, for `sonde plot`. It runs in Rhino, and so do the modules that it imports and each goal's `<id>-figures.js`.
 * They have no DOM there, and no classes, `async`, spread in a call, or rest in a pattern.
 */

import { histogram, leaveOneOut, shapleyBars, sliceChart, sobolBars, surfaceChart } from "./emulator-figures.js";
import { meanMap, probabilityMap, r2Map, SPREADS, shareMap, spreadMap } from "./field-figures.js";
import { learning } from "./learning.js";
import { basisOf, fileName, svg } from "./paper.js";
import { measuresOf, runScatter, timelineChart } from "./run-figures.js";

/** @import { Figures, Study } from "./types.js" */

/**
 * @param {Record<string, any>} views by address
 * @param {((study: Study, data: any) => Figures) | null} goalFigures
 * @param {(name: string, text: string) => void} write
 */
export function plot(views, goalFigures, write) {
  /** @type {Study} */
  const study = views["views/study"];
  /** @param {string} view @param {string} prefix @param {(data: any) => Figures} figures */
  const add = (view, prefix, figures) => {
    const data = views[`views/${view}`];
    for (const pair of data && !data.error ? figures(data) : [])
      write(fileName(`${prefix} ${pair[0]}`), svg(pair[1], basisOf(data)));
  };

  const measures = measuresOf(study);
  add("runs", "runs", ({ runs }) => {
    const timeline = timelineChart(runs, Infinity, Date.parse(views.written));
    /** @type {Figures} */
    const points =
      runs.length > 0 ? [["points", runScatter(runs, [measures[0], measures[1], measures[measures.length - 1]])]] : [];
    return timeline ? [...points, ["timeline", timeline]] : points;
  });
  if (study.tab && goalFigures) add(study.tab.id, study.tab.id, (data) => goalFigures(study, data));
  study.outputs.forEach((output, j) => {
    const { name } = output;
    add(`emulator?output=${j}`, name, (data) => [
      ["leave one out", leaveOneOut(data, output)],
      ["learning", learning(data.progress, output)],
    ]);
    add(`distribution?output=${j}`, name, (data) => [["distribution", histogram(data, output)]]);
    add(`sobol?output=${j}`, name, (data) => [["sobol", sobolBars(data.inputs, output)]]);
    add(`shapley?output=${j}`, name, (data) => [["shapley", shapleyBars(data.inputs, output)]]);
    add(`slices?output=${j}`, name, (data) =>
      study.inputs.map((input, k) => [`along ${input.name}`, sliceChart(data, study.inputs, k, output)]),
    );
    add(`surface?output=${j}`, name, (data) => [
      ["surface", surfaceChart(data, study.inputs, output, "mean")],
      ["surface sd", surfaceChart(data, study.inputs, output, "sd")],
    ]);
  });
  study.fields.forEach((field, j) => {
    const maps = views[`views/field?field=${j}`];
    /** @param {"total" | "first" | "effect"} kind @param {string} word @returns {(data: any) => Figures} */
    const shares = (kind, word) => (data) =>
      data.inputs.map((/** @type {any} */ input) => [`${word} ${input.name}`, shareMap(maps, field, input, kind)]);
    add(`field?field=${j}`, field.name, () => [
      ["mean", meanMap(maps, field)],
      ["r2", r2Map(maps, field)],
      ["learning", learning(maps.progress, field)],
    ]);
    add(`field?field=${j}`, field.name, () =>
      /** @type {(keyof typeof SPREADS)[]} */ (Object.keys(SPREADS)).map((key) => [key, spreadMap(maps, field, key)]),
    );
    add(`field-probability?field=${j}`, field.name, (data) => [["probability", probabilityMap(maps, field, data)]]);
    add(`field-sobol?field=${j}`, field.name, shares("total", "sobol total"));
    add(`field-sobol?field=${j}`, field.name, shares("first", "sobol first"));
    add(`field-shapley?field=${j}`, field.name, shares("effect", "shapley"));
  });
}
