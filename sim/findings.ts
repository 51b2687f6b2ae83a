// From a scenario's counts to what its results say.
import { isDeepStrictEqual } from "node:util";
import { chunks } from "../phy/mathematics/sequences.js";
import type { Curve, EstimationError, Results, VariantSummary } from "../reports/results.js";
import { analyse } from "./engine/analysis.js";
import type { SeriesLayout } from "./engine/batch.js";
import type { Ledger } from "./engine/ledger.js";
import { estimateMean } from "./engine/rates.js";
import { type PointOutcome, Selector } from "./engine/selection.js";
import { curveWarnings } from "./links/curve-warnings.js";
import { describeLink } from "./links/definitions.js";
import { estimationErrorIndex, LINK_METRICS } from "./links/metrics.js";
import { measureLeakageDb } from "./links/pucch/leakage.js";
import { Notices } from "./scenario/notices.js";
import { metricCalled } from "./scenario/run-settings.js";
import type { Scenario, Variant } from "./scenario/scenario.js";

export type Findings = Pick<
  Results,
  | "complete"
  | "variants"
  | "warnings"
  | "curves"
  | "comparisons"
  | "differences"
  | "estimationErrors"
>;

export function findingsOf(scenario: Scenario, ledger: Ledger): Findings {
  const { link, seed, compare, cases, sweep } = scenario;
  const { layout } = ledger.plan;
  const { outcomes, wanted } = new Selector(ledger).select();
  const notices = new Notices(
    cases.flat().map(({ summary }) => summary),
    sweep?.key,
  );
  const analyses = chunks(outcomes, cases[0].length).map((points, value) => {
    const variants = cases[value].map(({ summary }) => summary.name);
    const reference = cases[value][variants.indexOf(compare.baseline)].settings;
    const twins = variants.filter((_, index) =>
      isDeepStrictEqual(cases[value][index].settings, reference),
    );
    const { curves, comparisons, differences, doubts } = analyse(
      { variants, twins, metrics: LINK_METRICS[link], layout, compare },
      points,
    );
    for (const [index, { summary, settings }] of cases[value].entries()) {
      const own = ({ variant }: { variant: string }): boolean => variant === summary.name;
      const texts = [
        ...(scenario.snrDb === "auto" ? warningsAt(settings, points[index]) : []),
        ...doubts.filter(own).map(({ text }) => text),
        ...precisionWarnings(scenario, curves.filter(own)),
        ...curveWarnings(settings, curves.filter(own), compare.metric),
      ];
      for (const text of texts) notices.add(text, summary);
    }
    const atValue = <Entry extends { variant: string }>(entry: Entry): Entry =>
      sweep
        ? Object.assign({ variant: entry.variant, sweepValue: sweep.values[value] }, entry)
        : entry;
    return {
      curves: curves.map(atValue),
      comparisons: comparisons.map(atValue),
      differences: differences.map(atValue),
      estimationErrors: estimationErrorsOf(scenario, layout, points).map(atValue),
    };
  });
  const compared = metricCalled(link, compare.metric);
  const estimationErrors = analyses.flatMap((analysis) => analysis.estimationErrors);
  return {
    complete: wanted.size === 0,
    variants: cases.flat().map((variant) => withLeakage(variant, seed)),
    warnings: [...scenario.warnings, ...notices.lines()],
    curves: analyses.flatMap(({ curves }) => curves),
    comparisons: analyses.flatMap(({ comparisons }) => comparisons),
    ...(compared.kind === "errorRate"
      ? {}
      : { differences: analyses.flatMap(({ differences }) => differences) }),
    ...(estimationErrors.length > 0 ? { estimationErrors } : {}),
  };
}

function precisionWarnings({ stop }: Scenario, curves: readonly Curve[]): string[] {
  const { precision, metric } = stop;
  if (precision === undefined) return [];
  const short = (curves.find((curve) => curve.metric === metric)?.points ?? []).filter(
    ({ stopped, value, low, high }) =>
      stopped === "maxTrials" && value > 0 && high - low > 2 * precision * value,
  );
  if (short.length === 0) return [];
  const snrs = short.map(({ snrDb }) => snrDb).join(", ");
  return [`At ${snrs} dB, stop.maxTrials came before stop.precision was reached.`];
}

/** Those that could not be given before the SNRs were known. */
function warningsAt(settings: Variant["settings"], points: readonly PointOutcome[]): string[] {
  const [before, now] = [[], points.map(({ snrDb }) => snrDb)].map(
    (snrDb) => describeLink(settings, snrDb).warnings,
  );
  return now.filter((warning) => !before.includes(warning));
}

/** `outcomes` are those at one value of the sweep. */
function estimationErrorsOf(
  { link, cases }: Scenario,
  layout: SeriesLayout,
  outcomes: readonly (readonly PointOutcome[])[],
): EstimationError[] {
  return cases[0].flatMap(({ summary }, variant) => {
    const series = layout.index(estimationErrorIndex(LINK_METRICS[link]), 0);
    const points = outcomes[variant].flatMap(({ tally, snrDb }) => {
      const counts = tally.counts(series);
      if (counts.samples < 2) return [];
      return { snrDb, trials: counts.samples, ...estimateMean(counts) };
    });
    return points.length > 0 ? { variant: summary.name, points } : [];
  });
}

function withLeakage({ settings, summary }: Variant, seed: number): VariantSummary {
  const { codes } = summary;
  if (settings.link !== "pucch" || !codes || codes.userResources.length < 2) return summary;
  return { ...summary, codes: { ...codes, leakageDb: measureLeakageDb(settings, seed) } };
}
