import { dataScrambling } from "../../../phy/lte/frame/scrambling.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import type { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import { Precoder } from "../../../phy/mimo/transmit-diversity.js";
import type { PortGrids } from "../../../phy/ofdm/grid.js";
import { checkCodeRate } from "../shared/contract/coding-facts.js";
import type { GridSource } from "../shared/contract/grid-source.js";
import { firstTransmission } from "../shared/data/transfer.js";
import { downlinkGridSource } from "../shared/downlink/grid-source.js";
import { type PdschPlan, planPdsch } from "./plan.js";
import type { PdschSettings } from "./schema.js";

/** Where a user's symbols go, and what its bits are scrambled with. */
export class PdschTransmitter {
  /** These two are by subframe. */
  readonly scrambling: readonly Bits[];
  private readonly precoders: readonly Precoder[];

  constructor(workspace: Workspace, { carrier, elements, coding, rnti }: PdschPlan) {
    this.scrambling = elements.map((_, subframe) =>
      workspace.bitsFrom(dataScrambling(carrier.cellId, rnti, subframe, coding.codedBits)),
    );
    this.precoders = mapDistinct(
      elements,
      (own) => new Precoder(workspace, carrier, { elements: own }),
    );
  }

  send(symbols: ComplexMatrix, subframe: number, grids: PortGrids): void {
    this.precoders[subframe].place(symbols, grids);
  }
}

export function pdschGridSource(
  workspace: Workspace,
  settings: PdschSettings,
  subframe: number,
): GridSource {
  const plan = planPdsch(settings, subframe);
  const transmitter = new PdschTransmitter(workspace, plan);
  const coding = plan.codings?.[subframe] ?? plan.coding;
  checkCodeRate(coding, ["pdsch"], "choose a smaller block, or another allocation");
  const carrier = plan.carriers[subframe];
  return downlinkGridSource(workspace, carrier, coding.payloadBits, (payload, grids) =>
    transmitter.send(
      firstTransmission(workspace, { ...plan, coding }, payload, transmitter.scrambling[subframe]),
      subframe,
      grids,
    ),
  );
}
