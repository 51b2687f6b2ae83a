// From a scenario's counts to what its results say.
import { isDeepStrictEqual } from "node:util";
import { chunks } from "../../phy/mathematics/lists.js";
import { sum } from "../../phy/mathematics/sums.js";
import type { Curve, Results } from "../../reports/results.js";
import { analyse } from "../engine/analysis.js";
import type { Ledger } from "../engine/ledger.js";
import { type PointOutcome, type Reported, reportedOf } from "../engine/selection.js";
import { linkCalled } from "../links/definitions.js";
import { simulationOf } from "../links/simulations.js";
import { metricCalled } from "../loading/run-settings.js";
import type { Scenario, Variant } from "../loading/scenario.js";
import { Notices } from "../scenario/notices.js";
import { estimationErrorsOf } from "./estimation-findings.js";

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
  return findingsAt(scenario, reportedOf(ledger));
}

/** Of points that are chosen already, perhaps for another `compare`. */
export function findingsAt(scenario: Scenario, { ledger, outcomes, complete }: Reported): Findings {
  const { link, seed, compare, cases, sweep } = scenario;
  const definition = linkCalled(link);
  const { layout } = ledger.plan;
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
      { variants, twins, metrics: simulationOf(link).metrics, layout, compare },
      points,
    );
    for (const [index, { summary, settings }] of cases[value].entries()) {
      const own = ({ variant }: { variant: string }): boolean => variant === summary.name;
      const texts = [
        ...(scenario.snrDb === "auto" ? warningsAt(settings, points[index]) : []),
        ...doubts.filter(own).map(({ text }) => text),
        ...sameCountWarnings(cases[value], points, index),
        ...precisionWarnings(scenario, curves.filter(own)),
        ...(definition.curveWarnings?.(settings, curves.filter(own), compare.metric) ?? []),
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
    complete,
    variants: cases
      .flat()
      .map(
        ({ settings, summary }) => definition.completeSummary?.(settings, summary, seed) ?? summary,
      ),
    warnings: [...scenario.warnings, ...notices.lines()],
    curves: analyses.flatMap(({ curves }) => curves),
    comparisons: analyses.flatMap(({ comparisons }) => comparisons),
    ...(compared.kind === "errorRate"
      ? {}
      : { differences: analyses.flatMap(({ differences }) => differences) }),
    ...(estimationErrors.length > 0 ? { estimationErrors } : {}),
  };
}

/** With fewer failed trials than this, two variants may well agree by chance. */
const FEWEST_TELLING_FAILURES = 100;

/** A variant that joined a run later may have added up the same numbers in other batches. */
const ROUNDING = 1e-12;

function areEqualSums(own: Float64Array, other: Float64Array): boolean {
  return own.every((value, at) => Math.abs(value - other[at]) <= ROUNDING * Math.abs(value));
}

/** Catches settings that differ but lead to the same link, such as two mappings that agree on a user's RBs. */
function sameCountWarnings(
  variants: readonly Variant[],
  outcomes: readonly (readonly PointOutcome[])[],
  index: number,
): string[] {
  const own = outcomes[index];
  const agrees = (others: readonly PointOutcome[]): boolean =>
    others.length === own.length &&
    own.every(({ tally }, point) => areEqualSums(tally.sums, others[point].tally.sums));
  const twin = variants
    .slice(0, index)
    .find(
      ({ settings }, other) =>
        agrees(outcomes[other]) && !isDeepStrictEqual(settings, variants[index].settings),
    );
  if (!twin) return [];
  // Only trials at an SNR where some fail and some do not can tell variants apart.
  const telling = own.map(({ tally }) => {
    const { failedTrials, sampledTrials } = tally.counts(0);
    return Math.min(failedTrials, sampledTrials - failedTrials);
  });
  if (sum(telling) < FEWEST_TELLING_FAILURES) return [];
  return [
    `Every count is the same as in variant ${twin.summary.name}: here the two settings give the same link.`,
  ];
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

/** The warnings that could not be given before the SNRs were known. */
function warningsAt(settings: Variant["settings"], points: readonly PointOutcome[]): string[] {
  const [before, now] = [[], points.map(({ snrDb }) => snrDb)].map(
    (snrDb) => linkCalled(settings.link).describe(settings, snrDb).warnings,
  );
  return now.filter((warning) => !before.includes(warning));
}
