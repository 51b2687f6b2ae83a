// The sentences that a run's findings are told in. However large the run, they are few.
import { distinctVariants, type ShownResults } from "./presentation.js";
import type { Metric } from "./results.js";
import { keysOf, type Slice, slicesOf, valueLabel } from "./sweep.js";
import {
  comparedValue,
  formatChange,
  formatValue,
  middleSnr,
  readingsAt,
  verdictOf,
} from "./values.js";
import { curvesOf, gainGap, standings } from "./verdict.js";
import {
  formatDb,
  formatGainDb,
  formatInterval,
  formatList,
  formatTarget,
  metricName,
} from "./wording.js";

/** With more variants than these beside the baseline, they are counted and not named. */
const MOST_NAMED = { once: 7, overSweep: 3, values: 3 };
const [UNSURE, UNJUDGED] = ["not distinguishable", "no verdict"];

/** One variant against the baseline, at one value of the sweep. */
interface Outcome {
  readonly variant: string;
  /** Empty without a sweep. */
  readonly where: string;
  readonly verdict: string;
  readonly amount?: { readonly value: number; readonly text: string };
}

interface Contrast {
  readonly opening: string;
  readonly baseline: string;
  /** Such as better and worse. */
  readonly verdicts: readonly [string, string];
  readonly unit: string;
  readonly outcomes: readonly Outcome[];
}

/** The least and the most. */
function extremes<Item>(items: readonly Item[], valueOf: (item: Item) => number): Item[] {
  const sorted = items.toSorted((a, b) => valueOf(a) - valueOf(b));
  return sorted.filter((_, place) => place === 0 || place === sorted.length - 1);
}

function placesOf(some: readonly Outcome[], all: readonly Outcome[]): string {
  if (some.length === all.length) return "throughout";
  if (some.length > MOST_NAMED.values) return `at ${some.length} of ${all.length} values`;
  const places = some.map(({ where }) => where);
  return `at ${places.some((where) => where.includes(",")) ? places.join("; ") : formatList(places)}`;
}

function variantSentence(
  { baseline, verdicts, unit, outcomes }: Contrast,
  variant: string,
): string {
  const own = outcomes.filter((outcome) => outcome.variant === variant);
  const clauses = [...verdicts, UNSURE, UNJUDGED]
    .map((verdict) => ({ verdict, some: own.filter((outcome) => outcome.verdict === verdict) }))
    .filter(({ some }) => some.length > 0)
    .map(({ verdict, some }, place, all) => {
      const amounts = some.flatMap(({ amount }) =>
        amount && verdicts.includes(verdict) ? amount : [],
      );
      const span = [...new Set(extremes(amounts, ({ value }) => value).map(({ text }) => text))];
      const against = place > 0 ? "" : ` ${verdict === UNSURE ? "from" : "than"} ${baseline}`;
      const phrase = verdict === UNJUDGED ? "without a verdict" : verdict + against;
      const where =
        place > 0 && place === all.length - 1 && some.length > 1
          ? "elsewhere"
          : placesOf(some, own);
      return `${phrase} ${where}${span.length > 0 ? ` (${span.join(" to ")}${unit})` : ""}`;
    });
  return `${variant} is ${formatList(clauses)}.`;
}

function countSentences({ opening, baseline, verdicts, unit, outcomes }: Contrast): string[] {
  const counts = [...verdicts, UNSURE, UNJUDGED].flatMap((verdict) => {
    const { length } = outcomes.filter((outcome) => outcome.verdict === verdict);
    return length > 0 ? `${length} ${verdict === UNJUDGED ? "without a verdict" : verdict}` : [];
  });
  const ends = extremes(
    outcomes.flatMap(({ amount, ...rest }) => (amount ? { ...rest, ...amount } : [])),
    ({ value }) => value,
  ).map(({ variant, where, text }) => `${text}${unit} (${variant}${where && `, ${where}`})`);
  return [
    `${opening}, against ${baseline}: ${formatList(counts)}.`,
    ...(ends.length > 1 ? [`The range is ${ends.join(" to ")}.`] : []),
  ];
}

function contrastSentences(contrast: Contrast): string[] {
  const variants = [...new Set(contrast.outcomes.map(({ variant }) => variant))];
  return variants.length > MOST_NAMED.overSweep
    ? countSentences(contrast)
    : variants.map(
        (variant, place) =>
          `${place === 0 ? `${contrast.opening}, ` : ""}${variantSentence(contrast, variant)}`,
      );
}

/** Nothing if one sentence can name every result. */
function slicesToSumUp(results: ShownResults): (Slice & { where: string })[] | undefined {
  const [slices, keys] = [slicesOf(results), keysOf(results)];
  if (
    slices.length === 1 &&
    curvesOf(results, results.scenario.compare.metric).length <= MOST_NAMED.once + 1
  )
    return undefined;
  return slices.map((slice) => ({ ...slice, where: valueLabel(keys, slice.value) }));
}

