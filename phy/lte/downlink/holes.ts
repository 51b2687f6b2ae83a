// Where a downlink's holes lie, and which elements pilots and holes leave open.
import { holeOffsets } from "../../mapping/hole-patterns.js";
import { tabulate } from "../../mathematics/lists.js";
import { SUBCARRIERS_PER_BLOCK } from "../frame/numerology.js";
import { pilotSymbols, reservedElements } from "./cell-pilots.js";
import { DownlinkCarrier, PILOT_SPACING } from "./downlink-carrier.js";

/** LTE's control region leaves room for a second port's pilots in any case (TS 36.211 6.2.4). */
export const CONTROL_HOLES = 2;

/** The holes that an RB of the control region has at any boost. */
export function freeControlHoles({ ports, pilots }: DownlinkCarrier): number {
  return ports === 1 && pilots.controlHoles === false ? 0 : CONTROL_HOLES;
}

/** All ports share the holes, which are placed from port 0's or port 2's pilots and spare any pilot. */
export function holeElements(carrier: DownlinkCarrier): Set<number> {
  const reserved = reservedElements(carrier);
  return new Set(placedHoles(carrier).filter((element) => !reserved.has(element)));
}

function placedHoles(carrier: DownlinkCarrier): number[] {
  const { ports, controlSymbols, pilots } = carrier;
  return (ports === 4 ? [0, 2] : [0])
    .flatMap((port) => pilotSymbols(carrier, port))
    .flatMap(({ symbol, subcarriers: [lowest] }) => {
      const isControl = symbol < controlSymbols;
      const pattern = isControl ? "second-port" : pilots.pattern;
      // The free holes are a second port's pilot places, so they move with the shift in any case.
      const free = isControl ? freeControlHoles(carrier) : 0;
      const unshifted = (lowest - pilots.shift + PILOT_SPACING) % PILOT_SPACING;
      const origin = pilots.holesFollow === false ? unshifted : lowest;
      return pilots.holes.flatMap((count, block) => {
        const start = carrier.numerology.element(symbol, block * SUBCARRIERS_PER_BLOCK);
        return holeOffsets(pattern, Math.max(count, free)).map(
          (offset, hole) =>
            start + (((hole < free ? lowest : origin) + offset) % SUBCARRIERS_PER_BLOCK),
        );
      });
    });
}

/** Pilots and holes: the elements that no channel can use. */
export function blockedElements(carrier: DownlinkCarrier): Set<number> {
  return new Set([...reservedElements(carrier), ...holeElements(carrier)]);
}

/** By symbol, the elements that can carry a channel. */
export function openElements(carrier: DownlinkCarrier): number[][] {
  const blocked = blockedElements(carrier);
  return tabulate(carrier.numerology.symbols, (symbol) => {
    const row = tabulate(carrier.numerology.subcarriers, (subcarrier) =>
      carrier.numerology.element(symbol, subcarrier),
    );
    return usableElements(
      carrier,
      row.filter((element) => !blocked.has(element)),
    );
  });
}

/** The same carrier, with only the holes that its control region has in any case. */
export function withoutHoles(carrier: DownlinkCarrier): DownlinkCarrier {
  const { resourceBlocks, cellId, controlSymbols, cyclicPrefix, ports } = carrier;
  const pilots = { ...carrier.pilots, holes: tabulate(resourceBlocks, () => 0) };
  return new DownlinkCarrier({
    resourceBlocks,
    cellId,
    controlSymbols,
    cyclicPrefix,
    ports,
    pilots,
  });
}

/** The two elements of a transmit diversity pair must lie in one symbol of one RB, to see one channel. An element left over stays empty. */
export function usableElements(carrier: DownlinkCarrier, elements: readonly number[]): number[] {
  if (carrier.ports === 1) return [...elements];
  const rowOf = (place: number): number => Math.floor(elements[place] / SUBCARRIERS_PER_BLOCK);
  const paired: number[] = [];
  for (let place = 0; place + 1 < elements.length; place++) {
    if (rowOf(place) === rowOf(place + 1)) paired.push(elements[place], elements[++place]);
  }
  return paired;
}
