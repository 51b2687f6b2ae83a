// Which columns of a table of reference points are drawn, as what, and why the others are not.
import { parse as parseFileName } from "node:path";
import type { Metric, Results } from "../../reports/results.js";
import { metricName } from "../../reports/wording.js";
import { LINKS } from "../links/definitions.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import {
  isComplement,
  isGeneric,
  isQuantity,
  isStatistic,
  mayNameCurve,
  metricNamedIn,
  otherMeasureIn,
  wordsOf,
} from "./column-heads.js";
import type { Row } from "./number-table.js";
import { type Column, type Columns, quoted } from "./reference-columns.js";
import { agrees, countIn, type CountPair, pairsAmong } from "./reference-counts.js";
import { partingColumns } from "./reference-rows.js";

/** Ends the head of a column of percentages. In "load 10%" it would be no unit. */
export const PERCENT_UNIT = / ?(\(%\)|\[%\]|(?<!\d ?),? ?(in )?%)$/;
const BIT_RATE_UNIT = /(?<!\d ?)\b[kmg]?b(it)?s?(\/s|ps)\b/i;
const OTHER_UNIT = /[([](dBm?|[mµun]?s|sec|[kM]?Hz|bits?|bytes?|km\/h)[)\]]$/i;
/** Such a curve is of whatever the columns beside it are. */
const COMPANION = /^(theor\w*|theo|analytic\w*|exact|expected|(\w+ )?bound|sim|simulat\w*)$/;
const BOUNDS = { low: /\b(low|lower|lo)\b/, high: /\b(high|upper|hi)\b/ };

/** The values of a curve, or in a table with a row for each point, of several. */
export interface Source {
  /** It may be one that the results lack. */
  readonly metric: Metric;
  /** No head names the metric. */
  readonly isGuess: boolean;
  /** Without it, the counts give the values. */
  readonly values?: Column;
  readonly counts?: CountPair;
  readonly low?: Column;
  readonly high?: Column;
}

type ValueSource = Source & { readonly values: Column };

export interface Sources {
  readonly sources: readonly Source[];
  /** Settings that tell curves apart. */
  readonly labels: readonly Column[];
  /** On each column that is passed over though one might expect a curve of it. */
  readonly omissions: readonly string[];
}

/** It may be one that the results lack. A cell's "throughput" is that of the whole cell. */
export function metricIn(text: string, { metrics }: Results): Metric | undefined {
  const named = metricNamedIn(text, [
    ...metrics,
    ...LINKS.flatMap(({ simulation }) => simulation.metrics),
  ]);
  const names = [named?.name, named?.name === "throughput" && "cellThroughput"];
  return metrics.find(({ name }) => names.includes(name)) ?? named;
}

/** The one that the run compares, unless the file's name says that it holds another kind. */
function usualMetric(file: string, results: Results): Metric {
  const [compared] = results.metrics.filter(({ name }) => name === results.scenario.compare.metric);
  const kinds = wordsOf(parseFileName(file).name).match(/\b(raw ber|bl?er|throughput)\b/g) ?? [];
  const [kind = ""] = kinds;
  if (kinds.length !== 1 || wordsOf(compared.name).endsWith(kind)) return compared;
  return results.metrics.find((metric) => metric === metricIn(kind, results)) ?? compared;
}

