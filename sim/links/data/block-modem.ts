import { TransportDecoder } from "../../../phy/coding/transport-decoder.js";
import { TransportEncoder } from "../../../phy/coding/transport-encoder.js";
import type { CombinedSymbols } from "../../../phy/combiner.js";
import { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Bits, Floats, Workspace } from "../../../phy/memory/workspace.js";
import {
  BITS_PER_SYMBOL,
  type Modulation,
  Modulator,
  SoftDemodulator,
} from "../../../phy/modulation.js";
import type { BlockFormat } from "./plan.js";

interface Mappers {
  readonly modulator: Modulator;
  readonly demodulator: SoftDemodulator;
}

function mappersOf(workspace: Workspace, modulation: BlockFormat["modulation"]): Mappers {
  const create = (one: Modulation): Mappers => ({
    modulator: new Modulator(workspace, one),
    demodulator: new SoftDemodulator(workspace, one),
  });
  return workspace.shared("mappers", () => ({
    QPSK: create("QPSK"),
    "16QAM": create("16QAM"),
    "64QAM": create("64QAM"),
  }))[modulation];
}

/** Both ends of a transport block's way between its payload and its symbols (TS 36.212 5.2.2, 5.3.2). */
export class BlockModem {
  /** To be filled before `encode`. */
  payload: Bits;
  private readonly payloadRoom: Bits;
  private readonly encoder: TransportEncoder;
  private readonly decoder: TransportDecoder;
  private mappers: Mappers;
  private codedBits: number;
  private readonly symbols: ComplexMatrix;
  /** By attempt, as scrambled. */
  private readonly sentBits: readonly Bits[];
  /** The latest transmission's, before descrambling. */
  private readonly softBits: Floats;

  constructor(
    private readonly workspace: Workspace,
    { modulation, coding }: BlockFormat,
    attempts: number,
    turboIterations: number,
  ) {
    this.payload = this.payloadRoom = workspace.bits(coding.payloadBits);
    this.encoder = new TransportEncoder(workspace, coding);
    this.decoder = new TransportDecoder(workspace, coding, turboIterations);
    this.mappers = mappersOf(workspace, modulation);
    this.codedBits = coding.codedBits;
    this.symbols = ComplexMatrix.zeros(
      workspace,
      1,
      coding.codedBits / BITS_PER_SYMBOL[modulation],
    );
    this.sentBits = Array.from({ length: attempts }, () => workspace.bits(coding.codedBits));
    this.softBits = workspace.floats(coding.codedBits);
  }

  /** Changes to a format that has no more bits or symbols than the first one. */
  use({ modulation, coding }: BlockFormat): void {
    this.payload = this.payloadRoom.subarray(0, coding.payloadBits);
    this.encoder.use(coding);
    this.decoder.use(coding);
    this.mappers = mappersOf(this.workspace, modulation);
    this.codedBits = coding.codedBits;
    this.symbols.resize(coding.codedBits / BITS_PER_SYMBOL[modulation]);
  }

  encode(): void {
    this.encoder.encode(this.payload);
  }

  /** One transmission's symbols. They are valid until the next call. */
  modulate(attempt: number, version: number, scrambling: Bits): ComplexMatrix {
    const bits = this.sentBits[attempt];
    this.encoder.rateMatch(version, bits);
    this.workspace.kernels.xorBits(
      bits.byteOffset,
      bits.byteOffset,
      scrambling.byteOffset,
      this.codedBits,
    );
    this.mappers.modulator.modulate(bits, this.symbols);
    return this.symbols;
  }

  /** Empties the receiver's soft buffer. */
  reset(): void {
    this.decoder.reset();
  }

  /** Combines a transmission with those since `reset`, and returns whether the CRC passed. */
  decode(version: number, scrambling: Bits, combined: CombinedSymbols): boolean {
    this.mappers.demodulator.demodulate(combined, this.softBits);
    return this.decoder.decode(version, this.softBits, scrambling);
  }

  /** In the latest decisions. */
  bitErrors(): number {
    const { payload, decoder } = this;
    return this.workspace.kernels.countBitErrors(
      payload.byteOffset,
      decoder.decisions.byteOffset,
      payload.length,
    );
  }

  /** Before decoding, in the latest transmission. */
  rawErrors(attempt: number): number {
    const sent = this.sentBits[attempt].byteOffset;
    return this.workspace.kernels.countSoftErrors(this.softBits.byteOffset, sent, this.codedBits);
  }
}
