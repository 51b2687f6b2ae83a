// From a scenario's counts to what its results say.
import { chunks } from "../phy/mathematics/sequences.js";
import type { EstimationError, Results, VariantSummary } from "../reports/results.js";
import { analyse } from "./engine/analysis.js";
import type { SeriesLayout } from "./engine/batch.js";
import type { PointOutcome } from "./engine/monte-carlo.js";
import { estimateMean } from "./engine/rates.js";
import { estimationErrorIndex, LINK_METRICS, metricIndex } from "./links/metrics.js";
import { pcfichWarnings } from "./links/pdcch/describe.js";
import { falseAlarmWarnings } from "./links/pucch/describe.js";
import { measureLeakageDb } from "./links/pucch/leakage.js";
import { Notices } from "./scenario/notices.js";
import type { Scenario, Variant } from "./scenario/scenario.js";

export type Findings = Pick<
  Results,
  "variants" | "warnings" | "curves" | "comparisons" | "differences" | "estimationErrors"
>;

export function findingsOf(
  scenario: Scenario,
  layout: SeriesLayout,
  outcomes: readonly PointOutcome[],
): Findings {
  const { link, seed, snrDb, compare, cases, sweep } = scenario;
  const notices = new Notices(
    cases.flat().map(({ summary }) => summary),
    sweep?.key,
  );
  const analyses = chunks(outcomes, snrDb.length).map((points, value) => {
    const variants = cases[value].map(({ summary }) => summary.name);
    const { curves, comparisons, differences, doubts } = analyse(
      { variants, metrics: LINK_METRICS[link], layout, snrDb, compare },
      points,
    );
    for (const { summary, settings } of cases[value]) {
      const own = ({ variant }: { variant: string }): boolean => variant === summary.name;
      const texts = [
        ...doubts.filter(own).map(({ text }) => text),
        ...(settings.link === "pucch"
          ? falseAlarmWarnings(settings, curves.filter(own), compare.metric)
          : []),
        ...(settings.link === "pdcch" ? pcfichWarnings(curves.filter(own)) : []),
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
  const compared = LINK_METRICS[link][metricIndex(LINK_METRICS[link], compare.metric)];
  const estimationErrors = analyses.flatMap((analysis) => analysis.estimationErrors);
  return {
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

/** `outcomes` are those at one value of the sweep. */
function estimationErrorsOf(
  { link, snrDb, cases }: Scenario,
  layout: SeriesLayout,
  outcomes: readonly PointOutcome[],
): EstimationError[] {
  return cases[0].flatMap(({ summary }, variant) => {
    const series = layout.index(variant, estimationErrorIndex(LINK_METRICS[link]), 0);
    const points = outcomes.flatMap(({ tally }, point) => {
      const counts = tally.counts(series);
      if (counts.samples < 2) return [];
      return { snrDb: snrDb[point], trials: counts.samples, ...estimateMean(counts) };
    });
    return points.length > 0 ? { variant: summary.name, points } : [];
  });
}

function withLeakage({ settings, summary }: Variant, seed: number): VariantSummary {
  const { codes } = summary;
  if (settings.link !== "pucch" || !codes || codes.userResources.length < 2) return summary;
  return { ...summary, codes: { ...codes, leakageDb: measureLeakageDb(settings, seed) } };
}
