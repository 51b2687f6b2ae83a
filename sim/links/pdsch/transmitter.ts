import { TransportEncoder } from "../../../phy/coding/transport-encoder.js";
import { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import { Modulator } from "../../../phy/modulation.js";
import type { Grid } from "../../../phy/subframe.js";
import type { PdschPlan } from "./plan.js";
import type { SharedTables } from "./shared-tables.js";

/** Coding, scrambling, modulation and mapping (TS 36.212 5.3.2, TS 36.211 6.3). */
export class PdschTransmitter {
  /** The scrambled bits of each transmission. */
  readonly sentBits: readonly Bits[];
  private readonly encoder: TransportEncoder;
  private readonly modulator: Modulator;
  private readonly symbols: ComplexMatrix;

  constructor(
    private readonly workspace: Workspace,
    { coding, modulation, elements }: PdschPlan,
    private readonly tables: SharedTables,
  ) {
    this.sentBits = coding.redundancyVersions.map(() => workspace.bits(coding.codedBits));
    this.encoder = new TransportEncoder(workspace, coding);
    this.modulator = new Modulator(workspace, modulation);
    this.symbols = ComplexMatrix.zeros(workspace, 1, elements.length);
  }

  /** Takes a new transport block. */
  load(payload: Bits): void {
    this.encoder.encode(payload);
  }

  /** Writes one of its transmissions to the user's elements, and leaves the others alone. */
  send(transmission: number, subframe: number, grid: Grid): void {
    const { kernels } = this.workspace;
    const { scrambling, elements } = this.tables;
    const bits = this.sentBits[transmission];
    this.encoder.rateMatch(transmission, bits);
    kernels.xorBits(bits.byteOffset, bits.byteOffset, scrambling[subframe].byteOffset, bits.length);
    this.modulator.modulate(bits, this.symbols);
    kernels.scatter(grid.elements.handle, this.symbols.handle, elements.byteOffset);
  }
}
