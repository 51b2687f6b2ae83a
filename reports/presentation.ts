// Results as `plot` wants them shown: which variants, in what order, and under what names.
import type { PlotSettings } from "./plot-settings.js";
import type { Reference } from "./reference.js";
import type { Metric, Results, SweepValue, VariantSummary } from "./results.js";
import { formatList, shownSweepValue, sweptKeys, sweptValues } from "./wording.js";

/** Where a curve of an overlay comes from. */
export interface Origin {
  /** These number its name among those of all runs, and its run. Each value of a sweep counts as a run. */
  readonly variant: number;
  readonly run: number;
  readonly runLabel: string;
  readonly variantName: string;
  readonly sweepValue?: SweepValue;
  /** Its name, with other words for the run's label and the variant's name. */
  nameWith(nameOf: (text: string) => string): string;
}

export interface ShownVariant extends VariantSummary {
  /** Its name and place in the scenario, which give it its file names and its look. */
  readonly ownName?: string;
  readonly place?: number;
  readonly origin?: Origin;
}

export interface ShownResults extends Results {
  readonly variants: readonly ShownVariant[];
  /** How many looks the variants take, with those that are not shown. */
  readonly places?: number;
}

/** The entries of legends that are no variant's. `plot.names` takes them too. */
export const LEGEND_WORDS = {
  bound: "upper bound",
  envelope: "envelope",
  shannon: "Shannon's bound",
};

/** What `plot.names` calls a text, or else `fallback`. */
export function shownName(plot: PlotSettings | undefined, text: string, fallback = text): string {
  const names = plot?.names ?? {};
  return Object.hasOwn(names, text) ? names[text] : fallback;
}

export function shownNameOf(
  plot: PlotSettings | undefined,
  { name, origin }: ShownVariant,
): string {
  return shownName(
    plot,
    name,
    origin?.nameWith((text) => shownName(plot, text)),
  );
}

/**
 * By swept key and value, the texts that name it in `plot.names`: such as "pdsch.mcs.5", and "5" alone
 * unless that is also a value of the other key, or a variant.
 */
export function valueAliases({ sweep, variants }: Results["scenario"]): Map<string, string[]>[] {
  if (!sweep) return [];
  const { key, values } = sweep;
  const keys = sweptKeys(key);
  const texts = keys.map(
    (_, part) => new Set(values.map((value) => shownSweepValue(sweptValues(key, value)[part]))),
  );
  return keys.map(
    (own, part) =>
      new Map(
        [...texts[part]].map((text) => [
          text,
          [
            `${own}.${text}`,
            ...(texts.filter((one) => one.has(text)).length > 1 ||
            Object.hasOwn(variants ?? {}, text)
              ? []
              : [text]),
          ],
        ]),
      ),
  );
}

/** Each variant once, as at the first value of the sweep. */
export function distinctVariants({ variants }: ShownResults): ShownVariant[] {
  const seen = new Set<string>();
  return variants.filter(({ name }) => !seen.has(name) && seen.add(name));
}

/** In an overlay, a variant's own name stands for it in all runs. YAML reads 1.50 as 1.5. */
export function isCalled({ name, origin }: ShownVariant, wanted: string): boolean {
  return [name, origin?.variantName].some(
    (one) => one === wanted || Number(one) === Number(wanted),
  );
}

function chosenNames(results: ShownResults): string[] {
  const all = distinctVariants(results);
  const chosen = results.scenario.plot?.variants?.flatMap((wanted) => {
    const exact = all.filter(({ name }) => name === wanted);
    return exact.length > 0 ? exact : all.filter((variant) => isCalled(variant, wanted));
  });
  return [...new Set((chosen ?? all).map(({ name }) => name))];
}

/** Those variants in that order, at each value of the sweep. */
export function withVariants(results: ShownResults, names: readonly string[]): ShownResults {
  const values = results.scenario.sweep?.values.map((value) => JSON.stringify(value)) ?? [];
  const valuePlaces = new Map(values.map((text, place) => [text, place]));
  const picked = <Entry extends { readonly sweepValue?: SweepValue }>(
    entries: readonly Entry[],
    nameOf: (entry: Entry) => string,
  ): Entry[] => {
    const rankOf = (entry: Entry): number =>
      names.length * (valuePlaces.get(JSON.stringify(entry.sweepValue)) ?? 0) +
      names.indexOf(nameOf(entry));
    return entries
      .filter((entry) => names.includes(nameOf(entry)))
      .map((entry) => ({ entry, rank: rankOf(entry) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ entry }) => entry);
  };
  const ofVariants = <Entry extends { variant: string; sweepValue?: SweepValue }>(
    entries: readonly Entry[],
  ): Entry[] => picked(entries, ({ variant }) => variant);
  return {
    ...results,
    variants: picked(results.variants, ({ name }) => name),
    curves: ofVariants(results.curves),
    comparisons: ofVariants(results.comparisons),
    differences: results.differences && ofVariants(results.differences),
    estimationErrors: results.estimationErrors && ofVariants(results.estimationErrors),
  };
}

