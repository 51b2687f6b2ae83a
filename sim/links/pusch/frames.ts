import { SUBFRAMES_PER_FRAME } from "../../../phy/lte/frame/numerology.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream, type Seed } from "../../../phy/random/random-stream.js";
import type { FrameSource } from "../shared/contract/frame-source.js";
import { modemOf } from "../shared/data/plan.js";
import { planPusch } from "./plan.js";
import type { PuschSettings } from "./schema.js";
import { PuschTransmitter } from "./transmitter.js";

/** Whole radio frames of the terminal, with a new block in each subframe. */
export function puschFrames(
  workspace: Workspace,
  settings: PuschSettings,
  seed: Seed,
): FrameSource {
  const plan = planPusch(settings);
  const { carrier, propagation, rnti, coding, redundancyVersions } = plan;
  const payloads = new RandomStream(workspace, seed, "payload");
  const modem = modemOf(workspace, plan, 1);
  const transmitter = new PuschTransmitter(workspace, plan);
  return {
    numerology: carrier.numerology,
    gridsPerFrame: SUBFRAMES_PER_FRAME,
    senders: [{ propagation, powerDb: 0 }],
    facts: {
      cell_id: carrier.cellId,
      resource_blocks: carrier.resourceBlocks,
      cyclic_prefix: carrier.cyclicPrefix,
      rnti,
      payload_bits: coding.payloadBits,
    },
    warnings: [],
    honouredKeys: [],
    send(count) {
      const subframe = count % SUBFRAMES_PER_FRAME;
      payloads.fillBits(modem.payload, count);
      modem.encode();
      const scrambling = transmitter.scrambling[subframe];
      transmitter.send(modem.modulate(0, redundancyVersions[0], scrambling), subframe);
      return { sent: [transmitter.grids], label: `subframe ${subframe}`, payload: modem.payload };
    },
  };
}
