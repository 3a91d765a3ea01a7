/** The little of ECharts' global script that the dashboard calls. */
interface SvgNode {
  tag: string;
  attrs: Record<string, unknown>;
  text?: string;
  children?: SvgNode[];
}

interface ECharts {
  setOption(option: object, replace: boolean): void;
  resize(): void;
  dispose(): void;
  on(event: "click", handler: (event: { data: unknown }) => void): void;
  convertToPixel(axis: object, value: number): number;
  getZr(): { painter: { renderToVNode(options: object): SvgNode } };
}

declare const echarts: {
  init(element: HTMLElement | null, theme?: null, options?: object): ECharts;
  color: { lerp(share: number, colours: string[]): string };
};
