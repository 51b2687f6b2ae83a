import { tabulate } from "../mathematics/lists.js";
import type { Bits, Integers, Workspace } from "../memory/workspace.js";

export interface CrcPolynomial {
  readonly parityBits: number;
  /** The coefficients below the leading one, highest power in the highest bit. */
  readonly coefficients: number;
}

/** TS 36.212 5.1.1. */
export const CRC_POLYNOMIALS = {
  "24A": { parityBits: 24, coefficients: 0x864cfb },
  "24B": { parityBits: 24, coefficients: 0x800063 },
  "16": { parityBits: 16, coefficients: 0x1021 },
  "8": { parityBits: 8, coefficients: 0x9b },
} as const satisfies Record<string, CrcPolynomial>;

/** Multiplies by D, modulo the polynomial, a register that is left-aligned in 32 bits. */
function shiftRegister(register: number, { parityBits, coefficients }: CrcPolynomial): number {
  return (register << 1) ^ (register < 0 ? coefficients << (32 - parityBits) : 0);
}

/** What each bit of a block adds to its syndrome. The block passes if they XOR to zero. */
export function syndromeTerms(polynomial: CrcPolynomial, blockBits: number): Int32Array {
  const terms = new Int32Array(blockBits);
  const alignment = 32 - polynomial.parityBits;
  for (let bit = blockBits - 1, register = 1 << alignment; bit >= 0; bit--) {
    terms[bit] = register >>> alignment;
    register = shiftRegister(register, polynomial);
  }
  return terms;
}

export class Crc {
  private readonly byteSteps: Integers;

  constructor(
    private readonly workspace: Workspace,
    private readonly polynomial: CrcPolynomial,
  ) {
    this.byteSteps = workspace.integersFrom(
      tabulate(256, (byte) => {
        let register = byte << 24;
        for (let bit = 0; bit < 8; bit++) register = shiftRegister(register, polynomial);
        return register;
      }),
    );
  }

  /** Overwrites the end of a block with the parity of the rest. */
  attach(block: Bits): void {
    const dataBits = block.length - this.polynomial.parityBits;
    let register = this.remainder(block, dataBits);
    for (let bit = dataBits; bit < block.length; bit++, register <<= 1)
      block[bit] = register >>> 31;
  }

  /** What `attach` would write, as a number with the first bit highest. */
  parityOf(block: Bits): number {
    const { parityBits } = this.polynomial;
    return this.remainder(block, block.length - parityBits) >>> (32 - parityBits);
  }

  passes(block: Bits): boolean {
    return this.remainder(block, block.length) === 0;
  }

  private remainder(block: Bits, count: number): number {
    return this.workspace.kernels.crcRemainder(block.byteOffset, count, this.byteSteps.byteOffset);
  }
}
