import { complex } from "../mathematics/complex.js";
import { checkSize } from "../mathematics/sizes.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Bits, Floats, Workspace } from "../memory/workspace.js";
import type { CombinedSymbols } from "./combined-symbols.js";

export const BITS_PER_SYMBOL = {
  BPSK: 1,
  QPSK: 2,
  "16QAM": 4,
  "64QAM": 6,
  "256QAM": 8,
  "1024QAM": 10,
} as const;
export type Modulation = keyof typeof BITS_PER_SYMBOL;

/** On each axis the points are odd multiples of this, which makes their mean power 1. */
export function unitAmplitude(bitsPerSymbol: number): number {
  return bitsPerSymbol === 1 ? Math.SQRT1_2 : Math.sqrt(1.5 / (2 ** bitsPerSymbol - 1));
}

/** The odd level that one axis's bits select: a sign, then Gray-coded halvings of the range. */
export function axisLevel([sign, ...rest]: readonly number[]): number {
  const magnitude = rest.length === 0 ? 1 : 2 ** rest.length - axisLevel(rest);
  return sign === 0 ? magnitude : -magnitude;
}

/** Bits to symbols (TS 36.211 7.1, TS 38.211 5.1). */
export class Modulator {
  private readonly bitsPerSymbol: number;
  private readonly constellation: ComplexMatrix;

  constructor(
    private readonly workspace: Workspace,
    modulation: Modulation,
  ) {
    const bitsPerSymbol = BITS_PER_SYMBOL[modulation];
    const unit = unitAmplitude(bitsPerSymbol);
    this.bitsPerSymbol = bitsPerSymbol;
    this.constellation = ComplexMatrix.from(workspace, 1, 2 ** bitsPerSymbol, (_, point) => {
      const bits = Array.from(point.toString(2).padStart(bitsPerSymbol, "0"), Number);
      const inPhase = bits.filter((_bit, index) => index % 2 === 0);
      const quadrature =
        bitsPerSymbol === 1 ? inPhase : bits.filter((_bit, index) => index % 2 === 1);
      return complex(unit * axisLevel(inPhase), unit * axisLevel(quadrature));
    });
  }

  /** Fills a row of symbols. */
  modulate(bits: Bits, symbols: ComplexMatrix): void {
    const { kernels } = this.workspace;
    checkSize(bits.length >= symbols.columns * this.bitsPerSymbol, "too few bits for the symbols");
    kernels.modulate(
      symbols.handle,
      bits.byteOffset,
      this.bitsPerSymbol,
      this.constellation.handle,
    );
  }
}

/** Exact max-log demapping. */
export class SoftDemodulator {
  private readonly bitsPerSymbol: number;
  private readonly unit: number;

  constructor(
    private readonly workspace: Workspace,
    modulation: Modulation,
  ) {
    this.bitsPerSymbol = BITS_PER_SYMBOL[modulation];
    this.unit = unitAmplitude(this.bitsPerSymbol);
  }

  /** The soft bits are ln P(0)/P(1). */
  demodulate({ matched, gains }: CombinedSymbols, softBits: Floats): void {
    checkSize(
      softBits.length >= matched.columns * this.bitsPerSymbol,
      "too little room for the soft bits",
    );
    this.workspace.kernels.demodulate(
      softBits.byteOffset,
      matched.handle,
      gains.byteOffset,
      this.bitsPerSymbol,
      this.unit,
    );
  }
}