export function sourcesOf(
  columns: Columns,
  rows: readonly Row[],
  results: Results,
  file: string,
): Sources {
  const usual = usualMetric(file, results);
  const counts = columns.free.flatMap((column) => countIn(column) ?? []);
  const rest = columns.free.filter((column) => !counts.some((count) => count.column === column));
  const bounds = rest.filter(isBound);
  const pairs = pairsAmong(counts);
  const candidates = withCompanions(
    rest
      .filter((column) => !bounds.includes(column))
      .map((values) => {
        const named = metricIn(values.title, results);
        return { values, metric: named ?? usual, isGuess: !named };
      }),
  );
  const isMixed = pairs.length > 0 || candidates.some(({ isGuess }) => !isGuess);
  const isLone = candidates.length === 1 && pairs.length === 0;
  const reasons = new Map(
    candidates.map((source) => [
      source,
      reasonInHead(source, isLone, isMixed) ??
        (columns.metric && wordsOf(source.values.title) === "value"
          ? undefined
          : reasonInCells(source, isMixed ? columns.snr : undefined)),
    ]),
  );
  const settings = candidates.filter(
    (source) => source.isGuess && (isMixed || reasons.get(source)),
  );
  const labels = partingColumns(
    settings.map(({ values }) => values).filter(({ title }) => title && wordsOf(title) !== "value"),
    columns,
    rows,
  );
  const unlabelled = candidates.filter(({ values }) => !labels.includes(values));
  let drawn = unlabelled.filter((source) => !reasons.get(source));
  // With nothing else to draw, the cell that is at fault is the best explanation.
  if (drawn.length === 0 && pairs.length === 0)
    drawn = unlabelled.filter(
      (source) => !reasonInHead(source, isLone, isMixed) && isUnfit(source),
    );
  const counted = withCounts(withBounds(drawn, bounds, file), pairs, rows, (pair) =>
    countedMetric(pair, usual, results),
  );
  const omissions = unlabelled
    .filter((source) => !drawn.includes(source) && !(isMixed && isPlainlyOther(source)))
    .map((source) => `${quoted(source.values)} ${reasons.get(source)}`);
  return { sources: counted.sources, labels, omissions: [...omissions, ...counted.omissions] };
}

function isBound({ title }: Column): boolean {
  const words = wordsOf(title);
  const isSided = Object.values(BOUNDS).some((side) => side.test(words));
  return isSided && /^(low|high)$|\b(ci|ci95|conf|confidence)\b/.test(words);
}

/** Nobody would look for its curve. */
function isPlainlyOther(source: ValueSource): boolean {
  const { values, isGuess } = source;
  const head = `${values.title} ${values.unit}`.trim();
  const hasUnit = BIT_RATE_UNIT.test(head) || OTHER_UNIT.test(head);
  return isGuess && (hasUnit || isUnfit(source) || isIdle(values));
}

function isIdle({ numbers }: Column): boolean {
  return numbers.every((number) => number === 0);
}

function withCompanions(sources: readonly ValueSource[]): ValueSource[] {
  const named = new Set(sources.flatMap(({ isGuess, metric }) => (isGuess ? [] : metric)));
  const [metric] = named;
  return sources.map((source) =>
    named.size === 1 && source.isGuess && COMPANION.test(wordsOf(source.values.title))
      ? { ...source, metric, isGuess: false }
      : source,
  );
}

/** Why a column is not drawn. A lone "rate" that changes is an error rate, and any other a code rate. */
function reasonInHead(
  { values, metric, isGuess }: ValueSource,
  isLone: boolean,
  isMixed: boolean,
): string | undefined {
  const { title, unit, numbers } = values;
  const shown = metricName(metric.name);
  if (!isMixed && mayNameCurve(title) && numbers[0] > numbers[numbers.length - 1]) return undefined;
  if (isComplement(title)) return "is a success rate";
  if (isStatistic(title)) return "is a statistic of a value";
  if (metric.kind !== "mean" && BIT_RATE_UNIT.test(`${title} ${unit}`))
    return `is a bit rate, and ${shown} is a share here`;
  if (!isGuess) return undefined;
  const measure = otherMeasureIn(title, metric);
  if (measure) return `is ${measure}`;
  if (isLone && wordsOf(title) === "rate" && !isConstant(numbers)) return undefined;
  const otherUnit = OTHER_UNIT.exec(`${title} ${unit}`.trim())?.[1];
  const isOther = isQuantity(title) || (otherUnit !== undefined && otherUnit !== metric.unit);
  return isOther ? `is another quantity than ${shown}` : undefined;
}

/**
 * The same, going by the cells. Those of an error rate that is named, or of a column without a head,
 * are refused instead. `snr` is given if other columns say what they are, and this one is suspect.
 */
function reasonInCells(source: ValueSource, snr: Column | undefined): string | undefined {
  const { values, metric, isGuess } = source;
  if (!values.title || (!isGuess && metric.kind === "errorRate")) return undefined;
  if (values.isText) return "holds no numbers";
  if (isUnfit(source)) return "has values that are not from 0 to 1";
  if (!snr || !isGuess || metric.kind !== "errorRate") return undefined;
  const { numbers } = values;
  if (isConstant(numbers) && numbers[0] < 1) return "is the same at every SNR";
  const rises = (at: number): boolean =>
    (numbers[at + 1] - numbers[at]) * (snr.numbers[at + 1] - snr.numbers[at]) > 0;
  const isFull = numbers.length > 2 && numbers.length === snr.numbers.length;
  return isFull && numbers.slice(1).every((_, at) => rises(at)) ? "rises with the SNR" : undefined;
}

