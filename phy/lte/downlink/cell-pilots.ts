// Cell-specific reference signals (TS 36.211 6.10.1).
import { type Complex, complex } from "../../mathematics/complex.js";
import { chunks, tabulate } from "../../mathematics/lists.js";
import type { Workspace } from "../../memory/workspace.js";
import { goldSequence } from "../../modulation/gold-sequence.js";
import {
  elementsOfPilots,
  type PilotPattern,
  Pilots,
  type PilotSymbol,
} from "../../ofdm/pilots.js";
import { SUBFRAMES_PER_FRAME } from "../frame/numerology.js";
import { type DownlinkCarrier, PILOT_SPACING } from "./downlink-carrier.js";

/** The sequence is cut from the middle of one made for this many resource blocks. */
const WIDEST_CARRIER_BLOCKS = 110;

/**
 * By subframe, the pilots' shift. A hopping cell takes each from eight bits of its Gold sequence,
 * or from a list, which repeats within the frame.
 */
export function pilotShifts(cellId: number, hopping: boolean | readonly number[]): number[] {
  if (typeof hopping !== "boolean")
    return tabulate(SUBFRAMES_PER_FRAME, (subframe) => hopping[subframe % hopping.length]);
  const bits = goldSequence(cellId, 8 * SUBFRAMES_PER_FRAME);
  return chunks([...bits], 8).map(
    (byte) => (hopping ? parseInt(byte.join(""), 2) : cellId) % PILOT_SPACING,
  );
}

/** Where a port's pilots lie, in order of time (6.10.1.2). */
export function pilotSymbols(carrier: DownlinkCarrier, port: number): PilotSymbol[] {
  const { symbolsPerSlot, pilots, resourceBlocks } = carrier;
  return [0, 1].flatMap((slot) => {
    const places =
      port < 2
        ? [
            { symbol: 0, offset: 3 * port },
            { symbol: symbolsPerSlot - 3, offset: 3 * (1 - port) },
          ]
        : [{ symbol: 1, offset: 3 * (port - 2 + slot) }];
    return places.map(({ symbol, offset }) => ({
      symbol: slot * symbolsPerSlot + symbol,
      subcarriers: tabulate(
        2 * resourceBlocks,
        (pilot) => PILOT_SPACING * pilot + ((offset + pilots.shift) % PILOT_SPACING),
      ),
    }));
  });
}

/** The grid elements of a port's pilots, by symbol and then by subcarrier. */
export function pilotElements(carrier: DownlinkCarrier, port: number): number[] {
  return elementsOfPilots(carrier.numerology, pilotSymbols(carrier, port));
}

/** Their values in a subframe, of unit power (6.10.1.1). */
function pilotValues(carrier: DownlinkCarrier, port: number, subframe: number): Complex[] {
  const { symbolsPerSlot, cellId, resourceBlocks } = carrier;
  const skipped = WIDEST_CARRIER_BLOCKS - resourceBlocks;
  return pilotSymbols(carrier, port).flatMap(({ symbol, subcarriers }) => {
    const slot = 2 * subframe + Math.floor(symbol / symbolsPerSlot);
    const initialState =
      2 ** 10 * (7 * (slot + 1) + (symbol % symbolsPerSlot) + 1) * (2 * cellId + 1) +
      2 * cellId +
      (carrier.cyclicPrefix === "normal" ? 1 : 0);
    const bits = goldSequence(initialState, 4 * WIDEST_CARRIER_BLOCKS);
    const level = (bit: number): number => (1 - 2 * bits[bit]) * Math.SQRT1_2;
    return subcarriers.map((_, pilot) =>
      complex(level(2 * (skipped + pilot)), level(2 * (skipped + pilot) + 1)),
    );
  });
}

/** The elements that carry a pilot on one port, and are empty on the rest. */
export function reservedElements(carrier: DownlinkCarrier): Set<number> {
  return new Set(tabulate(carrier.ports, (port) => pilotElements(carrier, port)).flat());
}

export function pilotPatternOf(carrier: DownlinkCarrier): PilotPattern {
  return tabulate(carrier.ports, (port) => pilotSymbols(carrier, port));
}

/** The CRS of all ports. A subframe's number selects their sequence. */
export function createCellPilots(workspace: Workspace, carrier: DownlinkCarrier): Pilots {
  return new Pilots(workspace, {
    numerology: carrier.numerology,
    pattern: pilotPatternOf(carrier),
    power: carrier.pilots.power,
    sequences: tabulate(SUBFRAMES_PER_FRAME, (subframe) =>
      tabulate(carrier.ports, (port) => pilotValues(carrier, port, subframe)),
    ),
  });
}