function renamed(results: ShownResults, nameOf: (name: string) => string): ShownResults {
  const { scenario, variants, curves, comparisons, differences, estimationErrors } = results;
  const order = distinctVariants(results).map(({ name }) => name);
  const rename = <Entry extends { variant: string; baseline?: string }>(entry: Entry): Entry => ({
    ...entry,
    variant: nameOf(entry.variant),
    ...(entry.baseline !== undefined && { baseline: nameOf(entry.baseline) }),
  });
  return {
    ...results,
    scenario: {
      ...scenario,
      compare: { ...scenario.compare, baseline: nameOf(scenario.compare.baseline) },
    },
    variants: variants.map((variant) => ({
      ...variant,
      name: nameOf(variant.name),
      ownName: variant.name,
      place: order.indexOf(variant.name),
    })),
    places: order.length,
    curves: curves.map(rename),
    comparisons: comparisons.map(rename),
    differences: differences?.map(rename),
    estimationErrors: estimationErrors?.map(rename),
  };
}

export interface Presentation {
  /** For verdicts, tables and gains. They need the baseline, also where `plot.variants` leaves it out. */
  readonly compared: ShownResults;
  readonly plotted: ShownResults;
  readonly references: readonly Reference[];
}

export function presentationOf(
  results: ShownResults,
  references: readonly Reference[] = [],
): Presentation {
  const names = new Map(
    distinctVariants(results).map((one) => [one.name, shownNameOf(results.scenario.plot, one)]),
  );
  const nameOf = (name: string): string => names.get(name) ?? name;
  const all = renamed(results, nameOf);
  const chosen = chosenNames(results).map(nameOf);
  const { baseline } = all.scenario.compare;
  return {
    compared: withVariants(all, chosen.includes(baseline) ? chosen : [baseline, ...chosen]),
    plotted: withVariants(all, chosen),
    references: references
      .map((reference) => ({
        ...reference,
        name: shownName(results.scenario.plot, reference.name),
        theoryOf: reference.theoryOf?.map(nameOf).filter((name) => chosen.includes(name)),
      }))
      .filter(({ theoryOf }) => theoryOf?.length !== 0),
  };
}

/** Those of the plots that a report leads with, the main one first. */
export function leadingMetrics({ scenario, metrics }: Results): Metric[] {
  const names = scenario.plot?.metrics ?? [scenario.compare.metric];
  return names.flatMap((name) => metrics.filter((metric) => metric.name === name));
}

/** The entries of `plot.names` that fit nothing, and a `plot.references` without any. */
export function idlePlotSettings(
  results: Pick<ShownResults, "scenario" | "variants">,
  references: readonly Reference[],
): string[] {
  const { plot = {}, sweep } = results.scenario;
  const texts = new Set([
    ...results.variants.flatMap(({ name, origin }) => [
      name,
      origin?.runLabel,
      origin?.variantName,
    ]),
    ...references.map(({ name }) => name),
    ...(sweep ? sweptKeys(sweep.key) : []),
    ...valueAliases(results.scenario).flatMap((aliases) => [...aliases.values()].flat()),
    ...Object.values(LEGEND_WORDS),
  ]);
  const idle = Object.keys(plot.names ?? {}).filter((text) => !texts.has(text));
  return [
    ...(idle.length > 0
      ? [
          `plot.names has no effect on ${formatList(idle.map((text) => JSON.stringify(text)))}: no variant, run, reference curve, swept key or value is called that.${sweep ? ` A value is named with its key, as in "${[...valueAliases(results.scenario)[0].values()][0][0]}".` : ""}`,
        ]
      : []),
    ...(plot.references === "lines" && references.every(({ theoryOf }) => theoryOf)
      ? ["plot.references has no effect until linksim report is given a file of reference points."]
      : []),
  ];
}
