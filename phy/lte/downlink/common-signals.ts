import { tabulate } from "../../mathematics/lists.js";
import type { DownlinkCarrier } from "./downlink-carrier.js";

/** The subframes without synchronisation signals or broadcast channel. */
export const ORDINARY_SUBFRAMES: readonly number[] = [1, 2, 3, 4, 6, 7, 8, 9];

/**
 * Cycles through the ordinary subframes. The number sets scrambling and pilots, and not the time of
 * sending.
 */
export function ordinarySubframe(count: number): number {
  return ORDINARY_SUBFRAMES[count % ORDINARY_SUBFRAMES.length];
}

export function hasCommonSignals(subframe: number): boolean {
  return !ORDINARY_SUBFRAMES.includes(subframe);
}

export const CENTRAL_SUBCARRIERS = 72;
const BROADCAST_SYMBOLS = 4;

/** Whether FDD keeps an element for synchronisation or broadcast (TS 36.211 6.11, 6.6.4). */
export function isCommonSignal(
  carrier: DownlinkCarrier,
  subframe: number,
  symbol: number,
  subcarrier: number,
): boolean {
  if (Math.abs(carrier.numerology.frequencies[subcarrier]) > CENTRAL_SUBCARRIERS / 2) return false;
  const fromSecondSlot = symbol - carrier.symbolsPerSlot;
  if (fromSecondSlot < 0) return fromSecondSlot >= -2 && subframe % 5 === 0;
  return fromSecondSlot < BROADCAST_SYMBOLS && subframe === 0;
}

/** All those elements, with any pilots among them, by symbol and then by subcarrier. */
export function commonElements(carrier: DownlinkCarrier, subframe: number): number[] {
  const { numerology } = carrier;
  return tabulate(numerology.symbols, (symbol) =>
    tabulate(numerology.subcarriers, (subcarrier) => subcarrier)
      .filter((subcarrier) => isCommonSignal(carrier, subframe, symbol, subcarrier))
      .map((subcarrier) => numerology.element(symbol, subcarrier)),
  ).flat();
}
