/** Steers the study. Every request carries the folder's token. */

import { button, dialog, fill, h } from "./dom.js";
import { recall, remember } from "./memory.js";

/** @import { Status } from "./types.js" */

/** Takes the token out of the address, so that it is not passed on with a link. */
export function takeToken() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (token) {
    remember("token", token);
    history.replaceState(null, "", location.pathname);
  }
}

/** @param {string} why */
async function askForToken(why) {
  const input = h("input", { type: "password", required: true, autocomplete: "off", pattern: "\\s*[!-~]+\\s*" });
  const given = await dialog(
    "The study's token",
    "Use it",
    h("p", {}, `${why} It is in the file named token, in the study folder.`),
    h("label", {}, "Token ", input),
  );
  if (given) remember("token", input.value.trim());
  return given;
}

/** @param {string} route @param {object} body @returns {Promise<unknown>} */
async function post(route, body = {}) {
  if (!recall("token") && !(await askForToken("Steering the study needs its token."))) return;
  const response = await fetch(`api/v1/${route}`, {
    method: "POST",
    headers: { Authorization: `Bearer ${recall("token")}` },
    body: JSON.stringify(body),
  }).catch(() => null);
  if (response?.status === 401) return (await askForToken("That was not this study's token.")) && post(route, body);
  if (!response?.ok)
    await dialog(
      "That did not work",
      "",
      h("p", {}, response ? (await response.json()).error.message : "sonde does not answer."),
    );
}

/** @param {number} run */
export async function cancel(run) {
  if (
    await dialog(
      `Cancel run ${run}?`,
      "Cancel the run",
      h("p", {}, "Its simulation is ended, and it still counts against the budget."),
    )
  )
    await post(`runs/${run}/cancel`);
}

async function addRuns() {
  const input = h("input", { type: "number", min: 1, step: 1, value: 10, required: true });
  if (await dialog("Raise the budget", "Add them", h("label", {}, "Runs to add ", input)))
    await post("budget", { add: input.valueAsNumber });
}

async function stop() {
  if (
    await dialog(
      "Stop the study?",
      "Stop the study",
      h(
        "p",
        {},
        "Simulations that are running are ended, and their work is lost. Finished runs are kept. To let them finish, pause instead.",
      ),
    )
  )
    await post("stop");
}

export function controls() {
  const element = h("div", { class: "row", role: "group", "aria-label": "Controls" });
  let shown = "";
  /** @param {Status} status @param {boolean} connected */
  const update = (status, connected) => {
    const mode = !(status.live && connected) || status.stopping ? "none" : status.paused ? "Resume" : "Pause";
    if (mode === shown) return;
    shown = mode;
    fill(
      element,
      ...(mode === "none"
        ? []
        : [
            button(mode, () => post(mode.toLowerCase()), { "data-key": "Pause" }),
            button("Add runs", addRuns),
            button("Stop", stop, { class: "grave" }),
          ]),
    );
  };
  return { element, update };
}
