// What the real and the ideal ACK/NACK detector share.
import type { Complex } from "../mathematics/complex.js";
import type { WindowConfig } from "./delay-windows.js";
import { ANSWER_SYMBOLS } from "./pucch-signal.js";

/** The decision that nothing was sent. Any other is the value of the answer's bits. */
export const DTX = -1;
export const NACK = 0;
export const ACK = 1;

export interface DetectorConfig extends WindowConfig {
  /** The DTX→ACK rate of a bit that the threshold is set for. Without one, there is always an answer. */
  readonly falseAlarm: number | undefined;
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
}

/** It is created on a matrix of antennas × cells, and reads it anew after each `listen`. */
export interface Detector {
  listen(point: number): void;
  decide(user: number): number;
}

/**
 * How often noise may lift one answer over the threshold. Half of all false bits are ACKs. Each
 * answer gets its share as if they were independent: nearly so for one bit, and cautious for two.
 */
export function falseAnswerRate({ falseAlarm, format }: DetectorConfig): number | undefined {
  if (falseAlarm === undefined) return undefined;
  return 1 - (1 - 2 * falseAlarm) ** (1 / ANSWER_SYMBOLS[format].length);
}

/** How far a value reaches in a symbol's direction. */
export function along(symbol: Complex, real: number, imaginary: number): number {
  return symbol.real * real + symbol.imaginary * imaginary;
}

export function nearestAnswer(
  symbols: readonly Complex[],
  real: number,
  imaginary: number,
): number {
  let best = 0;
  for (let answer = 1; answer < symbols.length; answer++) {
    if (along(symbols[answer], real, imaginary) > along(symbols[best], real, imaginary))
      best = answer;
  }
  return best;
}
