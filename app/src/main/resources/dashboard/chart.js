/** One ECharts chart, or the reason why there is none. */

import { fill, h } from "./dom.js";
import { colour } from "./theme.js";

/** An ECharts option for this width. `height`, in pixels, is the chart's own. @typedef {(width: number) => Record<string, any>} Drawing */

/** @type {Map<Element, Chart>} */
const charts = new Map();
const sizes = new ResizeObserver((entries) => {
  // Drawing may change the size again, which is an error inside an observer.
  requestAnimationFrame(() => {
    for (const entry of entries) charts.get(entry.target)?.fit();
  });
});

export function repaint() {
  for (const chart of charts.values()) chart.paint();
}

export class Chart {
  /** @type {Drawing | undefined} */
  #drawing;
  /** @type {ECharts | undefined} */
  #echarts;
  #width = 0;
  #canvas;
  #clicked;

  /** @param {string} label @param {(datum: any) => void} [clicked] */
  constructor(label, clicked) {
    this.#canvas = h("div", { class: "chart", role: "img", "aria-label": label });
    this.#clicked = clicked;
    this.element = h("div", {}, h("p", { class: "waiting" }, "Working it out…"));
    charts.set(this.element, this);
    sizes.observe(this.element);
  }

  /** @param {Drawing} drawing */
  draw(drawing) {
    this.#drawing = drawing;
    if (!this.#canvas.parentNode) fill(this.element, this.#canvas);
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
      (data) => this.draw(drawing(data)),
      (error) => this.explain(error),
    );
  }

  fit() {
    if (this.element.clientWidth !== this.#width) this.paint();
  }

  paint() {
    this.#width = this.element.clientWidth;
    if (!this.#drawing || this.#width === 0) return;
    const { height, ...option } = this.#drawing(this.#width);
    if (height) this.#canvas.style.height = `${height}px`;
    if (!this.#echarts) {
      this.#echarts = echarts.init(this.#canvas);
      this.#echarts.on("click", (event) => this.#clicked?.(event.data));
    }
    this.#echarts.resize();
    this.#echarts.setOption(
      {
        animation: false,
        textStyle: { color: colour("soft"), fontFamily: "system-ui, sans-serif" },
        grid: { left: 8, right: 20, top: 34, bottom: option.legend ? 54 : 30, containLabel: true },
        ...option,
      },
      true,
    );
  }
}