function isConstant(numbers: readonly number[]): boolean {
  return numbers.length > 1 && new Set(numbers).size === 1;
}

function isUnfit({ values: { title, numbers, isText }, metric }: ValueSource): boolean {
  const most = PERCENT_UNIT.test(title) ? 100 : 1;
  return isText || (metric.kind !== "mean" && numbers.some((value) => value < 0 || value > most));
}

/** "BER CI low" belongs to "BER", and "low" to the only column of values. */
function withBounds(
  sources: readonly ValueSource[],
  bounds: readonly Column[],
  file: string,
): readonly ValueSource[] {
  if (sources.length > 1 && bounds.some(({ title }) => /^(low|high)$/.test(wordsOf(title))))
    throw ScenarioError.at(
      file,
      "low and high belong to one column of values, and there are several",
    );
  const subjectOf = ({ title }: Column): string =>
    wordsOf(title)
      .replace(/ ?\b(low|lower|lo|high|upper|hi|ci|ci95|95|conf|confidence)\b/g, "")
      .trim();
  return sources.map((source) => {
    const subjects = [subjectOf(source.values), ...(sources.length === 1 ? [""] : [])];
    const [low, high] = [BOUNDS.low, BOUNDS.high].map((side) =>
      bounds.find(
        (bound) => side.test(wordsOf(bound.title)) && subjects.includes(subjectOf(bound)),
      ),
    );
    return { ...source, low, high };
  });
}

/** Nothing for symbols. A trial is a block where the run has blocks. */
function countedMetric(
  { of, tag }: CountPair,
  usual: Metric,
  results: Results,
): Metric | undefined {
  if (of === "symbol") return undefined;
  if (of === "bit" || of === "block")
    return metricIn(`${tag} ${of === "bit" ? "ber" : "bler"}`, results);
  return metricIn(tag, results) ?? results.metrics.find(({ name }) => name === "bler") ?? usual;
}

/** A pair gives its interval to the rates that it agrees with, or else is a curve of its own. */
function withCounts(
  drawn: readonly ValueSource[],
  pairs: readonly CountPair[],
  rows: readonly Row[],
  metricOf: (pair: CountPair) => Metric | undefined,
): Pick<Sources, "sources" | "omissions"> {
  const sources: Source[] = [...drawn];
  const omissions: string[] = [];
  const isByRound = pairs.some(({ tag }) => tag === "0");
  for (const pair of pairs) {
    const metric = metricOf(pair);
    const ratio = `${quoted(pair.errors)} over ${quoted(pair.trials)}`;
    const isVague = pair.of === "trial" || pair.of === "sample" || !countIn(pair.errors)?.of;
    // A curve with a name of its own is another than the counts'.
    const rivals = drawn.filter(
      (source) =>
        (!source.isGuess || isGeneric(source.values.title, source.metric)) &&
        (isVague || source.metric === metric),
    );
    const twin = drawn.findIndex(
      (source, at) =>
        !sources[at].counts &&
        (source.isGuess || rivals.includes(source)) &&
        agrees(pair, source.values, rows),
    );
    if (twin >= 0) {
      const { low, high, isGuess } = drawn[twin];
      const named = isGuess && !isVague && metric && { metric, isGuess: false };
      if (!low && !high) sources[twin] = { ...drawn[twin], counts: pair, ...named };
    } else if (isByRound && /^[1-9]$/.test(pair.tag)) {
      if (!isIdle(pair.trials)) omissions.push(`${ratio} is taken to be of a retransmission`);
    } else if (!metric) {
      omissions.push(`${ratio} is a symbol error rate`);
    } else if (rivals.length > 0 && (!pair.tag || isVague)) {
      if (!rivals[0].low) omissions.push(`${ratio} differs from ${quoted(rivals[0].values)}`);
    } else if (pair.isSure) {
      sources.push({ metric, isGuess: false, counts: pair });
    } else {
      omissions.push(`${ratio} is one of several ratios that the heads allow`);
    }
  }
  return { sources, omissions };
}
