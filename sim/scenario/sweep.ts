// `sweep`: one or two keys, and the values at which every variant runs.
import type { KeyPath } from "../../phy/setting-error.js";
import type { RecordedScenario, SweepValue } from "../../reports/results.js";
import { sweptKeys, sweptValues } from "../../reports/wording.js";
import { describeIssues, type Finding } from "./issues.js";
import { formsOf, keysOf, lastLayerWith, type Layer, merge, nested, valueAt } from "./layer.js";
import { MOST_CASES } from "./limits.js";
import { locate } from "./locate.js";
import { type Problem, ScenarioError } from "./scenario-error.js";
import { respelt } from "./spelling.js";
import { TOO_MANY_KEYS, type WrittenAxis, writtenAxes } from "./sweep-axes.js";
import { axisSchema, pairsSchema } from "./sweep-schema.js";

const DOPPLER = ["channel", "dopplerHz"];
const RESOURCE_BLOCKS = ["carrier", "resourceBlocks"];

/** Two keys stand in `key` with a comma between them, and have pairs for values. */
export type Sweep = NonNullable<RecordedScenario["sweep"]>;

export interface SweepStep {
  readonly value?: SweepValue;
  /** What sets it, after all other layers. */
  readonly layers: readonly Layer[];
}

/** One key at one value. */
interface Setting {
  readonly keys: readonly string[];
  readonly value: SweepValue;
  readonly layer: Layer;
}

/** A checked `{ key, values }`. Each row has a setting for each key. */
interface Axis {
  readonly written: WrittenAxis;
  readonly keys: readonly string[];
  readonly rows: readonly (readonly Setting[])[];
}

/** What one value of a checked sweep sets. */
export function sweptLayer(key: string, value: SweepValue): Layer {
  const values = sweptValues(key, value) as SweepValue[];
  return together(sweptKeys(key).map((one, place) => settingOf(one, values[place], () => "sweep")));
}

function settingOf(key: string, value: SweepValue, placeOf: () => string): Setting {
  const keys = keysOf(key) ?? [];
  return { keys, value, layer: respelt({ data: nested(keys, value), prefix: [], placeOf }) };
}

function sharedLength(one: KeyPath, other: KeyPath): number {
  const differing = one.findIndex((key, place) => String(key) !== String(other[place]));
  return differing < 0 ? one.length : differing;
}

/** One layer, so that the order of two keys changes no setting. */
function together(settings: readonly Setting[]): Layer {
  const nearest = (path: KeyPath): Layer =>
    (
      settings.find(({ layer }) => valueAt(layer.data, path) !== undefined) ??
      settings.toSorted((a, b) => sharedLength(b.keys, path) - sharedLength(a.keys, path))[0]
    ).layer;
  return {
    data: merge(settings.map(({ layer }) => layer)),
    prefix: [],
    placeOf: (path) => nearest(path).placeOf(path),
    quantityAt: (path) => nearest(path).quantityAt?.(path),
    valuesKeyOf: (path) => nearest(path).valuesKeyOf?.(path),
    swept: true,
  };
}

/** `path` is from the `{ key, values }` on. */
function writerOf(written: WrittenAxis, path: KeyPath): Layer {
  return written.at(lastLayerWith(written, path)) ?? written[0];
}

function problemIn(written: WrittenAxis, { path, message }: Finding): Problem {
  const { prefix, placeOf } = writerOf(written, path);
  return { place: placeOf([...prefix, ...path]), path: [...prefix, ...path], message };
}

function refuse(written: WrittenAxis, key: string, message: string): never {
  throw new ScenarioError([problemIn(written, { path: [key], message })]);
}

/** `valuesKey` is what `--set` calls its values. */
function checkedAxis(written: WrittenAxis, valuesKey: string): Axis {
  const data = merge(written);
  const keys = typeof data.key === "string" ? sweptKeys(data.key) : [];
  if (keys.length > 2) refuse(written, "key", TOO_MANY_KEYS);
  const result = (keys.length > 1 ? pairsSchema : axisSchema).safeParse(data);
  if (!result.success) {
    const findings = describeIssues(result.error.issues, { data });
    throw new ScenarioError(findings.map((finding) => problemIn(written, finding)));
  }
  const rows = result.data.values.map((value, index) =>
    keys.map((key, column): Setting => {
      const path = keys.length > 1 ? ["values", index, column] : ["values", index];
      const { prefix, placeOf, quantityAt } = writerOf(written, path);
      const own = sweptValues(result.data.key, value)[column] as SweepValue;
      const setting = settingOf(key, own, () => placeOf([...prefix, ...path]));
      const layer: Layer = {
        ...setting.layer,
        quantityAt: (at) => quantityAt?.([...prefix, ...path, ...at.slice(setting.keys.length)]),
        valuesKeyOf: () => valuesKey,
      };
      return { ...setting, layer };
    }),
  );
  return { written, keys, rows };
}

