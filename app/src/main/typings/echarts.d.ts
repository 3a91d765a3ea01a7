/** The little of ECharts' global script that the dashboard calls. */
interface ECharts {
  setOption(option: object, replace: boolean): void;
  resize(): void;
  on(event: "click", handler: (event: { data: unknown }) => void): void;
}

declare const echarts: { init(element: HTMLElement): ECharts };
