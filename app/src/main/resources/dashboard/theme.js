/** Light or dark, and the charts' colours: Okabe and Ito's for kinds, viridis for amounts. */

import { button } from "./dom.js";
import { recall, remember } from "./memory.js";

export const VIRIDIS = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725"];
export const KINDS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];

/** As the style sheet has it now. @param {string} name */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** Follows the system until it is pressed. @param {() => void} changed */
export function themeSwitch(changed) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const other = () => (document.documentElement.dataset.theme === "dark" ? "light" : "dark");
  const element = button("Theme", () => {
    remember("theme", other());
    apply();
  });
  const apply = () => {
    document.documentElement.dataset.theme = recall("theme") || (system.matches ? "dark" : "light");
    element.textContent = other() === "dark" ? "Dark" : "Light";
    element.setAttribute("aria-label", `Use the ${other()} theme`);
    changed();
  };
  system.addEventListener("change", apply);
  apply();
  return element;
}
