/** A view of one output at a time. Each output has elements of its own, so its figures never stand under another's name. */

import { choice, fill, h } from "./dom.js";
import { titled } from "./format.js";

/** @import { Quantity, View } from "./types.js" */
/** @typedef {{verdict: HTMLElement, cards: (HTMLElement | boolean)[], refresh: () => Promise<unknown>}} Panel */

/** @param {string} label @param {Quantity[]} outputs @param {(index: number) => Panel} make @returns {View} */
export function panels(label, outputs, make) {
  const element = h("div", { class: "cards" });
  /** @type {Panel[]} */
  const made = [];
  const open = () => {
    made[chooser.index()] ??= make(chooser.index());
    const panel = made[chooser.index()];
    const focused = chooser.element.contains(document.activeElement);
    fill(
      element,
      h("div", { class: "row wide" }, chooser.element, panel.verdict),
      ...panel.cards.filter((card) => card instanceof HTMLElement),
    );
    if (focused) chooser.element.focus();
    return panel;
  };
  const chooser = choice(label, outputs.map(titled), () => open().refresh());
  open();
  return { element, refresh: () => made[chooser.index()].refresh() };
}
