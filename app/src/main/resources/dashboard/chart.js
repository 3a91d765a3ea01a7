/** One ECharts chart with what it rests on, or the reason why there is none. */

import { button, dialog, fill, h } from "./dom.js";
import { saveButtons } from "./download.js";
import { colour } from "./palette.js";
import { basisOf, option } from "./paper.js";

/** @import { Drawing } from "./types.js" */

/** @type {Map<Element, Chart>} */
const charts = new Map();
const sizes = new ResizeObserver((entries) => {
  // Drawing may change the size again, which is an error inside an observer.
  requestAnimationFrame(() => {
    for (const entry of entries) charts.get(entry.target)?.fit();
  });
});
let succeeded = 0;

export function repaint() {
  for (const chart of charts.values()) chart.paint();
}

/** A chart that rests on fewer runs then says so. @param {number} count how many have succeeded */
export function noteSuccesses(count) {
  succeeded = count;
  for (const chart of charts.values()) chart.sayBasis();
}

export class Chart {
  /** @type {Drawing | undefined} */
  #drawing;
  /** @type {ECharts | undefined} */
  #echarts;
  /** @type {{runs_used?: number, old?: boolean}} */
  #data = {};
  #width = 0;
  #canvas;
  #basis = h("span", { class: "soft basis" });
  #foot;
  #clicked;

  /** @param {string} label @param {(datum: any) => void} [clicked] */
  constructor(label, clicked) {
    this.#canvas = h("div", { class: "chart", role: "img", "aria-label": label });
    this.#clicked = clicked;
    const enlarge = button("Enlarge or save", () => this.#enlarge(), {
      class: "plain link soft push",
      "aria-label": `Enlarge or save: ${label}`,
    });
    this.#foot = h("div", { class: "row foot" }, this.#basis, enlarge);
    this.element = h("div", {}, h("p", { class: "waiting" }, "Working it out…"));
    charts.set(this.element, this);
    sizes.observe(this.element);
  }

  /** @param {Drawing} drawing @param {any} data as it was loaded */
  draw(drawing, data) {
    this.#drawing = drawing;
    this.#data = data;
    if (!this.#canvas.parentNode) fill(this.element, this.#canvas, this.#foot);
    this.sayBasis();
    this.paint();
  }

  /** @param {unknown} reason */
  explain(reason) {
    this.#drawing = undefined;
    fill(this.element, h("p", { class: "waiting" }, reason instanceof Error ? reason.message : String(reason)));
  }

  /** @template Data @param {Promise<Data>} loading @param {(data: Data) => Drawing} drawing */
  show(loading, drawing) {
    return loading.then(
      (data) => this.draw(drawing(data), data),
      (error) => this.explain(error),
    );
  }

  sayBasis() {
    const { runs_used: used = succeeded, old = false } = this.#data;
    const behind = old ? "Old: sonde did not answer." : used < succeeded ? "Newer ones are not in it yet." : "";
    this.#basis.textContent = `${basisOf(this.#data)} ${behind}`.trim();
    this.#canvas.classList.toggle("old", old);
  }

  fit() {
    if (this.element.clientWidth !== this.#width) this.paint();
  }

  paint() {
    this.#width = this.element.clientWidth;
    if (!this.#drawing || this.#width === 0) return;
    const { height, tooltip, ...drawn } = this.#drawing(this.#width);
    this.#canvas.style.height = height ? `${height}px` : "";
    if (!this.#echarts) {
      this.#echarts = echarts.init(this.#canvas);
      this.#echarts.on("click", (event) => this.#clicked?.(event.data));
    }
    this.#echarts.resize();
    this.#echarts.setOption(option({ ...drawn, tooltip: tooltip && asElements(tooltip) }), true);
  }

  async #enlarge() {
    if (!this.#drawing) return;
    const large = new Chart("Enlarged");
    large.#foot.lastChild?.remove();
    large.draw(this.#drawing, this.#data);
    large.element.className = "large";
    await dialog(
      this.#drawing(600).caption,
      "",
      large.element,
      h("div", { class: "row" }, ...saveButtons(this.#drawing, basisOf(this.#data))),
    );
    large.#echarts?.dispose();
    charts.delete(large.element);
    sizes.unobserve(large.element);
  }
}

/** ECharts would take a string for HTML. @param {{trigger: string, lines: (datum: any, item: any) => string[]}} tooltip */
function asElements({ trigger, lines }) {
  return {
    trigger,
    confine: true,
    backgroundColor: colour("card"),
    borderColor: colour("rule"),
    textStyle: { color: colour("ink") },
    extraCssText: "white-space: normal; max-width: 80%",
    formatter: (/** @type {any} */ items) => {
      const [item] = [items].flat();
      return h("div", {}, ...lines(item.data, item).map((line) => h("div", {}, line)));
    },
  };
}
