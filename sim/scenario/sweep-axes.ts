// Which layers wrote each key of a sweep. It may be a section or a list, and `--set` may change either.
import type { KeyPath } from "../../phy/setting-error.js";
import { isSection } from "./fields.js";
import { type Layer, valueAt } from "./layer.js";
import { ScenarioError } from "./scenario-error.js";

export const SWEEP_FORMS = "{ key, values }, or a list of two of them for every pair of values";
export const TOO_MANY_KEYS =
  "has more than two keys; allowed: one or two, and variants for a third";

/** What one layer says of one `{ key, values }`. Its `prefix` is `sweep`, or an item of that. */
export interface AxisLayer extends Layer {
  /** The place of that layer among all. */
  readonly source: number;
}

/** One `{ key, values }`, as the layers that wrote it. */
export type WrittenAxis = readonly AxisLayer[];

/** `all` also has those that a later layer took away. Throws a `ScenarioError` for a wrong shape. */
export function writtenAxes(layers: readonly Layer[]): { axes: WrittenAxis[]; all: WrittenAxis[] } {
  const all: AxisLayer[][] = [];
  let axes: AxisLayer[][] = [];
  for (const [source, { data: whole, placeOf, quantityAt }] of layers.entries()) {
    const { sweep } = whole;
    const refuse = (path: KeyPath, message: string): never => {
      throw new ScenarioError([{ place: placeOf(path), path, message }]);
    };
    const write = (prefix: KeyPath, axis: AxisLayer[] = []): AxisLayer[] => {
      const data = valueAt(whole, prefix);
      if (!isSection(data)) return refuse(prefix, `is no section; allowed: ${SWEEP_FORMS}`);
      if (axis.length === 0) all.push(axis);
      axis.push({ data, prefix, placeOf, quantityAt, source });
      return axis;
    };
    const keys = isSection(sweep) ? Object.keys(sweep) : [];
    if (sweep === undefined) continue;
    if (sweep === null) axes = [];
    else if (Array.isArray(sweep)) {
      if (sweep.length === 0) refuse(["sweep"], `is an empty list; allowed: ${SWEEP_FORMS}`);
      axes = sweep.map((_, place) => write(["sweep", place]));
    } else if (keys.length > 0 && keys.every((key) => /^(0|[1-9]\d*)$/.test(key))) {
      for (const place of keys.map(Number)) {
        const path = ["sweep", place];
        const isAdded = place === axes.length && valueAt(whole, [...path, "key"]) !== undefined;
        if (place >= axes.length && !isAdded)
          refuse(
            ["sweep"],
            `has no item ${place} to change; allowed: ${itemsOf(axes)}sweep.${axes.length}={ key, values } to add one`,
          );
        axes[place] = valueAt(whole, path) === null ? [] : write(path, axes.at(place));
      }
      axes = axes.filter((axis) => axis.length > 0);
    } else if (axes.length < 2) axes = [write(["sweep"], axes.at(0))];
    else if (!isSection(sweep) || (keys.includes("key") && keys.includes("values")))
      axes = [write(["sweep"])];
    else refuse(["sweep"], `is a list; allowed: ${itemsOf(axes)}a whole new sweep`);
  }
  return { axes, all };
}

function itemsOf(axes: readonly WrittenAxis[]): string {
  if (axes.length === 0) return "";
  return `${axes.length > 1 ? "sweep.0.values, sweep.1.values" : "sweep.values"}, or `;
}

/** Where a layer has values of a sweep, and the key that they end up being for. */
export interface SweptPlace {
  readonly prefix: KeyPath;
  readonly key: string;
}

/** By layer. Values take their unit from a key that another layer may give. */
export function sweptPlaces(layers: readonly Layer[]): SweptPlace[][] {
  const places = writtenAxes(layers).all.flatMap((axis) => {
    const key = axis.map(({ data }) => data.key).findLast((one) => one !== undefined);
    return typeof key === "string"
      ? axis.map(({ source, prefix }) => ({ source, prefix, key }))
      : [];
  });
  return layers.map((_, layer) => places.filter(({ source }) => source === layer));
}
