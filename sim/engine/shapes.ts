// Curves that do not fall as a waterfall does.
import type { CurvePoint } from "./crossings.js";
import { effectiveFailures } from "./tally.js";

/** In decades a dB. Fading without any diversity gives 0.1. */
const SLOPES = { level: 0.03, slowestFall: 0.1 };
const SHORTEST_FLOOR_DB = 3;
const FEWEST_FAILURES = 10;
/** From here on, a level curve is not one that has yet to fall. */
const HIGH_SNR_DB = { working: 20, hopeless: 40 };
/** A bit error rate is hopeless near a half. */
const HOPELESS_RATE = 0.4;

/** Unlike the rate, they show a fall that starts near 1. */
export function oddsOf(rate: number): number {
  return rate / Math.max(1 - rate, 0.02);
}

/** The last point, if the curve has levelled off there and is surely above a target. */
export function floorOf(
  points: readonly CurvePoint[],
  targets: readonly number[],
): CurvePoint | undefined {
  const last = points.at(-1);
  if (!last || last.rate.low <= Math.min(...targets)) return undefined;
  const before = points.findLast(({ snrDb }) => snrDb <= last.snrDb - SHORTEST_FLOOR_DB);
  if (!before || effectiveFailures(last.counts) < FEWEST_FAILURES) return undefined;
  const slope = (from: number, to: number): number =>
    Math.log10(oddsOf(from) / oddsOf(to)) / (last.snrDb - before.snrDb);
  const isLevel =
    Math.abs(slope(before.rate.value, last.rate.value)) < SLOPES.level &&
    slope(before.rate.high, last.rate.low) < SLOPES.slowestFall;
  const hasFallen = points[0].rate.low > 2 * before.rate.high;
  const highSnrDb = HIGH_SNR_DB[last.rate.high < HOPELESS_RATE ? "working" : "hopeless"];
  return isLevel && (hasFallen || before.snrDb >= highSnrDb) ? last : undefined;
}

/** The lowest point before one whose whole interval is above its own. */
export function troughOf(points: readonly CurvePoint[]): CurvePoint | undefined {
  return points
    .filter((point, place) =>
      points.slice(place + 1).some(({ rate }) => rate.low > point.rate.high),
    )
    .sort((a, b) => a.rate.value - b.rate.value)
    .at(0);
}
