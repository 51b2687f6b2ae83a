// One MCS: its AWGN curve, its fading trials, and the mappings between them.
import { toDb } from "../../phy/mathematics/decibels.js";
import { tabulate } from "../../phy/mathematics/lists.js";
import { mean, sum } from "../../phy/mathematics/sums.js";
import { BETAS_DB } from "../../phy/receiver/effective-sinr.js";
import type { Assessment, CalibrationCase, MappingOutcome } from "../../reports/calibration.js";
import type { LedgerPoint } from "../engine/ledger.js";
import { SEARCH_SNRS_DB } from "../engine/snr-search.js";
import { assess, blockCount } from "./assessment.js";
import type { Bench, Observed } from "./bench.js";
import { fitBeta, sinrsAt } from "./fit.js";
import { type AwgnFall, FIT_GROUPS } from "./jackknife.js";
import { fitWaterfall, type Waterfall } from "./logistic.js";

const FINEST_STEP_DB = SEARCH_SNRS_DB[1] - SEARCH_SNRS_DB[0];
const FADING_SNRS = 10;
/** The AWGN curve grows from its middle by so many SNRs at each end, until it is level there. */
const AWGN_GROWTH = { snrs: 3, mostTimes: 6, highestBler: 0.998 };
/** If MIESM at β = 1 is on average nearer than this to the mean SINR, no β can be told from another. */
export const FLAT_DB = 0.05;

interface AwgnCurve {
  readonly curve: CalibrationCase["awgn"];
  readonly fall: AwgnFall;
}

const blerOf = ({ tally }: LedgerPoint): number => tally.counts(0).errors / tally.trials;
const onGrid = (snrDb: number): number => FINEST_STEP_DB * Math.round(snrDb / FINEST_STEP_DB);
const allowed = (snrsDb: readonly number[]): number[] =>
  SEARCH_SNRS_DB.filter((snrDb) => snrsDb.includes(snrDb));

/** `leftOut` is one of the `FIT_GROUPS`. */
function fallOf(points: readonly LedgerPoint[], gainDb = 0, leftOut = -1): Waterfall | undefined {
  const groups = points.map(({ tally }) =>
    tally.counts(0).groups.filter((_, group) => group % FIT_GROUPS !== leftOut),
  );
  const outcomes = {
    errors: groups.map((own) => sum(own.map(({ errors }) => errors))),
    trials: groups.map((own) => sum(own.map(({ samples }) => samples))),
  };
  return fitWaterfall(
    outcomes,
    Float64Array.from(points, ({ snrDb }) => snrDb + gainDb),
  );
}

async function awgnPoints(bench: Bench, curve: number, trials: number): Promise<LedgerPoint[]> {
  const rough = fallOf(await bench.survey(curve));
  if (!rough) return [];
  const stepDb = Math.max(onGrid(rough.widthDb), FINEST_STEP_DB);
  const { snrs, mostTimes, highestBler } = AWGN_GROWTH;
  let wanted = tabulate(2 * snrs + 1, (step) => onGrid(rough.middleDb) + (step - snrs) * stepDb);
  let points: LedgerPoint[] = [];
  for (let time = 0; time < mostTimes && allowed(wanted).length > 0; time++) {
    points = [...points, ...(await bench.count(curve, allowed(wanted), trials))];
    points.sort((a, b) => a.snrDb - b.snrDb);
    const [first, last] = [points[0], points[points.length - 1]];
    wanted = tabulate(snrs, (step) => [
      ...(blerOf(first) < highestBler ? [first.snrDb - (1 + step) * stepDb] : []),
      ...(blerOf(last) > 0 ? [last.snrDb + (1 + step) * stepDb] : []),
    ]).flat();
  }
  // One point at each end is enough to show that it is level.
  const start = points.findIndex((point) => blerOf(point) < 1);
  const end = points.findLastIndex((point) => blerOf(point) > 0);
  return points.slice(Math.max(start - 1, 0), end + 2);
}

