/** Puts the page together, and keeps the view that is open up to date. */

import { noteSuccesses } from "./chart.js";
import { takeToken } from "./controls.js";
import { fill, h } from "./dom.js";
import { emulatorView } from "./emulator.js";
import { fieldsView } from "./fields.js";
import { runsView } from "./runs.js";
import { settingsView } from "./settings.js";
import { folded, follow, load, wasStale, written } from "./source.js";
import { summary } from "./summary.js";
import { applyTheme } from "./theme.js";

/** @import { Status, Study, View } from "./types.js" */
/** @typedef {{id: string, label: string, make: (study: Study) => View}} Tab */

const REST_MILLIS = 1000;

/** Loads the script of the goal's tab, if it has one. @param {Study} study @returns {Promise<Tab[]>} */
async function goalTabsOf({ tab }) {
  if (!tab) return [];
  // In a report, modules go by the bare names of its import map.
  const { goalView } = await import(written ? tab.script : `./${tab.script}`);
  return [{ id: tab.id, label: tab.label, make: goalView }];
}

/** @param {Study} study @param {Tab[]} goalTabs */
function tabsOf(study, goalTabs) {
  return [
    { id: "runs", label: "Runs", make: runsView, has: true },
    ...goalTabs.map((tab) => ({ ...tab, has: true })),
    { id: "emulator", label: "Emulator", make: emulatorView, has: study.outputs.length > 0 },
    { id: "fields", label: "Fields", make: fieldsView, has: study.fields.length > 0 },
    { id: "settings", label: "Settings", make: settingsView, has: true },
  ].filter((tab) => tab.has);
}

/** @param {Study} study @param {Tab[]} goalTabs */
function page(study, goalTabs) {
  const top = summary(study);
  const tabs = tabsOf(study, goalTabs);
  const nav = h("nav", { "aria-label": "Views" });
  const main = h("main");
  fill(document.body, top.element, nav, main);

  /** @type {Map<string, () => Promise<void>>} */
  const refreshers = new Map();
  /** @type {Map<string, View>} */
  const views = new Map();
  /** @type {Status | undefined} */
  let status;
  let connected = true;
  let behind = false;

  // A report opens on the answer.
  const current = () => tabs.find((tab) => `#${tab.id}` === location.hash) ?? tabs[written ? 1 : 0];
  const refresh = () => refreshers.get(current().id)?.();
  const open = () => {
    const tab = current();
    const view = views.get(tab.id) ?? tab.make(study);
    if (!views.has(tab.id))
      refreshers.set(
        tab.id,
        folded(async () => status && view.refresh(status)),
      );
    views.set(tab.id, view);
    fill(
      nav,
      ...tabs.map(({ id, label }) =>
        h("a", { href: `#${id}`, "data-key": id, "aria-current": id === tab.id && "page" }, label),
      ),
    );
    fill(main, view.element);
    refresh();
  };
  addEventListener("hashchange", open);
  open();

  follow(
    (heard) => {
      const urgent = heard.state !== status?.state || heard.paused !== status?.paused;
      status = heard;
      noteSuccesses(status.runs.succeeded);
      top.update(status, connected);
      behind = !urgent;
      if (urgent) refresh();
    },
    (linked) => {
      if (linked === connected) return;
      if (linked) reloadIfAnother(study);
      connected = linked;
      if (status) top.update(status, connected);
      refresh(); // For the last views, for the new ones, or to mark those that are shown as old.
    },
  );
  if (written) return;
  setInterval(() => {
    if (!status || document.hidden) return;
    top.update(status, connected);
    views.get(current().id)?.tick?.();
    if (wasStale() || behind) refresh();
    behind = false;
  }, REST_MILLIS);
}

/** The port may have passed to another study. @param {Study} study */
async function reloadIfAnother(study) {
  const now = await load("views/study").catch(() => study);
  if (JSON.stringify({ ...now, settings: "" }) !== JSON.stringify({ ...study, settings: "" })) location.reload();
}

function start() {
  load("views/study")
    .then(async (study) => ({ study, goalTabs: await goalTabsOf(study) }))
    .then(
      ({ study, goalTabs }) => page(study, goalTabs),
      (error) => {
        fill(document.body, h("p", { class: "caution" }, error.message));
        setTimeout(start, REST_MILLIS);
      },
    );
}

applyTheme();
takeToken();
start();
