// A run with a sweep, taken apart by its values, and the words for those.
import { shownName, type ShownResults, valueAliases } from "./presentation.js";
import type { Results, SweepValue } from "./results.js";
import { shownSweepValue, sweepTitle, sweptKeys, sweptValues } from "./wording.js";

/** A run's results at one value of its sweep. They read like those of a run without one. */
export interface Slice {
  readonly value?: SweepValue;
  /** Such as "channel.dopplerHz = 70", or empty without a sweep. */
  readonly title: string;
  readonly results: ShownResults;
}

export function slicesOf(results: ShownResults): Slice[] {
  const { sweep } = results.scenario;
  if (!sweep) return [{ title: "", results }];
  const byValue = <Entry extends { readonly sweepValue?: SweepValue }>(
    entries: readonly Entry[] = [],
  ) => {
    const groups = new Map(sweep.values.map((value) => [JSON.stringify(value), [] as Entry[]]));
    for (const entry of entries) groups.get(JSON.stringify(entry.sweepValue))?.push(entry);
    return [...groups.values()];
  };
  const [variants, curves] = [byValue(results.variants), byValue(results.curves)];
  const [comparisons, differences] = [byValue(results.comparisons), byValue(results.differences)];
  const estimationErrors = byValue(results.estimationErrors);
  return sweep.values.map((value, place) => ({
    value,
    title: sweepTitle(sweep.key, value),
    results: {
      ...results,
      scenario: { ...results.scenario, sweep: undefined },
      variants: variants[place],
      curves: curves[place],
      comparisons: comparisons[place],
      differences: results.differences && differences[place],
      estimationErrors: results.estimationErrors && estimationErrors[place],
    },
  }));
}

/** For some keys: the title of an axis, and a value in a legend. */
const KEY_WORDS: Readonly<Partial<Record<string, readonly [title: string, value: string]>>> = {
  dopplerHz: ["Doppler frequency (Hz)", "# Hz"],
  speedKmh: ["Speed (km/h)", "# km/h"],
  delaySpreadNs: ["RMS delay spread (ns)", "# ns"],
  timingOffsetUs: ["Timing offset (µs)", "offset # µs"],
  frequencyOffsetHz: ["Frequency offset (Hz)", "offset # Hz"],
  model: ["Channel model", "#"],
  resourceBlocks: ["Bandwidth (resource blocks)", "# RB carrier"],
  "allocation.count": ["Resource blocks", "# RB"],
  tx: ["Transmit antennas", "# Tx"],
  rx: ["Receive antennas", "# Rx"],
  boostDb: ["Pilot boost (dB)", "boost # dB"],
  mcs: ["MCS", "MCS #"],
  cqi: ["CQI", "CQI #"],
  codeRate: ["Code rate", "rate #"],
  modulation: ["Modulation", "#"],
};

/** One of the keys of a sweep. */
export interface SweptKey {
  readonly key: string;
  /** For an axis, and for the head of a column. */
  readonly title: string;
  readonly head: string;
  /** Each once, in the order of the sweep. */
  readonly values: readonly SweepValue[];
  readonly isNumeric: boolean;
  /** The place in `values` of what this key is at a value of the whole sweep. */
  placeAt(value: SweepValue | undefined): number;
  /** A value beside the key's title, and on its own. */
  textOf(place: number): string;
  labelOf(place: number): string;
}

export function keysOf(results: Pick<Results, "scenario">): SweptKey[] {
  const { sweep, plot } = results.scenario;
  if (!sweep) return [];
  const lastWords = sweptKeys(sweep.key).map(
    (key) => /[^.]*[^.\d][^.]*(\.\d+)*$/.exec(key)?.[0] ?? key,
  );
  return sweptKeys(sweep.key).map((key, part) => {
    const partOf = (value: SweepValue | undefined): SweepValue =>
      sweptValues(sweep.key, value)[part] ?? "";
    const byText = new Map(sweep.values.map(partOf).map((value) => [JSON.stringify(value), value]));
    const [texts, values] = [[...byText.keys()], [...byText.values()]];
    const words = KEY_WORDS[key.slice(key.indexOf(".") + 1)];
    const title = shownName(plot, key, words?.[0]);
    const head = title === key && lastWords[0] !== lastWords[1] ? lastWords[part] : title;
    const pattern = words?.[0] === title ? words[1] : `${head} = #`;
    const typed = values.map(shownSweepValue);
    const aliases = valueAliases(results.scenario)[part];
    const named = (fallbackOf: (text: string) => string): string[] => {
      const names = typed.map((text) =>
        (aliases.get(text) ?? []).reduceRight(
          (name, alias) => shownName(plot, alias, name),
          fallbackOf(text),
        ),
      );
      // Two values of one name would be drawn as one curve.
      return names.map((name, place) =>
        names.indexOf(name) < names.lastIndexOf(name) ? `${name} (${texts[place]})` : name,
      );
    };
    const [shown, labels] = [
      named((text) => text),
      named((text) => pattern.replace(/#(?!.*#)/s, () => text)),
    ];
    return {
      key,
      title,
      head,
      values,
      isNumeric: values.every((value) => typeof value === "number"),
      placeAt: (value) => texts.indexOf(JSON.stringify(partOf(value))),
      textOf: (place) => shown[place],
      labelOf: (place) => labels[place],
    };
  });
}

/** A value of the whole sweep in a sentence or a legend, such as "MCS 5, 4 RB". */
export function valueLabel(keys: readonly SweptKey[], value: SweepValue | undefined): string {
  return keys.map((key) => key.labelOf(key.placeAt(value))).join(", ");
}

/** Of a sweep of two keys: for each value of one key, the sweep of the other. */
export function sweepsAlong(results: ShownResults, along: number): Slice[] {
  const keys = keysOf(results);
  const [kept, fixed] = [keys[along], keys[1 - along]];
  return fixed.values.map((value, place) => {
    const keptOf = (pair: SweepValue | undefined): SweepValue => kept.values[kept.placeAt(pair)];
    const isOwn = (pair: SweepValue | undefined): boolean => fixed.placeAt(pair) === place;
    const own = <Entry extends { readonly sweepValue?: SweepValue }>(
      entries: readonly Entry[],
    ): Entry[] =>
      entries
        .filter(({ sweepValue }) => isOwn(sweepValue))
        .map((entry) => ({ ...entry, sweepValue: keptOf(entry.sweepValue) }));
    const values = results.scenario.sweep?.values.filter(isOwn).map(keptOf) ?? [];
    return {
      value,
      title: sweepTitle(fixed.key, value),
      results: {
        ...results,
        scenario: { ...results.scenario, sweep: { key: kept.key, values } },
        variants: own(results.variants),
        curves: own(results.curves),
        comparisons: own(results.comparisons),
        differences: results.differences && own(results.differences),
        estimationErrors: results.estimationErrors && own(results.estimationErrors),
      },
    };
  });
}
