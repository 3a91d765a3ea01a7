/** Every run, a page at a time, in the order that the reader picks. */

import { cancel } from "./controls.js";
import { breakable, button, card, choice, fill, h } from "./dom.js";
import { duration, figures, titled } from "./format.js";
import { seconds, showRun } from "./run-details.js";
import { statusText } from "./run-figures.js";
import { isFixed } from "./source.js";

/** @import { Run, Runs, Status, Study } from "./types.js" */
/** @typedef {{title: string, of: (run: Run) => string | number | null | undefined, show?: (value: number) => string}} Column */

const PAGE = 15;
const FILTERS = ["all", "running", "succeeded", "failed", "cancelled"];

/** @param {Study} study @param {Run[]} runs @returns {Column[]} */
function columnsOf(study, runs) {
  return [
    { title: "run", of: (run) => run.run },
    { title: "status", of: statusText },
    ...study.inputs.map((input) => ({
      title: titled(input),
      of: (/** @type {Run} */ run) => run.inputs[input.name],
      show: input.labels ? undefined : figures([input.lower, input.upper]),
    })),
    ...study.outputs.map((output) => ({
      title: titled(output),
      of: (/** @type {Run} */ run) => run.outputs[output.name],
      show: figures(runs.map((run) => (run.status === "succeeded" ? run.outputs[output.name] : null))),
    })),
    { title: "time", of: seconds, show: duration },
    { title: "chosen by", of: (run) => run.criterion },
    { title: "worker", of: (run) => run.worker },
    { title: "reason", of: (run) => run.reason || null },
  ];
}

/** Runs without a value come last, either way. @param {Run[]} runs @param {Column} column @param {number} direction */
function sorted(runs, column, direction) {
  return runs
    .map((run) => ({ run, key: column.of(run) ?? null }))
    .sort((a, b) =>
      a.key === b.key ? 0 : a.key === null ? 1 : b.key === null ? -1 : a.key < b.key ? -direction : direction,
    )
    .map((keyed) => keyed.run);
}

/** @param {Study} study */
export function runTable(study) {
  let columns = columnsOf(study, []);
  const table = h("table", { "aria-label": "Runs" });
  const pager = h("div", { class: "row push" });
  /** @type {Run[]} */
  let all = [];
  let live = false;
  let order = { column: 0, direction: -1 };
  /** The cells whose time runs on. @type {Map<HTMLElement, Run>} */
  const clocks = new Map();
  let page = 0;

  /** @param {number} to */
  const turn = (to) => {
    page = to;
    draw();
  };
  const filter = choice("Status", FILTERS, () => turn(0));

  /** @param {Column} column @param {number} k */
  const heading = (column, k) =>
    h(
      "th",
      {
        scope: "col",
        class: column.show && "number",
        "aria-sort": order.column === k && (order.direction > 0 ? "ascending" : "descending"),
      },
      fill(
        button(
          column.title,
          () => {
            order = { column: k, direction: order.column === k ? -order.direction : 1 };
            turn(0);
          },
          { class: column.title.length > 16 ? "plain long" : "plain" },
        ),
        ...breakable(column.title),
      ),
    );

  /** @param {Run} run */
  const row = (run) =>
    h(
      "tr",
      {},
      h(
        "td",
        {},
        button(`${run.run}`, () => showRun(run, study), {
          class: "plain link",
          "data-key": `show-${run.run}`,
          "aria-label": `Run ${run.run}`,
        }),
      ),
      h(
        "td",
        { class: run.status },
        `${statusText(run)} `,
        run.status === "failed" &&
          button("why?", () => showRun(run, study), {
            class: "plain link",
            "data-key": `why-${run.run}`,
            "aria-label": `Why run ${run.run} failed`,
          }),
        run.status === "running" &&
          live &&
          button("cancel", () => cancel(run.run), {
            class: "plain link",
            "data-key": `cancel-${run.run}`,
            "aria-label": `Cancel run ${run.run}`,
          }),
      ),
      ...columns.slice(2).map(({ of, show }) => {
        const value = of(run) ?? "";
        const cell = h(
          "td",
          { class: show ? "number" : "text" },
          show && typeof value === "number" ? show(value) : String(value),
        );
        if (of === seconds && value !== "" && run.status === "running") clocks.set(cell, run);
        return cell;
      }),
    );

  const draw = () => {
    const runs = sorted(
      all.filter((run) => filter.index() === 0 || run.status === FILTERS[filter.index()]),
      columns[order.column],
      order.direction,
    );
    clocks.clear();
    page = Math.max(0, Math.min(page, Math.ceil(runs.length / PAGE) - 1));
    const end = Math.min(runs.length, (page + 1) * PAGE);
    fill(
      table,
      h("thead", {}, h("tr", {}, ...columns.map(heading))),
      h("tbody", {}, ...runs.slice(page * PAGE, end).map(row)),
    );
    fill(
      pager,
      h("span", { class: "soft" }, end === 0 ? "none" : `${page * PAGE + 1}–${end} of ${runs.length}`),
      button("Previous", () => turn(page - 1), { disabled: page === 0 }),
      button("Next", () => turn(page + 1), { disabled: end === runs.length }),
    );
  };

  /** @param {Runs} loaded @param {Status} status */
  const update = ({ runs }, status) => {
    all = runs;
    columns = columnsOf(study, runs);
    live = status.live && !isFixed();
    draw();
  };
  return {
    element: card(
      "Runs",
      "",
      h("div", { class: "row" }, filter.element, pager),
      h("div", { class: "scroll", tabindex: 0, "data-key": "runs" }, table),
    ),
    update,
    tick: () => {
      for (const [cell, run] of clocks) cell.textContent = duration(seconds(run) ?? 0);
    },
  };
}
