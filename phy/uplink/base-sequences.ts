// Sequences of one resource block whose cyclic shifts are orthogonal.
import { SUBCARRIERS_PER_BLOCK } from "../carrier.js";
import { type Complex, phasor, times } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/sequences.js";
import { BASE_SEQUENCE_PHASES } from "../tables/base-sequence-phases.js";

export const CYCLIC_SHIFTS = SUBCARRIERS_PER_BLOCK;
/** Those without a factor in common with 12. */
export const ZADOFF_CHU_ROOTS = [1, 5, 7, 11] as const;

export function zadoffChu(root: number): Complex[] {
  return tabulate(CYCLIC_SHIFTS, (index) => phasor((-root * index ** 2) / (2 * CYCLIC_SHIFTS)));
}

/** A cell's sequence without group hopping (TS 36.211 5.5.1.2, 5.5.1.3). */
export function lteBaseSequence(cellId: number): Complex[] {
  return BASE_SEQUENCE_PHASES[cellId % BASE_SEQUENCE_PHASES.length].map((phase) =>
    phasor(phase / 8),
  );
}

/** A shift moves the signal earlier in time, by a twelfth of a symbol each (5.5.1). */
export function shiftedSequence(sequence: readonly Complex[], shift: number): Complex[] {
  return sequence.map((value, index) => times(value, phasor((shift * index) / CYCLIC_SHIFTS)));
}
