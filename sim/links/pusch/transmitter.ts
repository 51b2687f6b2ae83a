import { SUBFRAMES_PER_FRAME } from "../../../phy/lte/frame/numerology.js";
import { dataScrambling } from "../../../phy/lte/frame/scrambling.js";
import { beforeInterleaving, PuschSignal } from "../../../phy/lte/uplink/pusch-signal.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import type { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import { Grid } from "../../../phy/ofdm/grid.js";
import { entriesOf, type GridSource } from "../shared/contract/grid-source.js";
import { firstTransmission } from "../shared/data/transfer.js";
import { planPusch, type PuschPlan } from "./plan.js";
import type { PuschSettings } from "./schema.js";

/** The terminal's grid, and what its bits are scrambled with. */
export class PuschTransmitter {
  /** By subframe, in the order of the coded bits. */
  readonly scrambling: readonly Bits[];
  /** Of its one antenna. */
  readonly grids: readonly Grid[];
  readonly signal: PuschSignal;

  constructor(workspace: Workspace, { carrier, layout, rnti, coding }: PuschPlan) {
    this.scrambling = tabulate(SUBFRAMES_PER_FRAME, (subframe) =>
      workspace.bitsFrom(
        beforeInterleaving(
          dataScrambling(carrier.cellId, rnti, subframe, coding.codedBits),
          layout,
        ),
      ),
    );
    this.grids = [new Grid(workspace, carrier.numerology)];
    this.signal = new PuschSignal(workspace, carrier, layout);
  }

  send(symbols: ComplexMatrix, subframe: number): void {
    this.signal.send(symbols, subframe, this.grids);
  }
}

export function puschGridSource(
  workspace: Workspace,
  settings: PuschSettings,
  subframe: number,
): GridSource {
  const plan = planPusch(settings);
  const transmitter = new PuschTransmitter(workspace, plan);
  return {
    payloadBits: plan.coding.payloadBits,
    send(payload) {
      transmitter.send(
        firstTransmission(workspace, plan, payload, transmitter.scrambling[subframe]),
        subframe,
      );
      return entriesOf(transmitter.grids);
    },
  };
}
