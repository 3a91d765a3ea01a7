/** Figures as people read them. */

/** @import { Input, Quantity } from "./types.js" */

/** @param {number | null | undefined} value */
export function figure(value, digits = 4) {
  if (value === null || value === undefined || Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  const plain = size === 0 || (size >= 1e-3 && size < 1e6);
  const rounded = plain && size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
  return (plain ? String(rounded) : rounded.toExponential().replace("e+", "e")).replace(/^-/, "−");
}

/** @param {number | null} share */
export function percent(share, digits = 2) {
  return share === null ? "–" : `${figure(100 * share, digits)}%`;
}

/** Never rounded up to 1. @param {number | null} value */
export function q2(value) {
  return value !== null && value > 0.9999 ? "> 0.9999" : figure(value, value !== null && value > 0.99 ? 4 : 3);
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 90) return `${figure(Math.max(0, Math.round(seconds * 100) / 100), 2)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${figure(seconds / 3600, 2)} h` : `${figure(seconds / 86400, 2)} days`;
}

/** In the reader's time zone. @param {string | number} time */
export function moment(time) {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/** @param {Quantity} quantity */
export function titled({ name, unit }) {
  return unit ? `${name} (${unit})` : name;
}

/** Where a chart has a run's value of an input: at itself, or at the index of its label. @param {Input} input @param {number | string} value */
export function position({ labels }, value) {
  return labels?.findIndex((label) => (typeof value === "number" ? Number(label) : label) === value) ?? Number(value);
}

/** Of the finite values. @param {(number | null)[]} values @returns {[number, number]} */
export function extent(values) {
  const known = values.filter((value) => value !== null).filter(Number.isFinite);
  return known.length === 0 ? [0, 1] : [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
}

/** To two digits of the width. @param {number} value @param {number} width */
export function rounded(value, width) {
  const step = 10 ** (Math.floor(Math.log10(width)) - 1);
  return Number((Math.round(value / step) * step).toPrecision(15));
}

/** With every digit that is not rounding. @param {number} value */
export function exact(value) {
  const short = Number(value.toPrecision(13));
  // So many digits gain nothing from an exponent.
  return Math.abs(short) >= 1e6 && Math.abs(short) < 1e12 && short % 1000 !== 0
    ? String(short).replace("-", "−")
    : figure(short, 13);
}

/** With enough digits to tell apart values that are `width` apart. A small value keeps two, and is not called 0. @param {number} value @param {number} width */
export function within(value, width) {
  if (!(width > 0)) return figure(value, 6);
  return exact(rounded(value, Math.abs(value) > 1e-12 * width ? Math.min(width, Math.abs(value)) : width));
}

/** Spells any of these values with the digits that their spread needs. @param {(number | null)[]} values @returns {(value: number | null | undefined) => string} */
export function figures(values) {
  const [low, high] = extent(values);
  const shared = high > low ? Math.ceil(Math.log10(Math.max(-low, high) / (high - low))) : 3;
  return (value) => figure(value, Math.min(15, Math.max(5, 4 + shared)));
}

/** In lines of at most so many characters, broken after a space or an underscore where there is one. @param {string} text @param {number} most */
export function wrapped(text, most) {
  return (text.match(new RegExp(`.{1,${most}}$|.{1,${most - 1}}[ _]|.{1,${most}}`, "g")) ?? []).map((line) =>
    line.trim(),
  );
}
