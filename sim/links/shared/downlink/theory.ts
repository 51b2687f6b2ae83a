// What the closed forms of the downlinks share.
import type { Propagation } from "../../../../channels/propagation.js";
import type { Use } from "../../../../channels/theory/diversity.js";
import type { DownlinkCarrier } from "../../../../phy/lte/downlink/downlink-carrier.js";
import { dataPowers } from "../../../../phy/lte/downlink/power-budget.js";
import { portsAt, type SymbolLayout } from "../../../../phy/mimo/transmit-diversity.js";
import { leftOutOfRadio, those } from "../radio/theory.js";
import type { DownlinkSettings } from "./schema.js";

/**
 * By place of a layout, what the ports send of a 0 dB symbol. With transmit diversity two of them
 * have half its power each, and a pilot boost may have weakened it.
 */
export function usesByPlace(carrier: DownlinkCarrier, layout: SymbolLayout): Use[][] {
  const { ports, numerology } = carrier;
  const powers = dataPowers(carrier);
  return layout.elements.map((element, place) => {
    const senders = ports === 1 ? [0] : portsAt(ports, layout, place);
    const power = powers[numerology.symbolOf(element)] / senders.length;
    return senders.map((port) => ({ element, port, power }));
  });
}

/** Whether a pilot boost weakens some of the uses more than others, unknown to the receiver. */
export function hasUnknownPowers({ pilots }: DownlinkSettings, uses: readonly Use[]): boolean {
  return (
    pilots.balance === "scale" &&
    pilots.ratioKnown !== true &&
    uses.some(({ power }) => power !== uses[0].power)
  );
}

export const UNKNOWN_POWERS = "that the receiver does not know the data's power";

/** `snr` is the highest that an element is received with. */
export function leftOutOfDownlink(
  settings: DownlinkSettings,
  { propagation, carrier }: { propagation: Propagation; carrier: DownlinkCarrier },
  snr: number,
): string[] {
  return [
    ...leftOutOfRadio(settings, propagation, carrier.numerology, snr),
    ...those({ "the neighbouring cells": settings.interferers.length > 0 }),
  ];
}
