/** Builds elements. Text only ever goes in as text. */

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | undefined>} attributes
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  return fill(element, ...children);
}

/**
 * Replaces the children. The keyboard's focus passes to the new child with the same `data-key`.
 * @template {HTMLElement} Parent
 * @param {Parent} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  const key = parent.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  parent.replaceChildren(...children.flatMap((child) => child || []));
  const heir = key && parent.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (heir instanceof HTMLElement) heir.focus({ preventScroll: true });
  return parent;
}

/** @param {string} label @param {() => void} action @param {Record<string, string | boolean>} attributes */
export function button(label, action, attributes = {}) {
  const element = h("button", { type: "button", "data-key": label, ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

/** @param {string} title @param {string} note @param {Child[]} children */
export function card(title, note, ...children) {
  return h("section", { class: "card" }, h("h2", {}, title), note && h("p", { class: "soft" }, note), ...children);
}

/** @param {string[]} warnings */
export function cautions(warnings) {
  return warnings.map((warning) => h("p", { class: "caution" }, h("b", {}, "Warning: "), warning));
}

/** @param {HTMLElement} element */
export function wide(element) {
  element.classList.add("wide");
  return element;
}

/** @param {string} label @param {string[]} options @param {() => void} changed */
export function choice(label, options, changed, chosen = 0) {
  const select = h("select", { "data-key": label }, ...options.map((option) => h("option", {}, option)));
  select.selectedIndex = chosen;
  select.addEventListener("change", changed);
  return {
    element: h("label", {}, label, select),
    index: () => select.selectedIndex,
    choose: (/** @type {number} */ index) => {
      select.selectedIndex = index;
    },
    disable: (/** @type {boolean} */ disabled) => {
      select.disabled = disabled;
    },
  };
}

/** The first column names the row, and the others are figures. @param {string[]} head @param {string[][]} rows */
export function table(head, rows) {
  /** @param {"th" | "td"} tag @param {string[]} cells */
  const row = (tag, cells) =>
    h(
      "tr",
      {},
      ...cells.map((cell, k) =>
        h(tag, { class: k > 0 && (/^\S{0,15}$/.test(cell) ? "number" : "phrase") }, ...breakable(cell)),
      ),
    );
  return h(
    "div",
    { class: "scroll", tabindex: 0, "data-key": head.join() },
    h("table", {}, h("thead", {}, row("th", head)), h("tbody", {}, ...rows.map((cells) => row("td", cells)))),
  );
}

/**
 * Resolves to whether the user agreed. With no `verb` it only shows something.
 * @param {string} title @param {string} verb @param {Child[]} children
 * @returns {Promise<boolean>}
 */
export function dialog(title, verb, ...children) {
  const box = h("dialog", { "aria-label": title });
  const buttons = h(
    "div",
    { class: "row" },
    verb && h("button", { value: "yes" }, verb),
    button(verb ? "Back" : "Close", () => box.close(), {
      autofocus: !children.some((child) => child instanceof HTMLLabelElement),
    }),
  );
  document.body.append(fill(box, h("form", { method: "dialog" }, h("h2", {}, title), ...children, buttons)));
  box.showModal();
  return new Promise((resolve) =>
    box.addEventListener("close", () => {
      box.remove();
      resolve(box.returnValue === "yes");
    }),
  );
}

/** A long name, with a chance to break the line after each underscore. @param {string} text */
export function breakable(text) {
  return text.split(/(?<=_)/).flatMap((part) => [part, h("wbr")]);
}
