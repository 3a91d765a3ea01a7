/** Saves a chart as SVG or PNG, or its data as CSV. */

import { button, h } from "./dom.js";
import { csv, fileName, svg } from "./paper.js";

/** @import { Drawing } from "./types.js" */

/** A PNG has this many pixels for each of the SVG's, which is 300 an inch across a page. */
const PNG_SCALE = 2.5;

/** @param {Drawing} drawing @param {string} basis */
export function saveButtons(drawing, basis) {
  /** @param {string} ending @param {Blob} content */
  const save = (ending, content) => {
    const href = URL.createObjectURL(content);
    h("a", { href, download: `${fileName(drawing(600).caption)}.${ending}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  return [
    button("Save SVG", () => save("svg", new Blob([svg(drawing, basis)], { type: "image/svg+xml" }))),
    button("Save PNG", async () => save("png", await png(svg(drawing, basis)))),
    button("Save CSV", () => save("csv", new Blob([csv(drawing)], { type: "text/csv" }))),
  ];
}

/** @param {string} text @returns {Promise<Blob>} */
async function png(text) {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = h("canvas", {
    width: Math.round(PNG_SCALE * image.width),
    height: Math.round(PNG_SCALE * image.height),
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob((blob) => blob && resolve(blob)));
}