async function awgnCurve(
  bench: Bench,
  curve: number,
  trials: number,
): Promise<AwgnCurve | undefined> {
  const points = await awgnPoints(bench, curve, trials);
  if (points.length === 0) return undefined;
  const [{ measures }] = await bench.observe(curve, [points[0].snrDb], 1, 1);
  const gainDb = Math.round(1e4 * (measures[0][0] - points[0].snrDb)) / 1e4;
  const fall = fallOf(points, gainDb);
  if (!fall) return undefined;
  const replicates = tabulate(FIT_GROUPS, (group) => fallOf(points, gainDb, group) ?? fall);
  return {
    curve: points.map(({ snrDb, tally }) => ({
      snrDb,
      sinrDb: Number((snrDb + gainDb).toFixed(4)),
      ...blockCount(tally.counts(0).errors, tally.trials),
    })),
    fall: { ...fall, replicates },
  };
}

/** Evenly over the curve's fall, up to where it is low or levels off. None if most blocks always fail. */
async function fadingSnrs(bench: Bench, curve: number): Promise<number[]> {
  const points = await bench.survey(curve);
  const rates = points.map(blerOf);
  const least = Math.min(...rates);
  if (points.length < 2 || least >= 0.5) return [];
  const end = Math.max(
    rates.findIndex((rate) => rate <= least + 0.02),
    1,
  );
  const [lowestDb, highestDb] = [points[0].snrDb, points[end].snrDb];
  const stepDb = Math.max(onGrid((highestDb - lowestDb) / (FADING_SNRS - 1)), FINEST_STEP_DB);
  return allowed(tabulate(FADING_SNRS, (step) => lowestDb + step * stepDb));
}

function mappingsOf(
  fitted: Observed,
  heldOut: Observed,
  snrs: number,
  awgn: AwgnCurve,
): CalibrationCase["mappings"] {
  const tablesOf = ({ measures }: Observed, mapping: number): Float32Array[] =>
    measures.slice(1 + mapping * BETAS_DB.length, 1 + (mapping + 1) * BETAS_DB.length);
  const [EESM, MIESM] = [0, 1];
  const trials = fitted.errors.length / snrs;
  const groups = fitted.errors.map((_, sample) => (sample % trials) % FIT_GROUPS);
  const assessed = (sinrsDb: Float64Array): Assessment | undefined =>
    assess({ errors: heldOut.errors, groups }, sinrsDb, snrs, awgn);
  const unfitted = sinrsAt(tablesOf(fitted, MIESM), 0);
  const lossDb = mean(
    Array.from(unfitted, (sinrDb, sample) => Math.abs(fitted.measures[0][sample] - sinrDb)),
  );
  const outcomeOf = (mapping: number): MappingOutcome => {
    if (lossDb < FLAT_DB) return { doubt: "flat" };
    const samples = { errors: fitted.errors, groups };
    const { beta, doubt } = fitBeta(samples, tablesOf(fitted, mapping), awgn.fall);
    if (!beta) return { doubt };
    return { beta, heldOut: assessed(sinrsAt(tablesOf(heldOut, mapping), toDb(beta.value))) };
  };
  return {
    eesm: outcomeOf(EESM),
    miesm: outcomeOf(MIESM),
    miesmUnfitted: { heldOut: assessed(sinrsAt(tablesOf(heldOut, MIESM), 0)) },
    mean: { heldOut: assessed(Float64Array.from(heldOut.measures[0])) },
  };
}

/** `curves` are the places of the two links in the workers' job. */
export async function measureCase(
  bench: Bench,
  curves: { readonly fading: number; readonly awgn: number },
  trials: number,
): Promise<Pick<CalibrationCase, "awgn" | "fading" | "mappings">> {
  const awgn = await awgnCurve(bench, curves.awgn, trials);
  const snrDb = awgn ? await fadingSnrs(bench, curves.fading) : [];
  if (!awgn || snrDb.length === 0) return { awgn: awgn?.curve ?? [], fading: [], mappings: {} };
  const half = Math.ceil(trials / 2);
  const [fitted, heldOut] = await bench.observe(curves.fading, snrDb, half, 2);
  return {
    awgn: awgn.curve,
    fading: snrDb.map((own, point) => ({
      snrDb: own,
      ...blockCount(sum([...heldOut.errors.subarray(point * half, (point + 1) * half)]), half),
    })),
    mappings: mappingsOf(fitted, heldOut, snrDb.length, awgn),
  };
}
