// The primary and secondary synchronisation signals (TS 36.211 6.11).
import { type Complex, complex, phasor } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { sum } from "../../mathematics/sums.js";

export const SYNCHRONISATION_SUBCARRIERS = 62;
/** Table 6.11.1.1-1, by the cell's identity within its group. */
const ROOTS = [25, 29, 34];
const ZADOFF_CHU_LENGTH = 63;
const M_SEQUENCE_LENGTH = 31;

/** A Zadoff–Chu sequence without its middle value, which would fall on DC (6.11.1.1). */
export function primarySequence(cellId: number): Complex[] {
  const root = ROOTS[cellId % ROOTS.length];
  return tabulate(SYNCHRONISATION_SUBCARRIERS, (place) => {
    const index = place < SYNCHRONISATION_SUBCARRIERS / 2 ? place : place + 1;
    return phasor((-root * index * (index + 1)) / (2 * ZADOFF_CHU_LENGTH));
  });
}

/** ±1 by index, cyclically, where x(i + 5) is the sum of x(i + tap). */
function mSequence(taps: readonly number[]): (index: number) => number {
  const bits = [0, 0, 0, 0, 1];
  for (let first = 0; bits.length < M_SEQUENCE_LENGTH; first++)
    bits.push(sum(taps.map((tap) => bits[first + tap])) % 2);
  return (index) => 1 - 2 * bits[index % M_SEQUENCE_LENGTH];
}

/** m₀ and m₁ of Table 6.11.2.1-1. */
function shiftsOf(group: number): [number, number] {
  const triangle = (rows: number): number => (rows * (rows + 1)) / 2;
  const row = Math.floor((group + triangle(Math.floor(group / 30))) / 30);
  const index = group + triangle(row);
  const first = index % M_SEQUENCE_LENGTH;
  return [first, (first + Math.floor(index / M_SEQUENCE_LENGTH) + 1) % M_SEQUENCE_LENGTH];
}

/** Two m-sequences in turn. Subframe 5 swaps their shifts, which tells the frame's halves apart (6.11.2.1). */
export function secondarySequence(cellId: number, subframe: number): Complex[] {
  const identity = cellId % ROOTS.length;
  const shifts = shiftsOf(Math.floor(cellId / ROOTS.length));
  const [even, odd] = subframe === 0 ? shifts : shifts.toReversed();
  const base = mSequence([0, 2]);
  const byIdentity = mSequence([0, 3]);
  const byShift = mSequence([0, 1, 2, 4]);
  return tabulate(M_SEQUENCE_LENGTH, (index) => [
    complex(base(index + even) * byIdentity(index + identity)),
    complex(base(index + odd) * byIdentity(index + identity + 3) * byShift(index + (even % 8))),
  ]).flat();
}
