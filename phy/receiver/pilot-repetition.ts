import { sum } from "../mathematics/sums.js";
import type { Numerology } from "../ofdm/numerology.js";
import type { PilotPattern, PilotSymbol } from "../ofdm/pilots.js";

/** Pilots that come again on the same subcarriers. Their change of phase by then shows a frequency shift. */
export interface PilotRepetition {
  /** How many pilot symbols, how many pilots and how much time lie from a pilot to its repetition. */
  readonly symbols: number;
  readonly pilots: number;
  readonly seconds: number;
}

/** The times between repetitions may differ by this share, as prefixes differ. */
const TIME_SLACK = 0.02;

/** The earliest repetition of one port's pattern, if it has one. */
export function repetitionOf(
  numerology: Numerology,
  pilots: readonly PilotSymbol[],
): PilotRepetition | undefined {
  const { windowStarts, sampleRateHz } = numerology;
  const secondsFrom = (index: number, symbols: number): number =>
    (windowStarts[pilots[index + symbols].symbol] - windowStarts[pilots[index].symbol]) /
    sampleRateHz;
  for (let symbols = 1; symbols < pilots.length; symbols++) {
    const seconds = secondsFrom(0, symbols);
    const repeats = pilots
      .slice(symbols)
      .every(
        ({ subcarriers }, index) =>
          subcarriers.join() === pilots[index].subcarriers.join() &&
          Math.abs(secondsFrom(index, symbols) / seconds - 1) < TIME_SLACK,
      );
    if (repeats)
      return {
        symbols,
        seconds,
        pilots: sum(pilots.slice(0, symbols).map(({ subcarriers }) => subcarriers.length)),
      };
  }
  return undefined;
}

/**
 * The offsets, of either sign, that rotate the first port's pilots by up to half a cycle. It is 0
 * if they do not repeat.
 */
export function correctableHz(numerology: Numerology, [pilots]: PilotPattern): number {
  return 1 / (2 * (repetitionOf(numerology, pilots)?.seconds ?? Infinity));
}

/** Whether there is one port, whose pilots have no gap between them. */
export function areAdjacent([pilots, ...others]: PilotPattern): boolean {
  return (
    others.length === 0 &&
    pilots.every(({ subcarriers }) =>
      subcarriers.every((one, index) => one === subcarriers[0] + index),
    )
  );
}
