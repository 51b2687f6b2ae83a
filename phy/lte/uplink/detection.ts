// What the real and the ideal ACK/NACK detector share.
import type { Complex } from "../../mathematics/complex.js";
import { raised } from "../../mathematics/powers.js";
import type { WindowConfig } from "./delay-windows.js";
import { ACK_NACK_SYMBOLS } from "./pucch-signal.js";

/** The decision that nothing was sent. Any other is the value of the ACK/NACK bits. */
export const DTX = -1;
export const NACK = 0;
export const ACK = 1;

export interface AckNackDetectorConfig extends WindowConfig {
  /** The DTX→ACK rate of a bit that the threshold is set for. Without one, the decision is never DTX. */
  readonly falseAlarm: number | undefined;
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
}

/** It is created on a matrix of antennas × bins, and reads it anew after each `listen`. */
export interface AckNackDetector {
  listen(point: number): void;
  decide(user: number): number;
}

/**
 * How often noise may lift one ACK/NACK symbol over the threshold. Half of all false bits are ACKs.
 * Each symbol gets its share as if they were independent: nearly so for one bit, and cautious for
 * two.
 */
export function falseSymbolRate({
  falseAlarm,
  format,
}: Pick<AckNackDetectorConfig, "falseAlarm" | "format">): number | undefined {
  if (falseAlarm === undefined) return undefined;
  return 1 - raised(1 - 2 * falseAlarm, 1 / ACK_NACK_SYMBOLS[format].length);
}

/** How far a value reaches in a symbol's direction. */
export function along(symbol: Complex, real: number, imaginary: number): number {
  return symbol.real * real + symbol.imaginary * imaginary;
}

export function nearestAckNack(
  symbols: readonly Complex[],
  real: number,
  imaginary: number,
): number {
  let best = 0;
  for (let ackNack = 1; ackNack < symbols.length; ackNack++) {
    if (along(symbols[ackNack], real, imaginary) > along(symbols[best], real, imaginary))
      best = ackNack;
  }
  return best;
}
