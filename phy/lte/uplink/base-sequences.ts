// Sequences whose cyclic shifts are orthogonal.
import { CYCLIC_SHIFTS } from "../../mapping/code-mapping.js";
import { type Complex, phasor, times } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { goldBytes } from "../../modulation/gold-sequence.js";
import { SUBCARRIERS_PER_BLOCK } from "../frame/numerology.js";
import { BASE_SEQUENCE_PHASES, DOUBLE_SEQUENCE_PHASES } from "../tables/base-sequence-phases.js";

/** Those without a factor in common with 12. */
export const ZADOFF_CHU_ROOTS = [1, 5, 7, 11] as const;

export function zadoffChu(root: number): Complex[] {
  return tabulate(CYCLIC_SHIFTS, (index) => phasor((-root * index ** 2) / (2 * CYCLIC_SHIFTS)));
}

export const SEQUENCE_GROUPS = BASE_SEQUENCE_PHASES.length;

function largestPrimeBelow(limit: number): number {
  const candidate = limit - 1;
  const divisors = tabulate(Math.floor(Math.sqrt(candidate)) - 1, (index) => index + 2);
  return divisors.some((divisor) => candidate % divisor === 0)
    ? largestPrimeBelow(candidate)
    : candidate;
}

/** f_gh(n_s) of TS 36.211 5.5.1.3, for a slot of the frame. */
export function groupHop(cellId: number, slot: number): number {
  return goldBytes(Math.floor(cellId / SEQUENCE_GROUPS), slot + 1)[slot] % SEQUENCE_GROUPS;
}

/** A cell's sequence without sequence hopping, `hop` groups on from its own (5.5.1.1 to 5.5.1.3). */
export function lteBaseSequence(cellId: number, resourceBlocks = 1, hop = 0): Complex[] {
  const group = (cellId + hop) % SEQUENCE_GROUPS;
  const table = [BASE_SEQUENCE_PHASES, DOUBLE_SEQUENCE_PHASES].at(resourceBlocks - 1);
  if (table) return table[group].map((phase) => phasor(phase / 8));
  const length = resourceBlocks * SUBCARRIERS_PER_BLOCK;
  const prime = largestPrimeBelow(length);
  const root = Math.floor((prime * (group + 1)) / 31 + 0.5);
  return tabulate(length, (index) => {
    const place = index % prime;
    return phasor(-(((root * place * (place + 1)) / 2) % prime) / prime);
  });
}

/** A shift moves the signal earlier in time, by a twelfth of a symbol each (5.5.1). */
export function shiftedSequence(sequence: readonly Complex[], shift: number): Complex[] {
  return sequence.map((value, index) => times(value, phasor((shift * index) / CYCLIC_SHIFTS)));
}
