/** Where the page's data come from: the server or, in a report, the file itself. */

/** @import { Status } from "./types.js" */

const RETRY_MILLIS = 2000;
const MOST_KEPT = 40;

/** @type {Record<string, any> | null} */
const report = JSON.parse(document.getElementById("report")?.textContent ?? "null");

/** When the report was written; empty on a live page. @type {string} */
export const written = report?.written ?? "";

/** The last answers, which stand in while the server is away. @type {Map<string, any>} */
const kept = new Map();
let stale = false;

/** @param {string} address @returns {Promise<any>} */
export async function load(address) {
  const data = report ? report[address] : await fetched(address);
  if (!data) {
    throw new Error(
      report
        ? "The report leaves this out; sonde serve shows it."
        : "sonde does not answer. This comes back when sonde run or sonde serve does.",
    );
  }
  if (data.error) throw new Error(data.error.message);
  return data;
}

/** @param {string} address */
async function fetched(address) {
  try {
    const response = await fetch(address);
    const data = await response.json();
    stale ||= response.headers.get("Sonde-Stale") === "true" || (response.ok && Boolean(data.error));
    kept.delete(address);
    kept.set(address, data);
    if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
    return data;
  } catch {
    return kept.get(address);
  }
}

/** Whether anything loaded since the last call was behind the study. */
export function wasStale() {
  const was = stale;
  stale = false;
  return was;
}

/**
 * A hidden page lets its stream go, since a browser has only six connections to a server.
 * @param {(status: Status) => void} heard
 * @param {(connected: boolean) => void} linked
 */
export function follow(heard, linked) {
  if (report) return heard(report["api/v1/status"]);
  /** @type {EventSource | undefined} */
  let stream;
  let retry = 0;
  const connect = () => {
    stream?.close();
    clearTimeout(retry);
    if (document.hidden) return;
    stream = new EventSource("api/v1/events");
    stream.addEventListener("open", () => linked(true));
    stream.addEventListener("status", (event) => heard(JSON.parse(event.data)));
    stream.addEventListener("error", () => {
      stream?.close();
      linked(false);
      retry = setTimeout(connect, RETRY_MILLIS);
    });
  };
  document.addEventListener("visibilitychange", connect);
  connect();
}

/**
 * Runs one task at a time, and once more if it was asked for meanwhile.
 * @param {() => Promise<unknown>} task
 */
export function folded(task) {
  let busy = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (busy) return;
    busy = true;
    try {
      while (wanted) {
        wanted = false;
        await task();
      }
    } finally {
      busy = false;
    }
  };
}
