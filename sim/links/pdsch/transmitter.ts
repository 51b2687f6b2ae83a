import { SUBFRAMES_PER_FRAME } from "../../../phy/carrier.js";
import { TransportEncoder } from "../../../phy/coding/transport-encoder.js";
import { pdschScrambling } from "../../../phy/downlink/pdsch-layout.js";
import { Precoder } from "../../../phy/downlink/transmit-diversity.js";
import { mapDistinct, tabulate } from "../../../phy/mathematics/sequences.js";
import { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import { Modulator } from "../../../phy/modulation.js";
import type { PortGrids } from "../../../phy/subframe.js";
import type { PdschPlan } from "./plan.js";

export function scramblingBySubframe(
  workspace: Workspace,
  { carrier, rnti, coding }: PdschPlan,
): Bits[] {
  return tabulate(SUBFRAMES_PER_FRAME, (subframe) =>
    workspace.bitsFrom(pdschScrambling(carrier.cellId, rnti, subframe, coding.codedBits)),
  );
}

/** Coding, scrambling, modulation, precoding and mapping (TS 36.212 5.3.2, TS 36.211 6.3). */
export class PdschTransmitter {
  /** The scrambled bits of each transmission. */
  readonly sentBits: readonly Bits[];
  private readonly encoder: TransportEncoder;
  private readonly modulator: Modulator;
  /** By subframe. */
  private readonly precoders: readonly Precoder[];
  private readonly symbols: ComplexMatrix;

  constructor(
    private readonly workspace: Workspace,
    { carrier, coding, modulation, elements }: PdschPlan,
    private readonly scrambling: readonly Bits[],
  ) {
    this.sentBits = coding.redundancyVersions.map(() => workspace.bits(coding.codedBits));
    this.encoder = new TransportEncoder(workspace, coding);
    this.modulator = new Modulator(workspace, modulation);
    this.precoders = mapDistinct(
      elements,
      (own) => new Precoder(workspace, carrier, { elements: own }),
    );
    this.symbols = ComplexMatrix.zeros(workspace, 1, elements[0].length);
  }

  /** Takes a new transport block. */
  load(payload: Bits): void {
    this.encoder.encode(payload);
  }

  /** Writes one of its transmissions to the user's elements, and leaves the others alone. */
  send(transmission: number, subframe: number, grids: PortGrids): void {
    const bits = this.sentBits[transmission];
    const scrambling = this.scrambling[subframe].byteOffset;
    this.encoder.rateMatch(transmission, bits);
    this.workspace.kernels.xorBits(bits.byteOffset, bits.byteOffset, scrambling, bits.length);
    this.modulator.modulate(bits, this.symbols);
    this.precoders[subframe].place(this.symbols, grids);
  }
}
