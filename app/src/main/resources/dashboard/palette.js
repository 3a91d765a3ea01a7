/** The colours of the page and its charts: Okabe and Ito's for kinds, viridis for amounts. */

export const VIRIDIS = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725"];
export const KINDS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];

/** @type {Record<string, Record<string, string>>} */
export const PALETTES = {
  light: {
    page: "#f4f5f7",
    card: "#ffffff",
    ink: "#1b2028",
    soft: "#59626f",
    rule: "#dfe3e8",
    succeeded: "#0072b2",
    running: "#e69f00",
    failed: "#b8321a",
    cancelled: "#8a929d",
    caution: "#fff5dc",
  },
  dark: {
    page: "#12151a",
    card: "#1b2028",
    ink: "#e8ebef",
    soft: "#a3acb9",
    rule: "#313946",
    succeeded: "#56b4e9",
    running: "#f0d442",
    failed: "#ff7a52",
    cancelled: "#8a929d",
    caution: "#382f16",
  },
};

let current = "light";

/** Returns the one that was in use. @param {string} name */
export function usePalette(name) {
  const before = current;
  current = name;
  return before;
}

/** @param {string} name */
export function colour(name) {
  return PALETTES[current][name];
}
