import type { KeyPath } from "../../phy/setting-error.js";
import { isSection, type Section } from "./fields.js";
import type { Quantity } from "./quantities.js";

/** Keys from one place: the file, a command-line option, or a variant in either. */
export interface Layer {
  readonly data: Section;
  /** The path from the top of the scenario to `data`. */
  readonly prefix: KeyPath;
  /** Where a path from the top of the scenario, or the nearest one above it, was written. */
  readonly placeOf: (path: KeyPath) => string;
  /** What was typed at such a path, if it had a unit. */
  readonly quantityAt?: (path: KeyPath) => Quantity | undefined;
  /** It holds one value of the sweep. */
  readonly swept?: boolean;
  /** In such a layer, what `--set` calls the values that a path comes from. */
  readonly valuesKeyOf?: (path: KeyPath) => string | undefined;
  /** About how it was typed. */
  readonly warnings?: readonly string[];
}

/** The keys of `a.b[0].c` or `a.b.0.c`, or nothing if the text is not a path. */
export function keysOf(text: string): string[] | undefined {
  const keys = text
    .trim()
    .replace(/\[(\d+)\]/g, ".$1")
    .split(".");
  return keys.includes("") || keys.includes("__proto__") ? undefined : keys;
}

export function nested(keys: readonly string[], value: unknown): Section {
  return keys.reduceRight<unknown>((inner, key) => ({ [key]: inner }), value) as Section;
}

export function valueAt(root: unknown, path: KeyPath): unknown {
  let value = root;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Section)[key];
  }
  return value;
}

/** The number of the last layer that has a path, or −1. */
export function lastLayerWith(layers: readonly Layer[], path: KeyPath): number {
  return layers.findLastIndex((layer) => valueAt(layer.data, path) !== undefined);
}

/** The value that holds at a path as it was typed, if it had a unit. */
export function quantityAt(layers: readonly Layer[], path: KeyPath): Quantity | undefined {
  const layer = layers.findLast(({ data }) => valueAt(data, path) !== undefined);
  return layer?.quantityAt?.([...layer.prefix, ...path]);
}

/** Several ways to say one thing. A key in a later layer replaces those that it does not go with. */
const ALTERNATIVES: readonly (readonly (readonly string[])[])[] = [
  [["mcs"], ["cqi"], ["modulation", "transportBlockBits"], ["modulation", "codeRate"]],
  [["dopplerHz"], ["speedKmh", "carrierGhz"]],
  [["count"], ["last"]],
  [["errors"], ["precision"]],
  [["boostDb"], ["holesPerBlock"]],
  [["ueCategory"], ["softBufferBits"]],
];

function replacedBy(key: string): readonly string[] {
  const forms = ALTERNATIVES.find((all) => all.some((keys) => keys.includes(key)));
  return [...new Set(forms?.flat())].filter((other) => !companionsOf(key).includes(other));
}

/** A path, and those of the keys that its own would replace. */
export function formsOf(path: KeyPath): KeyPath[] {
  return [path, ...replacedBy(String(path.at(-1))).map((key) => [...path.slice(0, -1), key])];
}

/** The keys that go together with this one. */
export function companionsOf(key: string): readonly string[] {
  return ALTERNATIVES.flat().flatMap((keys) => (keys.includes(key) ? keys : []));
}

/** A switch by another quantity has another unit, and other methods on each side. */
const SWITCHING_KEYS = ["threshold", "below", "above", "cellDelaySpreadNs"];

/** With nothing after the colon, these are as good as absent. */
const MAY_BE_EMPTY = ["name", "description", "plot", "variants", "interferers"];

export function merge(layers: readonly Layer[]): Section {
  const merged = layers.reduce<Section>((under, layer) => overlay(under, layer.data), {});
  return Object.fromEntries(
    Object.entries(merged).filter(([key, value]) => value !== null || !MAY_BE_EMPTY.includes(key)),
  );
}

/** Sections merge key by key, anything else is replaced, and `null` takes a key away. */
function overlay(under: Section, over: Section): Section {
  const merged = new Map(Object.entries(structuredClone(under)));
  const switchChanges = "by" in under && "by" in over && under.by !== over.by;
  const outdated = [
    ...Object.keys(over).flatMap(replacedBy),
    ...(switchChanges ? SWITCHING_KEYS : []),
  ];
  for (const key of outdated) merged.delete(key);
  for (const [key, value] of Object.entries(over)) {
    const earlier = merged.get(key);
    if (value === null && Object.hasOwn(under, key)) merged.delete(key);
    else merged.set(key, laidOver(earlier, value));
  }
  return Object.fromEntries(merged);
}

/** A section whose keys are all places in a list changes those items. */
function laidOver(earlier: unknown, value: unknown): unknown {
  if (!isSection(value)) return structuredClone(value);
  if (isSection(earlier)) return overlay(earlier, value);
  const keys = Object.keys(value);
  if (!Array.isArray(earlier) || keys.length === 0) return structuredClone(value);
  const items = Object.fromEntries(earlier.entries());
  const fits = keys.every((key) => Object.hasOwn(items, key));
  return fits ? Object.values(overlay(items, value)) : structuredClone(value);
}
