/** The charts of the runs: where their points fell, and when each ran. */

import { duration, extent, figures, position, titled } from "./format.js";
import { colourBar, colourKey, legend, range, tooltip, xAxis, yAxis } from "./marks.js";
import { colour } from "./palette.js";

/** @import { Drawing, Drawn, Run, Study } from "./types.js" */
/** @typedef {{title: string, of: (run: Run) => number, scale: Record<string, any>, labels?: string[] | null}} Measure */
/** @typedef {{run: Run, from: number, to: number, lane: number}} Bar */

const SYMBOLS = { succeeded: "circle", running: "diamond", failed: "triangle" };
const STATUSES = ["succeeded", "running", "failed", "cancelled"];

/** A run's status, with one that waits in Slurm's queue as pending. @param {Run} run */
export function statusText({ status, pending }) {
  return pending ? `pending (${pending})` : status;
}

/** What an axis can show: each input, each output, and the run's number. @param {Study} study @returns {Measure[]} */
export function measuresOf(study) {
  return [
    ...study.inputs.map((input) => ({
      title: titled(input),
      of: (/** @type {Run} */ run) => position(input, run.inputs[input.name]),
      scale: range(input),
      labels: input.labels,
    })),
    // A failed run's output may be a code, such as −9999.
    ...study.outputs.map((output) => ({
      title: titled(output),
      of: (/** @type {Run} */ run) => (run.status === "succeeded" ? run.outputs[output.name] : Number.NaN),
      scale: {},
    })),
    { title: "run", of: (run) => run.run, scale: {} },
  ];
}

/** A run that has no value for an axis sits on that axis's lower edge. @param {Run[]} all @param {Measure[]} measures @returns {Drawing} */
export function runScatter(all, measures) {
  const runs = all.filter((run) => run.status in SYMBOLS);
  const [x, y, shade] = measures.map((measure) => {
    const values = runs.map(measure.of);
    const [low, high] = extent(values);
    const edge = values.every(Number.isFinite) ? null : low - 0.15 * (high - low || Math.abs(low) || 1);
    const scale = edge === null ? measure.scale : { min: edge, axisLabel: { showMinLabel: false } };
    const show = figures(values);
    return {
      ...measure,
      edge,
      scale,
      at: (/** @type {Run} */ run) => (Number.isFinite(measure.of(run)) ? measure.of(run) : edge),
      cell: (/** @type {Run} */ run) => measure.labels?.[measure.of(run)] ?? measure.of(run),
      text: (/** @type {Run} */ run) =>
        `${measure.title} ${measure.labels?.[measure.of(run)] ?? show(measure.of(run))}`,
    };
  });
  const onEdge = x.edge !== null || y.edge !== null;
  return () => {
    const series = Object.entries(SYMBOLS).map(([status, symbol]) => ({
      type: "scatter",
      name: onEdge && status !== "succeeded" ? `${status}: no value` : status,
      symbol,
      color: colour(status),
      progressive: 0,
      clip: false,
      symbolSize: (runs.length > 500 ? 4 : 9) + (status === "succeeded" ? 0 : 3),
      itemStyle: { opacity: 1, borderColor: colour("soft"), borderWidth: runs.length > 500 ? 0 : 0.6 },
      data: runs
        .filter((run) => run.status === status)
        .map((run) => ({ value: [x.at(run), y.at(run), shade.at(run)], run })),
    }));
    return {
      caption: `The runs by ${x.title} and ${y.title}, coloured by ${shade.title}`,
      rows: () => [
        ["run", "status", x.title, y.title, shade.title],
        ...runs.map((run) => [run.run, run.status, x.cell(run), y.cell(run), shade.cell(run)]),
      ],
      grid: { left: 8, right: 24, top: 52, bottom: 60, containLabel: true },
      xAxis: xAxis(x.title, x.scale),
      yAxis: yAxis(y.title, y.scale),
      legend: legend({
        data: series
          .slice(1)
          .filter((own) => own.data.length > 0)
          .map((own) => own.name),
        top: 0,
        right: 10,
        bottom: "auto",
      }),
      visualMap: shade.labels
        ? colourKey(shade.labels)
        : colourBar(shade.title, extent(series[0].data.map((point) => point.value[2]))),
      tooltip: tooltip(({ run }) => [
        `Run ${run.run}: ${run.status}`,
        ...new Set([x, y, shade].map((own) => own.text(run))),
      ]),
      series,
    };
  };
}

/** A lane for each slot, and a bar for each run; null if sonde has started none. @param {Run[]} runs @param {number} span in milliseconds @param {number} now @returns {Drawing | null} */
export function timelineChart(runs, span, now) {
  const { bars, lanes } = packed(runs, now);
  return bars.length === 0 ? null : (width) => drawing(bars, lanes, span, width);
}

/** Slots have no numbers, so a run takes its worker's first lane that is free. @param {Run[]} runs @param {number} now */
function packed(runs, now) {
  /** @type {Bar[]} */
  const bars = runs
    .flatMap((run) =>
      run.started && run.attempts > 0
        ? [{ run, from: Date.parse(run.started), to: run.finished ? Date.parse(run.finished) : now, lane: 0 }]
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
    for (let slot = 1; slot <= freeAt.length; slot++)
      lanes.push(workers.length > 1 ? `${worker} · ${slot}` : `${slot}`);
  }
  return { bars, lanes };
}

/** @param {Bar[]} bars @param {string[]} lanes @param {number} span @param {number} width @returns {Drawn} */
function drawing(bars, lanes, span, width) {
  const [first, last] = extent(bars.flatMap((bar) => [bar.from, bar.to]));
  const min = Math.max(first, last - span);
  return {
    caption: "The runs in each slot over time",
    rows: () => [
      ["run", "status", "slot", "started", "finished"],
      ...bars.map(({ run, lane }) => [run.run, run.status, lanes[lane], run.started, run.finished]),
    ],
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
    tooltip: tooltip(({ run, millis }) => [
      `Run ${run.run}: ${statusText(run)}`,
      `${duration(millis / 1000)} on ${run.worker}`,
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
          .map((bar) => ({
            value: [Math.max(min, bar.from), bar.to, bar.lane],
            run: bar.run,
            millis: bar.to - bar.from,
          })),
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
