/** What the browser keeps between visits. One that forbids storage keeps it for this visit. */

/** @type {Map<string, string>} */
const visit = new Map();

/** @param {string} key @param {string} value */
export function remember(key, value) {
  try {
    localStorage.setItem(`sonde-${key}`, value);
  } catch {
    visit.set(key, value);
  }
}

/** @param {string} key */
export function recall(key) {
  try {
    return visit.get(key) ?? localStorage.getItem(`sonde-${key}`) ?? "";
  } catch {
    return "";
  }
}
