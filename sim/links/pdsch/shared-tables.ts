import { SUBFRAMES_PER_FRAME } from "../../../phy/carrier.js";
import { pdschScrambling } from "../../../phy/downlink/pdsch-layout.js";
import { PilotSignal } from "../../../phy/downlink/pilot-signal.js";
import { tabulate } from "../../../phy/mathematics/sequences.js";
import type { Bits, Integers, Workspace } from "../../../phy/memory/workspace.js";
import type { PdschPlan } from "./plan.js";

/** The parts of a plan that the kernels of both ends read. */
export interface SharedTables {
  readonly elements: Integers;
  /** By subframe. */
  readonly scrambling: readonly Bits[];
  readonly pilots: PilotSignal;
}

export function createSharedTables(
  workspace: Workspace,
  { carrier, rnti, elements, coding }: PdschPlan,
): SharedTables {
  return {
    elements: workspace.integersFrom(elements),
    scrambling: tabulate(SUBFRAMES_PER_FRAME, (subframe) =>
      workspace.bitsFrom(pdschScrambling(carrier.cellId, rnti, subframe, coding.codedBits)),
    ),
    pilots: new PilotSignal(workspace, carrier, 0),
  };
}
