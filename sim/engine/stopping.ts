// Whether a point has had enough trials.
import type { Ledger, LedgerPoint } from "./ledger.js";
import { estimateMetric, relativeDeviation } from "./rates.js";
import { type Counts, effectiveFailures } from "./tally.js";

/** Bit errors come in bursts. Stopping on a few bad blocks would overstate their rate. */
const FEWEST_FAILED_TRIALS = 50;
/** Among fewer, a variance that is small by chance would often stop a mean. */
const FEWEST_TRIALS_OF_A_MEAN = 32;
/** Large weights are rare, and must have had their chance to turn up. */
const FEWEST_WEIGHTED_TRIALS = 4096;
const DEVIATIONS = 1.96;

/** A rate, at no more cost than every batch can bear. */
export interface Level {
  /** Errors over samples. */
  readonly value: number;
  readonly failures: number;
  /** About its upper bound. */
  readonly high: number;
}

/** Remembers a verdict on a point until the point has more trials. */
function remembered<Value>(judge: (point: LedgerPoint) => Value): (point: LedgerPoint) => Value {
  const known = new Map<LedgerPoint, { trials: number; value: Value }>();
  return (point) => {
    const { trials } = point.tally;
    const earlier = known.get(point);
    if (earlier?.trials === trials) return earlier.value;
    const value = judge(point);
    known.set(point, { trials, value });
    return value;
  };
}

function levelOf(counts: Counts): Level {
  const { errors, samples, sampledTrials, weighted, trials } = counts;
  const value = samples > 0 ? errors / samples : 0;
  const failures = effectiveFailures(counts);
  if (weighted && trials < FEWEST_WEIGHTED_TRIALS / 8) return { value, failures, high: 1 };
  // The upper bound of a Poisson count, in units of what one failure adds.
  const unit = failures > 0 ? value / failures : weighted ? 0 : 1 / sampledTrials;
  return { value, failures, high: unit * (Math.sqrt(failures + 1) + DEVIATIONS / 2) ** 2 };
}

/** A metric's level at any point: that of its worst part. */
export function levelsOf(ledger: Ledger, metric: number): (point: LedgerPoint) => Level {
  return remembered((point) => {
    const parts = ledger.counts(point, metric).filter(({ samples }) => samples > 0);
    const levels = parts.map(levelOf).sort((a, b) => b.value - a.value);
    if (levels.length === 0) return { value: 0, failures: 0, high: 1 };
    return { ...levels[0], high: Math.max(...levels.map(({ high }) => high)) };
  });
}

export class Judge {
  /** How far a point has come towards the errors or the precision wanted: 1 is there. */
  private readonly share = remembered((point) => {
    const { errors = 1, precision, metric } = this.ledger.plan.stop;
    const parts = this.ledger.counts(point, metric);
    if (precision !== undefined) return this.precisionShare(parts, precision);
    const shareOf = (counts: Counts): number =>
      counts.weighted
        ? effectiveFailures(counts) / errors
        : Math.min(
            counts.errors / errors,
            counts.failedTrials / Math.min(errors, FEWEST_FAILED_TRIALS),
          );
    // Among weighted parts, the one that is best known need not be the worst.
    return point.tally.weighted
      ? shareOf(
          parts.reduce((worst, part) =>
            levelOf(part).value > levelOf(worst).value ? part : worst,
          ),
        )
      : Math.max(...parts.map(shareOf));
  });

  constructor(private readonly ledger: Ledger) {}

  get rule(): "errors" | "precision" {
    return this.ledger.plan.stop.precision === undefined ? "errors" : "precision";
  }

  meetsRule(point: LedgerPoint): boolean {
    return point.tally.trials >= this.fewestTrials(point) && this.share(point) >= 1;
  }

  isExhausted({ tally }: LedgerPoint): boolean {
    return tally.trials >= this.ledger.plan.stop.maxTrials;
  }

  isFinished(point: LedgerPoint): boolean {
    return this.isExhausted(point) || this.meetsRule(point);
  }

  /** All the trials that it is likely to take. */
  likelyTrials(point: LedgerPoint): number {
    const { trials } = point.tally;
    const needed = trials === 0 ? 1 : trials / this.share(point);
    return Math.min(Math.max(needed, this.fewestTrials(point)), this.ledger.plan.stop.maxTrials);
  }

  private fewestTrials({ tally }: LedgerPoint): number {
    return Math.max(this.ledger.plan.stop.minTrials, tally.weighted ? FEWEST_WEIGHTED_TRIALS : 0);
  }

  private precisionShare(parts: readonly Counts[], precision: number): number {
    const { kinds, stop } = this.ledger.plan;
    const kind = kinds[stop.metric];
    // The interval that the results show has the last word, but is costly.
    const least = Math.min(...parts.map((counts) => relativeDeviation(counts, kind)));
    const rough = (precision / (DEVIATIONS * least)) ** 2;
    if (rough < 1) return rough;
    const estimate = estimateMetric(parts, kind);
    if (!estimate) return 0;
    const { value, low, high, part } = estimate;
    if (kind !== "mean")
      return ((2 * precision * (kind === "errorRate" ? value : 1 - value)) / (high - low)) ** 2;
    const share = high > low ? ((2 * precision * value) / (high - low)) ** 2 : Infinity;
    return Math.min(share, parts[part].sampledTrials / FEWEST_TRIALS_OF_A_MEAN);
  }
}
