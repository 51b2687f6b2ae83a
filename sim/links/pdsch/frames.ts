// Whole radio frames of the cell, in which the user gets a new block in each subframe.
import type { Sender } from "../../../channels/channel.js";
import type { BlockModem } from "../../../phy/coding/block-modem.js";
import type { TurboCodec } from "../../../phy/coding/turbo-codec.js";
import { CommonTransmitter } from "../../../phy/lte/downlink/common-transmitter.js";
import { HARQ_PROCESSES } from "../../../phy/lte/downlink/compact-assignment.js";
import { phichConfigOf } from "../../../phy/lte/downlink/phich-layout.js";
import { SUBFRAMES_PER_FRAME } from "../../../phy/lte/frame/numerology.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import { PortGrids } from "../../../phy/ofdm/grid.js";
import type { Numerology } from "../../../phy/ofdm/numerology.js";
import { RandomStream, type Seed } from "../../../phy/random/random-stream.js";
import type { FrameSource, SentGrid } from "../shared/contract/frame-source.js";
import { type CommonGrid, entriesOf } from "../shared/contract/grid-source.js";
import { HIGHEST_DECODED_RATE, modemOf } from "../shared/data/plan.js";
import { createCarriers } from "../shared/downlink/carriers.js";
import { DownlinkCells } from "../shared/downlink/downlink.js";
import type { DownlinkSettings } from "../shared/downlink/schema.js";
import { AssignmentSender } from "./assignment.js";
import { frameWarnings } from "./frame-warnings.js";
import { dataChannel } from "./path.js";
import { planPdsch } from "./plan.js";
import type { PdschSettings } from "./schema.js";
import { ALL_SUBFRAMES, aroundCommonSignals, firstSubframes, type FramePlan } from "./subframes.js";
import { PdschTransmitter } from "./transmitter.js";

const BROADCAST_KEYS = ["carrier.phichResource", "carrier.phichDuration"];

/** Unless the scenario names them, a base station's choice: all in which a terminal can decode the block. */
function scheduledSubframes({ pdsch }: PdschSettings, plan: FramePlan): readonly number[] {
  const highestRate = Math.max(HIGHEST_DECODED_RATE, plan.coding.codeRate);
  return (
    firstSubframes(pdsch) ??
    ALL_SUBFRAMES.filter((subframe) => plan.codings[subframe].codeRate <= highestRate)
  );
}

export class PdschFrames implements FrameSource {
  readonly numerology: Numerology;
  readonly gridsPerFrame = SUBFRAMES_PER_FRAME;
  readonly senders: readonly Sender[];
  readonly facts: FrameSource["facts"];
  readonly warnings: readonly string[];
  readonly honouredKeys = [...BROADCAST_KEYS, "carrier.unusedElements"];
  private readonly plan: FramePlan;
  private readonly scheduled: readonly number[];
  private readonly cells: DownlinkCells;
  private readonly assignments: AssignmentSender;
  private readonly payloads: RandomStream;
  private readonly modem: BlockModem<TurboCodec>;
  private readonly transmitter: PdschTransmitter;

  /** `warnings` are those of a link that is made of this one. */
  constructor(
    workspace: Workspace,
    settings: PdschSettings,
    seed: Seed,
    warnings: readonly string[] = [],
  ) {
    const ordinary = planPdsch(settings);
    const plan = (this.plan = aroundCommonSignals(ordinary, ALL_SUBFRAMES));
    const { carrier, rnti, coding, codings } = plan;
    this.scheduled = scheduledSubframes(settings, plan);
    this.cells = new DownlinkCells(workspace, {
      ...plan,
      settings,
      channels: [dataChannel(settings, ordinary)],
      seed,
      wholeFrames: true,
    });
    this.assignments = new AssignmentSender(workspace, settings, plan, seed);
    this.payloads = new RandomStream(workspace, seed, "payload");
    this.modem = modemOf(workspace, plan, 1);
    this.transmitter = new PdschTransmitter(workspace, plan);
    this.numerology = carrier.numerology;
    this.senders = this.cells.senders;
    this.facts = {
      cell_id: carrier.cellId,
      resource_blocks: carrier.resourceBlocks,
      ports: carrier.ports,
      cyclic_prefix: carrier.cyclicPrefix,
      rnti,
      mcs: this.assignments.fields.mcs,
      payload_bits: coding.payloadBits,
    };
    const skipped = settings.pdsch.subframes
      ? []
      : ALL_SUBFRAMES.filter((subframe) => !this.scheduled.includes(subframe));
    this.warnings = [
      ...warnings,
      ...skipped.map(
        (subframe) =>
          `Subframe ${subframe} carries no data for the user: its common signals leave ${codings[subframe].codedBits} coded bits for a block of ${coding.payloadBits}.`,
      ),
      ...frameWarnings(plan),
    ];
  }

  send(count: number): SentGrid {
    const { cells, modem, transmitter } = this;
    const subframe = count % SUBFRAMES_PER_FRAME;
    const isScheduled = this.isScheduled(count);
    cells.prepare(count, 0, subframe);
    if (isScheduled) {
      this.payloads.fillBits(modem.payload, count);
      modem.encode();
      modem.codec.resize(this.plan.codings[subframe]);
      const { version } = this.assignments.fields;
      const symbols = modem.modulate(0, version, transmitter.scrambling[subframe]);
      transmitter.send(symbols, subframe, cells.grids);
    }
    const earlierBlocks = isScheduled ? this.blocksBefore(count) : undefined;
    this.assignments.send(count, subframe, earlierBlocks, cells.grids);
    return {
      sent: cells.complete(count, 0, subframe),
      label: `subframe ${subframe}`,
      payload: isScheduled ? modem.payload : undefined,
    };
  }

  private isScheduled(count: number): boolean {
    return this.scheduled.includes(count % SUBFRAMES_PER_FRAME);
  }

  /** Those that the subframe's HARQ process has sent. */
  private blocksBefore(count: number): number {
    let blocks = 0;
    for (let earlier = count - HARQ_PROCESSES; earlier >= 0; earlier -= HARQ_PROCESSES)
      if (this.isScheduled(earlier)) blocks++;
    return blocks;
  }
}

/** The synchronisation signals and the broadcast channel alone, as `linksim grid --common` prints them. */
export function commonGrid(
  workspace: Workspace,
  settings: DownlinkSettings,
  frame: number,
  subframe: number,
): CommonGrid {
  const carrier = createCarriers(settings)[subframe];
  const grids = new PortGrids(workspace, carrier);
  const phich = phichConfigOf(settings.carrier);
  new CommonTransmitter(workspace, carrier, phich, subframe).send(frame, grids);
  return { entries: entriesOf(grids.ports), honouredKeys: BROADCAST_KEYS };
}
