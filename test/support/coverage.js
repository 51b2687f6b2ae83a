// How often the engine's intervals hold a known truth, with its stopping rule on.
import { mean, range } from "./signals.js";
import { experimentOf, SHAPES, snrsOf, study, uniform } from "./toy-experiments.js";

const GAIN_DB = 0.4;

/** From a block's chance to fail and some uniform values, a trial's [errors, samples], and their mean ratio. */
const TRIALS = {
  block: { outcome: (rate, luck) => [luck(0) < rate ? 1 : 0, 1], ratio: (rate) => rate },
  // Six users, who share their luck in half of the trials.
  users: {
    outcome: (rate, luck) => [
      range(6).filter((user) => luck(luck(7) < 0.5 ? 0 : user) < rate).length,
      6,
    ],
    ratio: (rate) => rate,
  },
  // A failed block has a tenth of its bits wrong, on average.
  bits: {
    outcome: (rate, luck) => [luck(0) < rate ? Math.round(200 * luck(1)) : 0, 1000],
    ratio: (rate) => rate / 10,
  },
  // Transmissions, of which the second always delivers.
  harq: {
    outcome: (rate, luck) => (luck(0) < rate ? [1, 2] : [0, 1]),
    ratio: (rate) => rate / (1 + rate),
  },
  // The luck is drawn from a mixture that favours small values, and weighted.
  weighted: {
    weighted: true,
    outcome(rate, luck) {
      const value = luck(1) < 0.1 ? luck(0) : 1e-9 ** luck(0);
      const density = 0.1 + (value > 1e-9 ? 0.9 / (value * Math.log(1e9)) : 0);
      return [value < rate ? 1 / density : 0, 1];
    },
    ratio: (rate) => rate,
  },
};

const floored = { rateAt: (snrDb) => 0.03 + 0.97 * SHAPES.slope.rateAt(snrDb) };

export const COVERAGE_CASES = {
  "200 errors": { snrDb: range(4).map((point) => 3.5 + point), stop: { errors: 200 } },
  "10 errors": { snrDb: range(8).map((point) => 2 + point), stop: { errors: 10 } },
  "100 errors, in steps of 0.1 dB": {
    snrDb: range(21).map((point) => 4 + point / 10),
    stop: { errors: 100 },
  },
  "10 errors, in steps of 0.25 dB": {
    snrDb: range(33).map((point) => 1.1 + point / 4),
    stop: { errors: 10 },
  },
  "a precision of 20%": { snrDb: range(4).map((point) => 3.5 + point), stop: { precision: 0.2 } },
  "six users a trial": {
    trials: "users",
    snrDb: range(6).map((point) => 2.5 + point),
    stop: { errors: 200 },
  },
  "snrDb: auto": { shape: SHAPES.waterfall, snrDb: "auto", stop: { errors: 100 } },
  "steps of 4 dB towards a floor": { shape: floored, snrDb: [0, 4, 8, 12], stop: { errors: 400 } },
  throughput: {
    trials: "harq",
    kind: "successRate",
    target: 0.85,
    snrDb: range(6).map((point) => 1.2 + point),
    stop: { errors: 100 },
  },
  "a bit error rate that falls within one step": {
    trials: "bits",
    shape: SHAPES.cliff,
    target: 0.01,
    snrDb: [3.2, 4.2, 5.7],
    stop: { errors: 200, maxTrials: 1000 },
  },
  "weighted trials at 1e-6": {
    trials: "weighted",
    target: 1e-6,
    snrDb: [28.5, 31],
    stop: { errors: 100 },
  },
};

function solve(valueAt, target) {
  let [low, high] = [-40, 60];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    [low, high] = valueAt(middle) > target ? [middle, high] : [low, middle];
  }
  return low;
}

/** The shares of the rates', the crossings' and the gains' intervals that hold the truth. */
export async function coverageOf(
  { trials = "block", shape = SHAPES.slope, target = 0.1, ...settings },
  seeds,
) {
  const { outcome, ratio, weighted } = TRIALS[trials];
  const asShown = (value) => (settings.kind === "successRate" ? 1 - value : value);
  const ratioAt = (snrDb) => ratio(Math.min(shape.rateAt(snrDb), 1));
  const rates = [0, GAIN_DB].map((gainDb) =>
    snrsOf(settings.snrDb).map((snrDb) => shape.rateAt(snrDb + gainDb)),
  );
  const holds = ({ low, high }, truth) => Number(low <= truth + 1e-12 && truth - 1e-12 <= high);
  const shares = { rates: [], crossings: [], gains: [] };
  for (const seed of range(seeds)) {
    // The variants share their luck in 4 of 5 trials.
    const experiments = rates.map((own, variant) => ({
      weighted,
      ...experimentOf((trial, point) => {
        const source = uniform(seed, trial, 0) < 0.8 ? 1 : 2 + variant;
        return outcome(own[point], (index) => uniform(seed, trial, source, index));
      }),
    }));
    const { curves, comparisons } = await study(experiments, { ...settings, targets: [target] });
    const [{ points, crossings }] = curves;
    shares.rates.push(...points.map((point) => holds(point, asShown(ratioAt(point.snrDb)))));
    shares.crossings.push(
      ...crossings.map((crossing) => holds(crossing, solve(ratioAt, asShown(target)))),
    );
    shares.gains.push(...comparisons.map((comparison) => holds(comparison, GAIN_DB)));
  }
  return Object.fromEntries(Object.entries(shares).map(([name, held]) => [name, mean(held)]));
}
