// The `plot` section as people type it, who know Matplotlib, MATLAB or pgfplots.
import type { KeyPath } from "../../phy/setting-error.js";
import { numberIn, plainText } from "./typed-text.js";

/** Their values are the user's own words. */
export const PLOT_TEXT_KEYS = ["figure", "title", "label", "names", "variants"];

const CORNER = /^(?:(top|upper|north)|bottom|lower|south)[-_ ]?(?:(left|west)|right|east)$/i;

/** An axis has no unit of its own, so "dB" adds nothing. */
function limitIn(item: unknown): unknown {
  return typeof item === "string"
    ? (numberIn(plainText(item).replace(/ ?dB$/i, ""), true) ?? item)
    : item;
}

export function plotValueIn(value: unknown, path: KeyPath): unknown {
  const key = path.slice(1).join(".");
  const isWord = typeof value === "string" || typeof value === "number";
  if ((key === "variants" || key === "metrics") && isWord) return [value];
  if (/^[xy]\.range$/.test(key)) {
    const items: unknown =
      typeof value === "string" && /^[^:]+:[^:]+$/.test(value) ? value.split(":") : value;
    return Array.isArray(items) ? items.map(limitIn) : items;
  }
  const corner = key === "legend" && typeof value === "string" && CORNER.exec(plainText(value));
  return corner ? `${corner[1] ? "top" : "bottom"}-${corner[2] ? "left" : "right"}` : value;
}
