/** Where the page's data come from: the server; the last views that it handed over; or, in a report, the file itself. */

/** @import { Status } from "./types.js" */

const RETRY_MILLIS = 2000;
const MOST_KEPT = 40;

/** The server sends something every five seconds. */
const SILENCE_MILLIS = 15_000;

/** Every view, by its address. @type {Record<string, any> | null} */
let bundle = JSON.parse(document.getElementById("report")?.textContent ?? "null");

/** When the report was written; empty on a live page. @type {string} */
export const written = bundle?.written ?? "";

/** The last answers, which stand in while the server is away. @type {Map<string, any>} */
const kept = new Map();
let stale = false;
let requests = new AbortController();
let lastHeard = written ? Date.parse(written) : Date.now();
let ticking = false;

/** Whether the page has only the views that a report has. */
export function isFixed() {
  return bundle !== null;
}

/** The time up to which a run that is out is known to have run. */
export function now() {
  return ticking ? Date.now() : lastHeard;
}

/** An answer that is only the last one known has `old` set. @param {string} address @returns {Promise<any>} */
export async function load(address) {
  const answer = bundle ? undefined : await fetched(address);
  const data = bundle ? bundle[address] : answer;
  if (!data)
    throw new Error(
      bundle
        ? "The report leaves this out; sonde serve shows it."
        : "sonde does not answer. This comes back when sonde run or sonde serve does.",
    );
  if (data.error) throw new Error(data.error.message);
  return data;
}

/** @param {string} address */
async function fetched(address) {
  try {
    const response = await fetch(address, { signal: requests.signal });
    const data = await response.json();
    stale ||=
      response.headers.get("Sonde-Stale") === "true" || response.status >= 500 || (response.ok && Boolean(data.error));
    kept.delete(address);
    kept.set(address, data);
    if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
    return data;
  } catch {
    stale ||= ticking;
    return kept.has(address) && { ...kept.get(address), old: true };
  }
}

/** Whether anything loaded since the last call was behind the study. */
export function wasStale() {
  const was = stale;
  stale = false;
  return was;
}

/**
 * A browser has only six connections to a server. So a hidden page lets its stream go while another page has one, and that page passes the ending on.
 * @param {(status: Status) => void} heard
 * @param {(connected: boolean) => void} linked
 */
export function follow(heard, linked) {
  if (bundle) return heard(bundle["api/v1/status"]);
  const pages = new BroadcastChannel("sonde");
  const rank = Math.random();
  /** @type {EventSource | undefined} */
  let stream;
  let timer = 0;

  const release = () => {
    stream?.close();
    clearTimeout(timer);
  };
  const lose = () => {
    release();
    ticking = false;
    requests.abort();
    linked(false);
    timer = setTimeout(connect, RETRY_MILLIS);
  };
  const alive = () => {
    lastHeard = Date.now();
    clearTimeout(timer);
    timer = setTimeout(lose, SILENCE_MILLIS);
  };
  /** @param {Record<string, any>} views */
  const end = (views) => {
    bundle = views;
    heard(views["api/v1/status"]);
    lose();
  };
  const connect = () => {
    release();
    timer = setTimeout(lose, SILENCE_MILLIS);
    stream = new EventSource("views/events");
    stream.addEventListener("open", () => pages.postMessage({ rank: document.hidden ? rank : 1 }));
    stream.addEventListener("alive", alive);
    stream.addEventListener("status", (event) => {
      alive();
      if (requests.signal.aborted) requests = new AbortController();
      bundle = null;
      ticking = true;
      heard(JSON.parse(event.data));
      linked(true);
    });
    stream.addEventListener("final", (event) => {
      const views = JSON.parse(event.data);
      pages.postMessage({ views });
      end(views);
    });
    stream.addEventListener("error", lose);
  };

  pages.addEventListener("message", ({ data }) => {
    if (data.views) end(data.views);
    else if (document.hidden && data.rank > rank) release();
    else if (data.gone && stream?.readyState === EventSource.CLOSED) connect();
  });
  addEventListener("pagehide", () => pages.postMessage({ gone: true }));
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden && stream?.readyState === EventSource.CLOSED) connect();
  });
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
