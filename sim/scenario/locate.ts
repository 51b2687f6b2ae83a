import type { Finding } from "./issues.js";
import { companionsOf, lastLayerWith, type Layer } from "./layer.js";
import type { Problem } from "./scenario-error.js";

/**
 * Finds where a key got its value. A missing key belongs with a key that needs it, or else to the
 * nearest section that is there.
 */
export function locate(layers: readonly Layer[], { path, message }: Finding): Problem {
  const companions = companionsOf(String(path.at(-1))).map((key) => [...path.slice(0, -1), key]);
  const sections = path.slice(1).map((_, shorter) => path.slice(0, -1 - shorter));
  for (const candidate of path.length > 0 ? [path, ...companions, ...sections] : []) {
    const index = lastLayerWith(layers, candidate);
    if (index < 0) continue;
    const fullPath = [...layers[index].prefix, ...path];
    return { place: layers[index].placeOf(fullPath), path: fullPath, message };
  }
  return { place: layers[0].placeOf([]), path, message };
}
