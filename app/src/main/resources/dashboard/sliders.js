/** A slider and a box for each input, over the prediction along that input. */

import { Chart } from "./chart.js";
import { card, cautions, fill, h } from "./dom.js";
import { doubtful, likelyFails, sliceChart, valueText } from "./emulator-figures.js";
import { figure, rounded, titled, within } from "./format.js";
import { folded, isFixed, load } from "./source.js";

/** @import { Slices } from "./emulator-figures.js" */
/** @import { Input, Study } from "./types.js" */

const STEPS = 100;

/** The values that a slider stops at, each short enough to be shown whole. @param {Input} input */
function stops({ levels, lower, upper, log, integer, median, labels }) {
  if (labels) return labels.map((_, index) => index);
  const inner = Array.from({ length: STEPS - 1 }, (_, i) => {
    const value = log ? lower * (upper / lower) ** ((i + 1) / STEPS) : lower + ((upper - lower) * (i + 1)) / STEPS;
    return integer ? Math.round(value) : rounded(value, Math.min(log ? value : Infinity, upper - lower) / 10);
  });
  return (
    levels ??
    [...new Set([lower, ...inner, median, upper])]
      .filter((value) => lower <= value && value <= upper)
      .sort((a, b) => a - b)
  );
}

/** @param {number[]} values @param {number} value */
function nearest(values, value) {
  return values.reduce((best, own, i) => (Math.abs(own - value) < Math.abs(values[best] - value) ? i : best), 0);
}

/** Why the prediction at one point is not to be trusted. @param {Slices} data */
function doubts({ success, breaks }) {
  return [
    likelyFails(success) && "A run here is more likely to fail than to succeed, so this is extrapolated.",
    breaks && "The runs had inputs that were constant or tied, and none was like this point.",
  ].filter((doubt) => doubt !== false);
}

/** @param {Input} input @param {(value: number) => void} moved */
function dial(input, moved) {
  const values = stops(input);
  const slider = h("input", { type: "range", min: 0, max: values.length - 1, "aria-label": titled(input) });
  const box = h("input", { type: "number", step: "any", "aria-label": `Value of ${input.name}` });
  const level = h("b");
  /** @param {number} value */
  const say = (value) => {
    slider.value = `${nearest(values, value)}`;
    slider.setAttribute("aria-valuetext", `${valueText(input, value)} ${input.unit}`);
    level.textContent = valueText(input, value);
    box.value = `${Number(value.toPrecision(15))}`;
  };
  /** @param {number} value */
  const move = (value) => {
    say(value);
    moved(value);
  };
  slider.addEventListener("input", () => move(values[slider.valueAsNumber]));
  box.addEventListener("change", () => {
    const typed = Math.max(input.lower, Math.min(input.upper, box.value ? box.valueAsNumber : input.median));
    move(input.levels ? values[nearest(values, typed)] : input.integer ? Math.round(typed) : typed);
  });
  const chart = new Chart(`Prediction along ${input.name}`);
  const label = h("div", { class: "row" }, h("b", {}, input.name), input.labels ? level : box, input.unit);
  return {
    chart,
    say,
    isTyping: () => document.activeElement === box && !isFixed(),
    element: h("div", { class: "dial" }, label, slider, chart.element),
  };
}

/** A report has only the slices through the medians, so one input at a time moves along its own. @param {Slices} data @param {number} moved @param {number} value @returns {Slices} */
function alongOne(data, moved, value) {
  const { x, mean, lower, upper, noise, success, breaks } = data.slices[moved];
  const i = nearest(x, value);
  return {
    ...data,
    at: data.at.map((own, k) => (k === moved ? x[i] : own)),
    mean: mean[i],
    lower: lower[i],
    upper: upper[i],
    noise: noise?.[i] ?? null,
    success: success?.[i] ?? null,
    breaks: breaks[i],
  };
}

/** @param {Study} study @param {number} output @param {number[]} point which it changes @param {() => void} changed */
export function sliders(study, output, point, changed) {
  const quantity = study.outputs[output];
  const reading = h("output", { class: "figure" });
  const [interval, chance] = [h("span", { class: "soft" }), h("span", { class: "soft" })];
  const [note, key] = [h("p", { class: "soft" }), h("p", { class: "soft" })];
  const warnings = h("div");
  const readings = h("div", { class: "row" }, reading, interval, chance);
  /** The input that was moved last, if any was. */
  let moved = -1;

  const dials = study.inputs.map((input, k) => {
    const own = dial(input, (value) => {
      moved = k;
      point[k] = value;
      readings.classList.add("old");
      refresh();
      changed();
    });
    own.say(point[k]);
    return own;
  });

  /** @param {Slices} loaded @param {boolean} current whether no slider has moved since it was asked for */
  const show = (loaded, current) => {
    const data = isFixed() && moved >= 0 ? alongOne(loaded, moved, point[moved]) : loaded;
    const width = data.upper - data.lower;
    readings.classList.toggle("old", !current);
    reading.textContent = `${quantity.name} = ${within(data.mean, width)} ${quantity.unit}`;
    interval.textContent = `95% interval: ${within(data.lower, width)} to ${within(data.upper, width)}`;
    if (data.noise !== null) interval.textContent += `; repeated runs have an sd of ${figure(data.noise, 2)}`;
    chance.textContent = data.success === null ? "" : `Chance of success: ${Math.round(100 * data.success)}%`;
    fill(warnings, ...cautions(doubts(data)));
    key.textContent = data.slices.flatMap(doubtful).some((value) => value !== null)
      ? "The line is thick and red where runs are likely to fail, or where the inputs break a relation that held in every run."
      : "";
    dials.forEach(({ chart, say, isTyping }, k) => {
      if (current && !isTyping()) say(data.at[k]);
      chart.draw(sliceChart(loaded === data || k === moved ? data : loaded, study.inputs, k, quantity), loaded);
    });
  };

  const refresh = folded(() => {
    note.textContent = `The prediction and its 95% band along each input, with the others ${isFixed() ? "at their medians. With no sonde to ask, one input moves at a time" : "where their sliders are"}.`;
    const asked = point.join();
    const at =
      isFixed() || point.every((value, k) => value === study.inputs[k].median)
        ? ""
        : `&at=${point.map(encodeURIComponent).join()}`;
    return load(`views/slices?output=${output}${at}`).then(
      (data) => show(data, asked === point.join()),
      (error) => {
        for (const element of [reading, interval, chance, warnings, key]) fill(element);
        for (const own of dials) own.chart.explain(error);
      },
    );
  });

  return {
    element: card(
      "What would the simulator give?",
      "",
      note,
      readings,
      h("div", { class: "multiples" }, ...dials.map((own) => own.element)),
      // Below the sliders, which must not move while one is dragged.
      warnings,
      key,
    ),
    refresh,
  };
}
