// Finds the β under which fading trials fail where the AWGN curve says that they should.
import { fromDb } from "../../phy/mathematics/decibels.js";
import { tabulate } from "../../phy/mathematics/lists.js";
import { BETA_STEP_DB, BETAS_DB } from "../../phy/receiver/effective-sinr.js";
import type { MappingOutcome } from "../../reports/calibration.js";
import { type AwgnFall, outcomesOf, reachOf, type Samples } from "./jackknife.js";
import { fitLogistic, type LogisticFit } from "./logistic.js";

/** An interval that reaches further than this, a factor of 2, says little of β. */
const WIDEST_REACH_DB = 3;
const REFINEMENTS = 12;

/** Effective SINRs, by β of `BETAS_DB` and by sample. */
export type SinrTables = readonly Float32Array[];

/** The effective SINRs at any β, from the cubic through the four nearest that were measured. */
export function sinrsAt(sinrsDb: SinrTables, betaDb: number): Float64Array {
  const position = (betaDb - BETAS_DB[0]) / BETA_STEP_DB;
  const first = Math.min(Math.max(Math.floor(position) - 1, 0), BETAS_DB.length - 4);
  const nodes = tabulate(4, (node) => first + node);
  const values = new Float64Array(sinrsDb[0].length);
  for (const node of nodes) {
    const weight = nodes.reduce(
      (product, other) =>
        other === node ? product : (product * (position - other)) / (node - other),
      1,
    );
    const own = sinrsDb[node];
    for (let sample = 0; sample < values.length; sample++) values[sample] += weight * own[sample];
  }
  return values;
}

/**
 * A block fails with the log odds (middleDb − its effective SINR) / width. The middle is the AWGN
 * curve's. The width is fitted with β, as no mapping is exact: under the AWGN curve's own steep
 * fall, a few surprises would decide alone.
 */
export function fitBeta(
  samples: Samples,
  sinrsDb: SinrTables,
  awgn: AwgnFall,
): Pick<MappingOutcome, "beta" | "doubt"> {
  const all = outcomesOf(samples);
  const zeros = new Float64Array(samples.errors.length);
  const marginsAt = (betaDb: number, middleDb = awgn.middleDb): Float64Array =>
    sinrsAt(sinrsDb, betaDb).map((sinrDb) => middleDb - sinrDb);
  const likelihoodAt = (betaDb: number): number =>
    fitLogistic(all, marginsAt(betaDb), zeros, { a: 1, b: 0 }).logLikelihood;
  const coarse = BETAS_DB.map(likelihoodAt);
  const best = coarse.indexOf(Math.max(...coarse));
  if (best === 0 || best === BETAS_DB.length - 1) return { doubt: "outOfRange" };

  // Near a β, the margins change in proportion to it in dB. That makes its step a second coefficient.
  const slopesAt = (betaDb: number): Float64Array => {
    const lower = marginsAt(betaDb - 0.05);
    return marginsAt(betaDb + 0.05).map((margin, sample) => (margin - lower[sample]) / 0.1);
  };
  let betaDb = BETAS_DB[best];
  let fit: Pick<LogisticFit, "a" | "b"> = { a: 1, b: 0 };
  for (let count = 0; count < REFINEMENTS; count++) {
    fit = fitLogistic(all, marginsAt(betaDb), slopesAt(betaDb), { a: fit.a, b: 0 });
    const stepDb = fit.b / fit.a;
    betaDb = Math.min(Math.max(betaDb + stepDb, BETAS_DB[best - 1]), BETAS_DB[best + 1]);
    if (Math.abs(stepDb) < 1e-4) break;
  }

  const slopes = slopesAt(betaDb);
  const reachDb = reachOf(
    awgn.replicates.map(({ middleDb }, group) => {
      const rest = outcomesOf(samples, group);
      const { a, b } = fitLogistic(rest, marginsAt(betaDb, middleDb), slopes, { a: fit.a, b: 0 });
      return b / a;
    }),
  );
  if (!(fit.a > 0 && reachDb <= WIDEST_REACH_DB)) return { doubt: "fewTrials" };
  return {
    beta: { value: fromDb(betaDb), low: fromDb(betaDb - reachDb), high: fromDb(betaDb + reachDb) },
  };
}