/** What was found at one target. */
export function headlines(results: ShownResults, target: number): string[] {
  const slices = slicesToSumUp(results);
  if (!slices) return [headline(slicesOf(results)[0], target)];
  const { baseline, metric } = results.scenario.compare;
  const opening = `At ${formatTarget(target)} ${metricName(metric)}`;
  const order = distinctVariants(results).map(({ name }) => name);
  const rows = slices
    .flatMap(({ where, results: slice }) =>
      standings(slice, target).map((row) => ({ ...row, where })),
    )
    .sort((a, b) => order.indexOf(a.variant) - order.indexOf(b.variant));
  const outcomes = rows
    .filter(({ verdict }) => verdict !== "baseline")
    .map(({ comparison, ...row }) => ({
      ...row,
      amount: comparison && { value: comparison.gainDb, text: formatGainDb(comparison.gainDb) },
    }));
  if (outcomes.length > 0)
    return contrastSentences({
      opening,
      baseline,
      verdicts: ["better", "worse"],
      unit: " dB",
      outcomes,
    });
  const crossed = rows.flatMap(({ crossing, where }) => (crossing ? { ...crossing, where } : []));
  const ends = extremes(crossed, ({ snrDb }) => snrDb).map(
    ({ snrDb, where }) => `${formatDb(snrDb)} dB (${where})`,
  );
  if (ends.length === 0) return [`${opening}, no curve has a crossing.`];
  const lacking = rows.length - crossed.length;
  return [
    `${opening}, the SNR needed is ${ends.join(" to ")}.`,
    ...(lacking > 0
      ? [`${lacking} of the ${rows.length} curves ${lacking > 1 ? "have" : "has"} no crossing.`]
      : []),
  ];
}

function headline({ results, title }: Slice, target: number): string {
  const { baseline, metric } = results.scenario.compare;
  const rows = standings(results, target);
  const opening = `At ${formatTarget(target)} ${metricName(metric)}${title && ` and ${title}`}`;
  const reference = rows.find(({ variant }) => variant === baseline);
  if (rows.length === 1) {
    const [{ crossing, gap }] = rows;
    return crossing
      ? `${opening}, the SNR needed is ${formatDb(crossing.snrDb)} dB ${formatInterval(crossing, formatDb)}.`
      : `${opening}, there is no crossing: ${gap}.`;
  }
  if (reference?.gap && rows.every(({ gainBound }) => !gainBound))
    return `${opening}, there is no verdict for the baseline ${baseline}: ${reference.gap}.`;
  const clauses = (
    [
      ["better", `better than ${baseline}`],
      ["not distinguishable", `not distinguishable from ${baseline}`],
      ["worse", `worse than ${baseline}`],
      ["no verdict", "without a verdict"],
    ] as const
  ).flatMap(([verdict, phrase]) => {
    const names = rows
      .filter((row) => row.verdict === verdict)
      .map((row) => {
        const gain = row.comparison ? formatGainDb(row.comparison.gainDb) : row.gainBound;
        return `${row.variant} (${gain ? `${gain} dB` : gainGap(row, rows)})`;
      });
    return names.length === 0
      ? []
      : `${formatList(names)} ${names.length > 1 ? "are" : "is"} ${phrase}`;
  });
  return `${opening}, ${clauses.join("; ")}.`;
}

/** What was found where a value is compared, at the middle one of the SNRs. */
function valueHeadlines(results: ShownResults, metric: Metric): string[] {
  const snrDb = middleSnr(results);
  if (snrDb === undefined) return ["Nothing was measured."];
  const slices = slicesToSumUp(results);
  if (!slices) return [valueHeadline(slicesOf(results)[0], metric, snrDb)];
  const { baseline } = results.scenario.compare;
  const [opening, unit] = [`At ${snrDb} dB`, metric.unit ? ` ${metric.unit}` : ""];
  const readings = slices.flatMap(({ where, results: slice }) =>
    readingsAt(slice, snrDb).map((reading) => ({ ...reading, where })),
  );
  const ends = extremes(
    readings.filter(({ variant }) => variant === baseline),
    ({ point }) => point.value,
  ).map(({ point, where }) => `${formatValue(point.value)}${unit}${where && ` (${where})`}`);
  const outcomes = readings
    .filter(({ variant }) => variant !== baseline)
    .map(({ difference, ...reading }) => ({
      ...reading,
      verdict: difference ? verdictOf(difference) : UNJUDGED,
      amount: difference && { value: difference.difference, text: formatChange(difference) },
    }));
  const subject = metricName(metric.name) + (outcomes.length > 0 ? ` with ${baseline}` : "");
  return [
    `${opening}, ${subject} ${ends.length > 0 ? `is ${ends.join(" to ")}` : "was not measured"}.`,
    ...contrastSentences({ opening, baseline, verdicts: ["higher", "lower"], unit, outcomes }),
  ];
}

function valueHeadline({ title, results }: Slice, metric: Metric, snrDb: number): string {
  const { baseline } = results.scenario.compare;
  const readings = readingsAt(results, snrDb);
  const reference = readings.find(({ variant }) => variant === baseline);
  const opening = `At ${snrDb} dB${title && ` and ${title}`}, ${metricName(metric.name)}`;
  if (!reference) return `${opening} was not measured.`;
  const clauses = ["higher", UNSURE, "lower"].flatMap((verdict) => {
    const names = readings.flatMap(({ variant, difference }) =>
      difference && verdictOf(difference) === verdict
        ? `${variant} (${formatChange(difference)})`
        : [],
    );
    return names.length > 0 ? `; ${verdict} with ${formatList(names)}` : [];
  });
  const named = results.variants.length > 1 ? ` with ${baseline}` : "";
  const unit = metric.unit ? ` ${metric.unit}` : "";
  return `${opening} is ${formatValue(reference.point.value)}${unit}${named}${clauses.join("")}.`;
}

/** A paragraph for each target, or one for a value that is compared. */
export function headlineParagraphs(results: ShownResults): string[][] {
  const value = comparedValue(results);
  return value
    ? [valueHeadlines(results, value)]
    : results.scenario.compare.targets.map((target) => headlines(results, target));
}
