// How well effective SINRs predict the errors of trials that were not fitted.
import { mean, sum } from "../../phy/mathematics/sums.js";
import type { Assessment, BlockCount, CalibrationCase } from "../../reports/calibration.js";
import { binomialRate } from "../engine/rates.js";
import { type AwgnFall, outcomesOf, reachOf, type Samples } from "./jackknife.js";
import { fitWaterfall, type Waterfall } from "./logistic.js";

/** Of a logistic distribution, in its widths. */
const DEVIATION = Math.PI / Math.sqrt(3);
/** The bins are one width of the trials' own waterfall each, and reach so many to each side. */
const BINS_EACH_SIDE = 6;
const FEWEST_IN_BIN = 10;

export function blockCount(errors: number, trials: number): BlockCount {
  const { value, low, high } = binomialRate(errors / trials, trials);
  return { trials, errors, bler: value, low, high };
}

/** As a system-level simulator reads the table: straight between its points, and level beyond them. */
export function blerAt(curve: CalibrationCase["awgn"], sinrDb: number): number {
  const above = curve.findIndex((point) => point.sinrDb > sinrDb);
  if (above <= 0) return curve[above === 0 ? 0 : curve.length - 1].bler;
  const [lower, upper] = [curve[above - 1], curve[above]];
  const share = (sinrDb - lower.sinrDb) / (upper.sinrDb - lower.sinrDb);
  return lower.bler + share * (upper.bler - lower.bler);
}

function binsOf(errors: Uint8Array, sinrsDb: Float64Array, fall: Waterfall): Assessment["bins"] {
  const bins = Array.from({ length: 2 * BINS_EACH_SIDE }, (): number[] => []);
  sinrsDb.forEach((sinrDb, sample) => {
    const bin = Math.floor((sinrDb - fall.middleDb) / fall.widthDb) + BINS_EACH_SIDE;
    if (bin >= 0 && bin < bins.length) bins[bin].push(sample);
  });
  return bins
    .filter(({ length }) => length >= FEWEST_IN_BIN)
    .map((samples) => ({
      sinrDb: mean(samples.map((sample) => sinrsDb[sample])),
      ...blockCount(sum(samples.map((sample) => errors[sample])), samples.length),
    }));
}

/**
 * An error in the effective SINR moves the trials' waterfall from the AWGN one by its mean, and
 * widens it by its variance. The samples are those of the first SNR, then of the second, and so on.
 */
export function assess(
  samples: Samples,
  sinrsDb: Float64Array,
  snrs: number,
  awgn: { readonly curve: CalibrationCase["awgn"]; readonly fall: AwgnFall },
): Assessment | undefined {
  const fall = fitWaterfall(outcomesOf(samples), sinrsDb);
  if (!fall) return undefined;
  const varianceOf = (own: Waterfall, reference: Waterfall): number =>
    DEVIATION ** 2 * (own.widthDb ** 2 - reference.widthDb ** 2);
  const pairs = awgn.fall.replicates.map((reference, group) => {
    const own = fitWaterfall(outcomesOf(samples, group), sinrsDb, fall) ?? fall;
    return { biasDb: own.middleDb - reference.middleDb, variance: varianceOf(own, reference) };
  });
  const [biasDb, variance] = [fall.middleDb - awgn.fall.middleDb, varianceOf(fall, awgn.fall)];
  const biasReachDb = reachOf(pairs.map((pair) => pair.biasDb));
  const varianceReach = reachOf(pairs.map((pair) => pair.variance));
  // `side` is −1 or 1 for the ends of both intervals.
  const errorAt = (side: number): number =>
    Math.sqrt(
      Math.max(Math.abs(biasDb) + side * biasReachDb, 0) ** 2 +
        Math.max(Math.max(variance, 0) + side * varianceReach, 0),
    );
  const trials = sinrsDb.length / snrs;
  const predictedBler = Array.from({ length: snrs }, (_, snr) =>
    mean(
      Array.from(sinrsDb.subarray(snr * trials, (snr + 1) * trials), (sinrDb) =>
        blerAt(awgn.curve, sinrDb),
      ),
    ),
  );
  return {
    errorDb: errorAt(0),
    errorLowDb: errorAt(-1),
    errorHighDb: errorAt(1),
    biasDb,
    scatterDb: Math.sqrt(Math.max(variance, 0)),
    predictedBler,
    bins: binsOf(samples.errors, sinrsDb, fall),
  };
}
