/** The top of the page: is it alive, is it learning, can it be trusted, and when will it end? */

import { repaint } from "./chart.js";
import { controls } from "./controls.js";
import { cautions, fill, h } from "./dom.js";
import { duration, moment, percent } from "./format.js";
import { isFixed, written } from "./source.js";
import { themeSwitch } from "./theme.js";

/** @import { Status, Study } from "./types.js" */

const WARNINGS_SHOWN = 2;

/** @param {Study} study */
export function summary(study) {
  const state = h("span", { class: "state", role: "status" }, "…");
  const notice = h("p", { class: "caution", role: "alert" });
  const headline = h("p", { class: "headline" });
  const ending = h("p", { class: "soft" });
  const warnings = h("div");
  const more = h("details", { hidden: true });
  const figures = h("dl", { class: "tiles" });
  const steering = controls();
  const element = h(
    "header",
    {},
    h(
      "div",
      { class: "row" },
      h("h1", {}, study.name),
      state,
      h("div", { class: "row push" }, steering.element, themeSwitch(repaint)),
    ),
    notice,
    h("div", { class: "card" }, headline, ending, warnings, more, figures),
  );

  /** @param {Status} status @param {boolean} connected */
  const update = (status, connected) => {
    const word =
      !connected && status.state === "running"
        ? "no contact"
        : status.stopping
          ? "stopping"
          : status.paused
            ? "paused"
            : status.state;
    state.dataset.state = word;
    say(state, word);
    document.title = `${study.name}: ${word} · sonde`;
    say(notice, trouble(status, connected));
    say(headline, status.headline);
    say(
      ending,
      [
        status.state === "done" && `It ended because ${status.ending}.`,
        written && `This report is from ${moment(written)}.`,
      ]
        .filter(Boolean)
        .join(" "),
    );
    const all = cautions(status.warnings);
    fill(warnings, ...all.slice(0, WARNINGS_SHOWN));
    more.hidden = all.length <= WARNINGS_SHOWN;
    fill(
      more,
      h("summary", { "data-key": "warnings" }, `${all.length - WARNINGS_SHOWN} more`),
      ...all.slice(WARNINGS_SHOWN),
    );
    fill(figures, ...tiles(status, status.live && connected && !written));
    figures.classList.toggle("old", !connected && !isFixed());
    steering.update(status, connected && !written);
  };
  return { element, update };
}

/** A screen reader reads out every change. @param {HTMLElement} element @param {string} text */
function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {Status} status @param {boolean} connected */
function trouble(status, connected) {
  if (status.state === "failed") return `The study has failed: ${status.ending}`;
  if (status.state === "interrupted") return "No sonde is running this study. Run it again to go on; nothing is lost.";
  if (connected) return "";
  if (isFixed())
    return "sonde has ended with the study, and these are its final figures. They are also in report.html, in the study folder.";
  return "sonde does not answer, so this is how the study last stood. It may have ended since: see report.html in the study folder, or run sonde status. The page keeps trying.";
}

/** @param {Status} status @param {boolean} live */
function tiles({ runs, cost, pending, slots, utilisation, paused, time_left: left, last_result: last }, live) {
  const ended = runs.succeeded + runs.failed + runs.cancelled - runs.imported;
  const waiting = pending.flatMap((group) => group.runs).length;
  const kinds = /** @type {const} */ (["succeeded", "failed", "cancelled"])
    .filter((kind) => runs[kind] > 0)
    .map((kind) => `${runs[kind]} ${kind}`)
    .join(", ")
    .concat(runs.imported > 0 ? `; ${runs.imported} of these were imported` : "");
  return [
    runs.budget === 0
      ? tile("Runs", `${ended + runs.imported}`, kinds)
      : tile(
          "Runs",
          `${ended} of ${runs.budget}`,
          kinds,
          h("progress", { max: runs.budget, value: ended, "aria-label": "The budget spent" }),
        ),
    cost !== undefined &&
      cost.budget !== null &&
      tile(
        "Cost",
        `${Number(cost.spent.toPrecision(4))} of ${cost.budget}`,
        "with the runs under way",
        h("progress", { max: cost.budget, value: cost.spent, "aria-label": "The cost spent" }),
      ),
    (live || runs.running > 0) &&
      tile(
        "Running",
        `${runs.running - waiting}`,
        live && runs.running <= slots && slots > 0 ? `on ${slots} ${slots === 1 ? "slot" : "slots"}` : "",
      ),
    waiting > 0 && tile("Pending", `${waiting}`, pending.map(({ reason }) => reason).join("; ")),
    live &&
      (paused || left === null
        ? tile("Time left", "–", paused ? "no run starts" : "not known yet")
        : tile("Time left", duration(left), `until about ${moment(Date.now() + 1000 * left)}`)),
    last &&
      (live
        ? tile("Last result", `${duration(Math.round((Date.now() - Date.parse(last)) / 1000))} ago`, moment(last))
        : tile(
            "Last result",
            new Date(last).toLocaleDateString(undefined, { dateStyle: "medium" }),
            new Date(last).toLocaleTimeString(),
          )),
    utilisation !== null && tile("Slots busy", percent(utilisation), "over the whole study"),
  ];
}

/** @param {string} name @param {string} value @param {string} detail @param {HTMLElement} [bar] */
function tile(name, value, detail, bar) {
  return h(
    "div",
    { "data-tile": name },
    h("dt", { class: "soft" }, name),
    h("dd", { class: "figure" }, value),
    h("dd", { class: "soft" }, bar, detail),
  );
}
