// Several runs as one, with each run's variants under names of their own.
import { isDeepStrictEqual } from "node:util";
import type { ShownResults, ShownVariant } from "./presentation.js";
import type { Reference } from "./reference.js";
import type { Comparison, Curve, Difference, Interval, Results } from "./results.js";
import { type Slice, slicesOf } from "./sweep.js";
import type { UnreadCurve } from "./verdict.js";
import { formatList, metricName } from "./wording.js";

export interface Run {
  /** Tells it from the others. */
  readonly label: string;
  readonly results: Results;
}

/** The first run says what is compared and how it looks. It has the baseline, unless `baselineName` names a curve. */
export function overlaid(runs: readonly Run[], baselineName?: string): ShownResults {
  const [{ results: first }] = runs;
  const { metric, baseline } = first.scenario.compare;
  const names = [
    ...new Set(runs.flatMap(({ results }) => results.variants.map(({ name }) => name))),
  ];
  const parts = runs
    .flatMap(({ label, results }) => slicesOf(results).map((slice) => ({ label, slice })))
    .map(({ label, slice }, run) => renamed(label, slice, run, names));
  const curves = parts.flatMap((part) => part.curves);
  const compared = curves.filter((curve) => curve.metric === metric);
  const reference =
    compared.find(({ variant }) => variant === baselineName) ??
    compared[slicesOf(first)[0].results.variants.findIndex(({ name }) => name === baseline)];
  const others = compared.filter((curve) => curve !== reference);
  const peers = runs.filter(({ results }) => results.scenario.compare.metric === metric);
  const targets = first.scenario.compare.targets.filter((target) =>
    peers.every(({ results }) => results.scenario.compare.targets.includes(target)),
  );
  const metrics = runs.flatMap(({ results }) => results.metrics);
  return {
    format: first.format,
    version: formatList([...new Set(runs.map(({ results }) => results.version))]),
    complete: true,
    scenario: {
      name: formatList(runs.map(({ label }) => label)),
      link: "",
      seed: first.scenario.seed,
      compare: { metric, targets, baseline: reference.variant },
      plot: first.scenario.plot,
    },
    metrics: metrics.filter(
      ({ name }, index) => metrics.findIndex((one) => one.name === name) === index,
    ),
    variants: parts.flatMap((part) => part.variants),
    warnings: [...warningsOn(runs, targets), ...numericsWarnings(runs)],
    curves,
    comparisons: others.flatMap((curve) =>
      targets.flatMap((target) => gainOf(curve, reference, target) ?? []),
    ),
    differences: others.flatMap((curve) => differencesOf(curve, reference)),
    timing: { wallSeconds: 0, cpuSeconds: 0 },
  };
}

function renamed(
  label: string,
  { title, value, results: { scenario, variants, curves } }: Slice,
  run: number,
  names: readonly string[],
): { variants: ShownVariant[]; curves: UnreadCurve[] } {
  const nameOf = (variant: string, wordFor = (text: string): string => text): string =>
    `${wordFor(label)}${variants.length > 1 ? `/${wordFor(variant)}` : ""}${title && ` at ${title}`}`;
  return {
    variants: variants.map(({ name, derived }) => ({
      name: nameOf(name),
      derived,
      origin: {
        variant: names.indexOf(name),
        run,
        runLabel: label,
        variantName: name,
        sweepValue: value,
        nameWith: (wordFor) => nameOf(name, wordFor),
      },
    })),
    curves: curves.map((curve) => ({
      ...curve,
      variant: nameOf(curve.variant),
      isUnread: curve.metric !== scenario.compare.metric,
    })),
  };
}

/** One run's closed form, for the curves that its variants have in the overlay. */
export function overlaidTheory(
  { variants }: ShownResults,
  label: string,
  form: Reference,
): Reference {
  const own = variants.filter(
    ({ origin }) =>
      origin?.runLabel === label &&
      form.theoryOf?.includes(origin.variantName) &&
      isDeepStrictEqual(origin.sweepValue, form.sweepValue ?? origin.sweepValue),
  );
  return { ...form, sweepValue: undefined, theoryOf: own.map(({ name }) => name) };
}

/** The interval of `own` less `other`, if they err independently (Newcombe's square-and-add). */
function differenceInterval(
  own: Interval,
  ownValue: number,
  other: Interval,
  otherValue: number,
): Interval {
  const difference = ownValue - otherValue;
  return {
    low: difference - Math.hypot(ownValue - own.low, other.high - otherValue),
    high: difference + Math.hypot(own.high - ownValue, otherValue - other.low),
  };
}

function gainOf(curve: Curve, baseline: Curve, target: number): Comparison | undefined {
  const [own, other] = [curve, baseline].map(({ crossings }) =>
    crossings.find((crossing) => crossing.target === target),
  );
  if (!own || !other) return undefined;
  const { variant, metric } = curve;
  const interval = differenceInterval(other, other.snrDb, own, own.snrDb);
  return {
    variant,
    baseline: baseline.variant,
    metric,
    target,
    gainDb: other.snrDb - own.snrDb,
    ...interval,
  };
}

function differencesOf({ variant, metric, points }: Curve, baseline: Curve): Difference[] {
  return points.flatMap((own) => {
    const { snrDb } = own;
    const other = baseline.points.find((point) => point.snrDb === snrDb);
    if (!other) return [];
    const interval = differenceInterval(own, own.value, other, other.value);
    return {
      variant,
      baseline: baseline.variant,
      metric,
      snrDb,
      difference: own.value - other.value,
      ...interval,
    };
  });
}

function dataRatesOf({ variants }: Results): string {
  const rates = variants.map(({ derived: { modulation, payloadBits, codeRate } }) =>
    [modulation, payloadBits, Number(codeRate).toFixed(1)].join(),
  );
  return [...new Set(rates)].sort().join(" ");
}

function warningsOn(runs: readonly Run[], targets: readonly number[]): string[] {
  const [{ results: first }] = runs;
  const { metric } = first.scenario.compare;
  const dropped = first.scenario.compare.targets.filter((target) => !targets.includes(target));
  return [
    ...(dropped.length > 0
      ? [
          `Not all runs have the target ${formatList(dropped.map(String))}, so they are not compared there.`,
        ]
      : []),
    ...(new Set(runs.map(({ results }) => dataRatesOf(results))).size > 1
      ? [
          "The runs differ in modulation, block size or code rate, so gains between them are not at equal data rate.",
        ]
      : []),
    ...runs.flatMap(({ label, results: { complete, scenario, warnings } }) =>
      [
        ...(complete ? [] : ["The run was interrupted, and its results are incomplete."]),
        ...(scenario.link === first.scenario.link
          ? []
          : [`Its link is ${scenario.link}, and the first run's is ${first.scenario.link}.`]),
        ...(scenario.compare.metric === metric
          ? []
          : [
              `It compares ${metricName(scenario.compare.metric)}, and the first run ${metricName(metric)}.`,
            ]),
        ...warnings,
      ].map((warning) => `${label}: ${warning}`),
    ),
  ];
}

function numericsWarnings(runs: readonly Run[]): string[] {
  const isOlder = ({ results: { scenario, numerics = 1 } }: Run): boolean =>
    runs.some(
      ({ results }) =>
        results.scenario.link === scenario.link && (results.numerics ?? 1) > numerics,
    );
  const labels = runs.filter(isOlder).map(({ label }) => label);
  if (labels.length === 0) return [];
  return [
    `${formatList(labels)} ran before a change to what the link counts, so a difference may come from that change.`,
  ];
}
