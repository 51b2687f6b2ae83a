// How uplink ACK/NACK resources share a resource block: what transmitter and receiver agree on.
import type { Code } from "../../mapping/code-mapping.js";
import { type Complex, complex } from "../../mathematics/complex.js";
import { chunks, tabulate } from "../../mathematics/lists.js";
import { sum } from "../../mathematics/sums.js";
import { goldSequence } from "../../modulation/gold-sequence.js";
import { dftRow, walshRow } from "../../modulation/spreading-codes.js";
import type { Carrier } from "../frame/carrier.js";

export const PARTS = ["data", "pilot"] as const;
export type Part = (typeof PARTS)[number];

/** A resource in one slot. */
export interface SlotCodes extends Readonly<Record<Part, Code>> {
  /** Numbered on the whole carrier. */
  readonly block: number;
  /** A fixed factor on the data. */
  readonly dataPhase: Complex;
}

/** The symbols of a slot that a part has, and the rows that can cover them. */
export interface Spreading {
  readonly symbols: readonly number[];
  readonly covers: readonly (readonly Complex[])[];
}

export interface PucchLayout extends Readonly<Record<Part, Spreading>> {
  readonly resourcesPerBlock: number;
  readonly resources: number;
  /** By slot. */
  codesOf(resource: number): SlotCodes[];
  /** What all resources shift and cover, by symbol of a subframe. */
  baseSequences(subframe: number): Complex[][];
}

/** Blocks are taken inward from the edges, and change edge between the slots (TS 36.211 5.4.3). */
export function hoppingBlock({ resourceBlocks }: Carrier, number: number, slot: number): number {
  const depth = Math.floor(number / 2);
  return (number + slot) % 2 === 0 ? depth : resourceBlocks - 1 - depth;
}

export interface CoverConfig {
  readonly cover: "orthogonal" | "pn";
  /** The data symbols of a slot. */
  readonly coverLength: number;
}

/** Data at both ends of the slot, and pilots under DFT rows in its middle. */
export function slotSpreading(
  { symbolsPerSlot }: Carrier,
  { cover, coverLength }: CoverConfig,
): Record<Part, Spreading> {
  const pilotCount = symbolsPerSlot - coverLength;
  const pilots = tabulate(pilotCount, (pilot) => Math.ceil(coverLength / 2) + pilot);
  const orthogonalRow = coverLength === 4 ? walshRow : dftRow;
  return {
    data: {
      symbols: tabulate(symbolsPerSlot, (symbol) => symbol).filter(
        (symbol) => !pilots.includes(symbol),
      ),
      covers:
        cover === "pn"
          ? pseudoNoiseRows(coverLength)
          : tabulate(coverLength, (row) => orthogonalRow(coverLength, row)),
    },
    pilot: { symbols: pilots, covers: tabulate(pilotCount, (row) => dftRow(pilotCount, row)) },
  };
}

const LARGEST_PN_CORRELATION = 0.6;
const PN_CANDIDATES = 256;

/** Consecutive pieces of a Gold sequence. A piece too like an earlier one is passed over. */
function pseudoNoiseRows(length: number): Complex[][] {
  const signs = Array.from(goldSequence(1, PN_CANDIDATES * length), (bit) => 1 - 2 * bit);
  const rows: number[][] = [];
  for (const piece of chunks(signs, length)) {
    const correlations = rows.map(
      (row) => sum(row.map((sign, chip) => sign * piece[chip])) / length,
    );
    if (correlations.every((value) => Math.abs(value) <= LARGEST_PN_CORRELATION)) rows.push(piece);
  }
  return rows.slice(0, length).map((row) => row.map((sign) => complex(sign)));
}
