// What a user leaves in the correlator's bins, from its codes alone. It is all set-up work.
import { CYCLIC_SHIFTS } from "../../mapping/code-mapping.js";
import {
  type Complex,
  complex,
  conjugate,
  phasor,
  scaled,
  squaredMagnitude,
  sumOf,
  times,
} from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { mean, sum } from "../../mathematics/sums.js";
import { SUBCARRIER_SPACING_HZ } from "../frame/numerology.js";
import type { CodeSpace } from "./code-space.js";
import { type Part, PARTS, type SlotCodes } from "./pucch-layout.js";
import type { PucchFormat } from "./pucch-signal.js";

/** All that a practical receiver is told. The covers must be orthogonal. */
export interface SignalledPucch {
  readonly space: Pick<CodeSpace, "carrier" | "layout" | "places" | "bins" | "bin">;
  /** By user that has been given a resource, and by slot. */
  readonly users: readonly (readonly SlotCodes[])[];
  readonly format: PucchFormat;
  readonly falseAlarm: number | undefined;
}

type Space = SignalledPucch["space"];

export interface Entry {
  readonly bin: number;
  readonly value: Complex;
}

/** By slot: amplitudes for the ACK/NACK symbol 1. Another symbol multiplies those of the data. */
export type Response = readonly Readonly<Record<Part, readonly Entry[]>>[];

/** The two directions in which a channel changes, each in the unit of its offset: µs and Hz. */
export const AXES = ["delay", "frequency"] as const;
export type Axis = (typeof AXES)[number];

const ROUNDING = 1e-9;

/** What a gain on each subcarrier moves to the bin so many shifts later. Subcarriers count from the RB's centre. */
export function acrossShifts(delayShifts: number, gainAt: (hertz: number) => Complex): Complex {
  return sumOf(CYCLIC_SHIFTS, (subcarrier) =>
    times(
      gainAt((subcarrier - (CYCLIC_SHIFTS - 1) / 2) * SUBCARRIER_SPACING_HZ),
      phasor((delayShifts * subcarrier) / CYCLIC_SHIFTS, 1 / CYCLIC_SHIFTS),
    ),
  );
}

/** What a gain on each symbol moves from one cover to another. Time counts from the slot's centre. */
export function acrossCovers(
  { carrier, layout }: Space,
  part: Part,
  from: number,
  to: number,
  gainAt: (seconds: number) => Complex,
): Complex {
  const { symbols, covers } = layout[part];
  const seconds = tabulate(carrier.symbolsPerSlot, (symbol) =>
    carrier.numerology.symbolCentreSeconds(symbol),
  );
  return sumOf(symbols.length, (chip) =>
    times(
      gainAt(seconds[symbols[chip]] - mean(seconds)),
      scaled(times(covers[from][chip], conjugate(covers[to][chip])), 1 / symbols.length),
    ),
  );
}

interface Move {
  readonly delayShifts: number;
  readonly row: number;
  readonly gain: Complex;
}

function responseOf(
  space: Space,
  codesBySlot: readonly SlotCodes[],
  movesOf: (part: Part, row: number) => Move[],
): Response {
  return codesBySlot.map((codes, slot) => {
    const [data, pilot] = PARTS.map((part) => {
      const share = space.layout[part].symbols.length / space.carrier.symbolsPerSlot;
      const own = scaled(part === "data" ? codes.dataPhase : complex(1), Math.sqrt(share));
      return movesOf(part, codes[part].row)
        .filter(({ gain }) => Math.sqrt(squaredMagnitude(gain)) > ROUNDING)
        .map(({ delayShifts, row, gain }) => ({
          bin: space.bin(slot, codes, part, delayShifts, row),
          value: times(own, gain),
        }));
    });
    return { data, pilot };
  });
}

/** Of one still path. Its energy is 1 in each slot. */
export function pathResponse(space: Space, codes: readonly SlotCodes[], delayUs = 0): Response {
  return responseOf(space, codes, (_, row) =>
    tabulate(CYCLIC_SHIFTS, (delayShifts) => ({
      delayShifts,
      row,
      gain: acrossShifts(delayShifts, (hertz) => phasor(-hertz * delayUs * 1e-6)),
    })),
  );
}

/** How the response of a path on time changes with an offset of 1 µs or 1 Hz: the channel's slope. */
export function slopeResponse(space: Space, codes: readonly SlotCodes[], axis: Axis): Response {
  return responseOf(space, codes, (part, row) =>
    axis === "delay"
      ? tabulate(CYCLIC_SHIFTS, (delayShifts) => ({
          delayShifts,
          row,
          gain: acrossShifts(delayShifts, (hertz) => complex(0, -2e-6 * Math.PI * hertz)),
        }))
      : space.layout[part].covers.map((_, to) => ({
          delayShifts: 0,
          row: to,
          gain: acrossCovers(space, part, row, to, (seconds) => complex(0, 2 * Math.PI * seconds)),
        })),
  );
}

export function entriesOf(response: Response): Entry[] {
  return response.flatMap(({ data, pilot }) => [...data, ...pilot]);
}

/** By bin: the part that a user has there, if one has. */
export function takenBins({ space, users }: SignalledPucch): (Part | undefined)[] {
  const taken = tabulate<Part | undefined>(space.bins, () => undefined);
  for (const codesBySlot of users)
    codesBySlot.forEach((codes, slot) => {
      for (const part of PARTS) taken[space.bin(slot, codes, part, 0)] = part;
    });
  return taken;
}

/** The energy that a response leaves in a filter, as a mean over the slots. */
export interface Coupling {
  readonly energy: number;
  /** Pilots and data add up or cancel: Re(swing · the sender's symbol · the filter's symbol*) is added. */
  readonly swing: Complex;
}

export function couplingOf(filter: Response, sent: Response): Coupling {
  const bySlot = filter.map((taps, slot) =>
    PARTS.map((part) =>
      sumOf(taps[part].length, (tap) => {
        const { bin, value } = taps[part][tap];
        const entry = sent[slot][part].find((other) => other.bin === bin);
        return entry ? times(entry.value, conjugate(value)) : complex(0);
      }),
    ),
  );
  return {
    energy: mean(bySlot.map((parts) => sum(parts.map(squaredMagnitude)))),
    swing: sumOf(bySlot.length, (slot) =>
      scaled(times(bySlot[slot][0], conjugate(bySlot[slot][1])), 2 / bySlot.length),
    ),
  };
}
