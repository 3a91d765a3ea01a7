/** Light or dark. It follows the system until the switch is pressed. */

import { button } from "./dom.js";
import { recall, remember } from "./memory.js";
import { PALETTES, usePalette } from "./palette.js";

const system = matchMedia("(prefers-color-scheme: dark)");

export function applyTheme() {
  const theme = (recall("theme") || (system.matches ? "dark" : "light")) === "dark" ? "dark" : "light";
  const { style } = document.documentElement;
  usePalette(theme);
  style.colorScheme = theme;
  for (const [name, value] of Object.entries(PALETTES[theme])) style.setProperty(`--${name}`, value);
  return theme;
}

/** @param {() => void} changed */
export function themeSwitch(changed) {
  let other = "";
  const element = button("Theme", () => {
    remember("theme", other);
    apply();
  });
  const apply = () => {
    other = applyTheme() === "dark" ? "light" : "dark";
    element.textContent = other === "dark" ? "Dark" : "Light";
    element.setAttribute("aria-label", `Use the ${other} theme`);
    changed();
  };
  system.addEventListener("change", apply);
  apply();
  return element;
}
