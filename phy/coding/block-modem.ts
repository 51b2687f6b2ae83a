import { tabulate } from "../mathematics/lists.js";
import { checkSize } from "../mathematics/sizes.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Bits, Floats, Workspace } from "../memory/workspace.js";
import type { CombinedSymbols } from "../modulation/combined-symbols.js";
import { BITS_PER_SYMBOL, type Modulation, Modulator, SoftDemodulator } from "../modulation/qam.js";
import type { Codec } from "./codec.js";

interface Mappers {
  readonly modulator: Modulator;
  readonly demodulator: SoftDemodulator;
}

/** A modulation's mapper and demapper. All blocks of a workspace share their tables. */
export function mappersOf(workspace: Workspace, modulation: Modulation): Mappers {
  return workspace.shared(modulation, () => ({
    modulator: new Modulator(workspace, modulation),
    demodulator: new SoftDemodulator(workspace, modulation),
  }));
}

/** From a block's payload to its symbols and back: coding, scrambling and modulation. */
export class BlockModem<Code extends Codec = Codec> {
  /** The codec's input, to be filled before `encode`. */
  payload: Bits;
  private readonly payloadRoom: Bits;
  private mappers: Mappers;
  private readonly symbols: ComplexMatrix;
  /** By transmission, the coded bits after scrambling. */
  private readonly sentBits: readonly Bits[];
  /** The latest transmission's soft bits, before descrambling. */
  private readonly softBits: Floats;

  /** It keeps the bits of so many `transmissions`, to count their errors before decoding. */
  constructor(
    private readonly workspace: Workspace,
    readonly codec: Code,
    private modulation: Modulation,
    transmissions = 1,
  ) {
    this.payload = this.payloadRoom = workspace.bits(codec.inputBits);
    this.mappers = mappersOf(workspace, modulation);
    this.symbols = ComplexMatrix.zeros(workspace, 1, this.symbolCount());
    this.sentBits = tabulate(transmissions, () => workspace.bits(codec.codedBits));
    this.softBits = workspace.floats(codec.codedBits);
  }

  /**
   * Call it after the codec has changed its block size. Neither bits nor symbols may exceed the
   * first block's.
   */
  refit(modulation: Modulation): void {
    this.payload = this.payloadRoom.subarray(0, this.codec.inputBits);
    this.mappers = mappersOf(this.workspace, modulation);
    this.modulation = modulation;
  }

  encode(): void {
    this.codec.encode(this.payload);
  }

  /** Rate-matches, scrambles and modulates one transmission. The symbols are valid until the next call. */
  modulate(transmission: number, version: number, scrambling: Bits): ComplexMatrix {
    const bits = this.sentBits[transmission];
    this.codec.rateMatch(version, bits);
    this.workspace.kernels.xorBits(
      bits.byteOffset,
      bits.byteOffset,
      scrambling.byteOffset,
      this.codec.codedBits,
    );
    this.symbols.resize(this.symbolCount());
    this.mappers.modulator.modulate(bits, this.symbols);
    return this.symbols;
  }

  /** Empties the receiver's soft buffer. */
  reset(): void {
    this.codec.reset();
  }

  /** Combines a transmission with those since `reset`, and returns whether the CRC passed. */
  decode(version: number, scrambling: Bits, combined: CombinedSymbols): boolean {
    this.mappers.demodulator.demodulate(combined, this.softBits);
    return this.codec.decode(version, this.softBits, scrambling);
  }

  /** The wrong payload bits after the latest decoding. */
  bitErrors(): number {
    const { decisions, payloadBits } = this.codec;
    return this.workspace.kernels.countBitErrors(
      this.payload.byteOffset,
      decisions.byteOffset,
      payloadBits,
    );
  }

  /** The wrong coded bits before decoding. `transmission` must be the one that was decoded last. */
  rawErrors(transmission: number): number {
    const sent = this.sentBits[transmission].byteOffset;
    return this.workspace.kernels.countSoftErrors(
      this.softBits.byteOffset,
      sent,
      this.codec.codedBits,
    );
  }

  private symbolCount(): number {
    const symbols = this.codec.codedBits / BITS_PER_SYMBOL[this.modulation];
    checkSize(Number.isInteger(symbols), "the coded bits do not fill whole symbols");
    return symbols;
  }
}