/** The paths that one key sets. `settings` are its own, at all its values. */
function pathsSetBy(settings: readonly Setting[]): KeyPath[] {
  const [{ keys }] = settings;
  const key = keys.join(".");
  // A model such as ETU70 sets the Doppler frequency too.
  const setsDoppler =
    key === "channel.model" &&
    settings.some(({ layer }) => valueAt(layer.data, DOPPLER) !== undefined);
  return [key === "carrier.bandwidth" ? RESOURCE_BLOCKS : keys, ...(setsDoppler ? [DOPPLER] : [])];
}

/** What the second of two keys has to do with the first, if they cannot be swept together. */
function clashOf([first, second]: readonly KeyPath[][], firstKey: string): string | undefined {
  const within = (inner: readonly KeyPath[], outer: readonly KeyPath[]): boolean =>
    inner.some((path) => outer.some((start) => sharedLength(start, path) === start.length));
  const [isPart, isWhole] = [within(second, first), within(first, second)];
  if (isPart && isWhole) return `sets what ${firstKey} sets already`;
  if (isPart || isWhole) return `${isPart ? "is part of" : "contains"} ${firstKey}`;
  return within(second, first.flatMap(formsOf)) ? `replaces ${firstKey}` : undefined;
}

function checkSize(axes: readonly Axis[], variants: number): void {
  const counts = axes.map(({ rows }) => rows.length);
  const cases = counts.reduce((product, count) => product * count, variants);
  if (cases <= MOST_CASES) return;
  const factors = `${counts.join(" × ")} values${variants > 1 ? ` times ${variants} variants` : ""}`;
  const { written } = axes[axes.length - 1];
  refuse(written, "values", `${factors} make ${cases} cases; allowed: up to ${MOST_CASES}`);
}

function checkVariants(variants: readonly (readonly Layer[])[], swept: readonly KeyPath[]): void {
  // A variant may give a whole list, of which the sweep then changes one item.
  const forms = swept
    .filter((path) => !path.some((part) => /^\d+$/.test(String(part))))
    .flatMap(formsOf);
  for (const layers of variants) {
    const path = forms.find((form) => lastLayerWith(layers, form) >= 0);
    const message = "would have no effect, as the sweep sets it; remove it, or sweep another key";
    if (path) throw new ScenarioError([locate(layers, { path, message })]);
  }
}

/**
 * The sweep in the form that records have, and its steps: of two keys, the first changes more slowly.
 * Without a sweep there is one step, which sets nothing. `variants` has each one's own layers.
 */
export function sweepSteps(
  shared: readonly Layer[],
  variants: readonly (readonly Layer[])[],
): { sweep?: Sweep; steps: SweepStep[] } {
  const written = writtenAxes(shared).axes;
  if (written.length === 0) return { steps: [{ layers: [] }] };
  if (written.length > 2) refuse(written[2], "key", `the sweep ${TOO_MANY_KEYS}`);
  const axes = written.map((axis, place) =>
    checkedAxis(axis, written.length > 1 ? `sweep.${place}.values` : "sweep.values"),
  );
  const keys = axes.flatMap((axis) => axis.keys);
  const last = written[written.length - 1];
  if (keys.length > 2) refuse(last, "key", `the sweep ${TOO_MANY_KEYS}`);
  const paths = axes.flatMap((axis) =>
    axis.keys.map((_, column) => pathsSetBy(axis.rows.map((row) => row[column]))),
  );
  const clash = keys.length > 1 && clashOf(paths, keys[0]);
  if (clash)
    refuse(last, "key", `${keys[1]} ${clash}; allowed: two keys that set different things`);
  checkSize(axes, variants.length);
  checkVariants(variants, paths.flat());

  const rows = axes
    .map((axis) => axis.rows)
    .reduce((slow, fast) => slow.flatMap((one) => fast.map((other) => [...one, ...other])));
  const steps = rows.map((row) => ({
    value: row.length > 1 ? row.map(({ value }) => value) : row[0].value,
    layers: [together(row)],
  }));
  return { sweep: { key: keys.join(", "), values: steps.map(({ value }) => value) }, steps };
}
