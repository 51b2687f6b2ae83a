// Rows of spreading codes, with chips of magnitude 1.
import { type Complex, complex, phasor } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/lists.js";

/** In Hadamard order: for length 4, ++++, +−+−, ++−−, +−−+. The length is a power of two. */
export function walshRow(length: number, row: number): Complex[] {
  return tabulate(length, (chip) => {
    let sign = 1;
    for (let shared = row & chip; shared > 0; shared &= shared - 1) sign = -sign;
    return complex(sign);
  });
}

export function dftRow(length: number, row: number): Complex[] {
  return tabulate(length, (chip) => phasor(((row * chip) % length) / length));
}
