// What a receiver measures, as further parts of the estimation error's series.
import type { AirQuantities } from "../../../../phy/receiver/measured.js";
import { MEASURED_QUANTITIES } from "../../../../reports/results.js";
import type { Recorder } from "../../../engine/batch.js";
import type { LinkSettings } from "./simulation.js";

/** A receiver is held against the truth in this many first trials: a mean needs few, and they cost time. */
export const MEASURED_TRIALS = 1000;

/** Part 0 is the estimation error. Each quantity then has its truth, and the receiver's error. */
export const truthPart = (quantity: number): number => 1 + 2 * quantity;
export const errorPart = (quantity: number): number => 2 + 2 * quantity;

/** Only a run with a `practical` receiver has more than one, so all others keep their checkpoints. */
export function estimationParts(settings: readonly LinkSettings[]): number {
  const measures = settings.some(({ receiver }) => receiver?.estimator === "practical");
  return truthPart(measures ? MEASURED_QUANTITIES.length : 0);
}

/** At most once for a trial and point. `metric` is the link's `estimationErrorIndex`. */
export function recordMeasurements(
  recorder: Recorder,
  point: number,
  metric: number,
  measured: Readonly<AirQuantities>,
  truth: Readonly<AirQuantities>,
): void {
  for (let quantity = 0; quantity < MEASURED_QUANTITIES.length; quantity++) {
    const name = MEASURED_QUANTITIES[quantity];
    recorder.record(point, metric, truth[name], 1, truthPart(quantity));
    recorder.record(point, metric, measured[name] - truth[name], 1, errorPart(quantity));
  }
}
