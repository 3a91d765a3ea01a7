/** A lane for each slot of each worker, and a bar for each run. */

import { Chart } from "./chart.js";
import { card, choice, h } from "./dom.js";
import { duration, extent } from "./format.js";
import { legend, tooltip, xAxis, yAxis } from "./marks.js";
import { now, seconds, showRun, statusText } from "./run-details.js";
import { colour } from "./theme.js";

/** @import { Run, Study } from "./types.js" */
/** @typedef {{run: Run, from: number, to: number, lane: number}} Bar */

const STATUSES = ["succeeded", "running", "failed", "cancelled"];
const SPANS = { "whole study": Infinity, "last day": 864e5, "last hour": 36e5, "last minute": 6e4 };

/** @param {Study} study */
export function timeline(study) {
  const chart = new Chart("Timeline", (bar) => bar?.run && showRun(bar.run, study));
  /** @type {Run[]} */
  let shown = [];
  const draw = () => {
    const { bars, lanes } = packed(shown);
    if (bars.length === 0) chart.explain("sonde has not started any run itself.");
    else chart.draw((width) => drawing(bars, lanes, Object.values(SPANS)[span.index()], width));
  };
  const span = choice("Show", Object.keys(SPANS), draw);
  /** @param {Run[]} runs */
  const update = (runs) => {
    shown = runs;
    draw();
  };
  return {
    element: card(
      "Slots over time",
      "Each bar is a run, and a gap is an idle slot.",
      h("div", { class: "row" }, span.element),
      chart.element,
    ),
    update,
  };
}

/** Slots have no numbers, so a run takes its worker's first lane that is free. @param {Run[]} runs */
function packed(runs) {
  /** @type {Bar[]} */
  const bars = runs
    .flatMap((run) =>
      run.started && run.attempts > 0
        ? [{ run, from: Date.parse(run.started), to: run.finished ? Date.parse(run.finished) : now(), lane: 0 }]
        : [],
    )
    .sort((a, b) => a.from - b.from);
  const workers = [...new Set(bars.map((bar) => bar.run.worker))].sort();
  /** @type {string[]} */
  const lanes = [];
  for (const worker of workers) {
    /** @type {number[]} */
    const freeAt = [];
    for (const bar of bars.filter((own) => own.run.worker === worker)) {
      const free = freeAt.findIndex((time) => time <= bar.from);
      const slot = free < 0 ? freeAt.length : free;
      freeAt[slot] = bar.to;
      bar.lane = lanes.length + slot;
    }
    lanes.push(...freeAt.map((_, slot) => (workers.length > 1 ? `${worker} · ${slot + 1}` : `${slot + 1}`)));
  }
  return { bars, lanes };
}

/** @param {Bar[]} bars @param {string[]} lanes @param {number} span @param {number} width */
function drawing(bars, lanes, span, width) {
  const [first, last] = extent(bars.flatMap((bar) => [bar.from, bar.to]));
  const min = Math.max(first, last - span);
  return {
    xAxis: xAxis("time", {
      type: "time",
      splitNumber: Math.floor(width / 130),
      min,
      max: last,
      axisLabel: { formatter: { day: "{MMM} {d}", millisecond: "{HH}:{mm}:{ss}.{SSS}" } },
    }),
    yAxis: yAxis("slot", {
      type: "category",
      data: lanes,
      inverse: true,
      nameLocation: "start",
      axisTick: { show: false },
      axisLabel: { width: 110, overflow: "truncate" },
    }),
    legend: legend(),
    tooltip: tooltip(({ run }) => [
      `Run ${run.run}: ${statusText(run)}`,
      `${duration(seconds(run) ?? 0)} on ${run.worker}`,
    ]),
    series: STATUSES.map((status) => {
      const fill = colour(status);
      return {
        type: "custom",
        name: status,
        color: fill,
        progressive: 0,
        encode: { x: [0, 1], y: 2 },
        data: bars
          .filter((bar) => bar.run.status === status && bar.to >= min)
          .map((bar) => ({ value: [Math.max(min, bar.from), bar.to, bar.lane], run: bar.run })),
        renderItem: (/** @type {any} */ _, /** @type {any} */ api) => {
          const [x, y] = api.coord([api.value(0), api.value(2)]);
          const length = api.coord([api.value(1), api.value(2)])[0] - x;
          const height = Math.min(26, 0.75 * api.size([0, 1])[1]);
          return {
            type: "rect",
            shape: { x, y: y - height / 2, width: length > 4 ? length - 1 : Math.max(1, length), height },
            style: { fill },
          };
        },
      };
    }).filter((series) => series.data.length > 0),
  };
}
