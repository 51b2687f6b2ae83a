import { dataScrambling } from "../../../phy/lte/frame/scrambling.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import type { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import type { Precoder } from "../../../phy/mimo/transmit-diversity.js";
import type { CombinedSymbols } from "../../../phy/modulation/combined-symbols.js";
import { BITS_PER_SYMBOL } from "../../../phy/modulation/qam.js";
import { RandomStream } from "../../../phy/random/random-stream.js";
import { neighbourData } from "../pdsch/path.js";
import { Downlink } from "../shared/downlink/downlink.js";
import type { CellPlan, SharedLayout } from "./plan.js";
import type { CellSettings } from "./schema.js";

/** One user of a cell: its own channel and receiver, and the reports that it makes. */
export class Terminal {
  readonly payloads: RandomStream;
  /** By subframe, for the largest block. */
  readonly scrambling: readonly Bits[];
  readonly downlink: Downlink;
  /** A ring of the reports that are on their way or in use. Each has the SNR of every RB. */
  private readonly reports: readonly Float64Array[];
  private readonly elementsByBlock: Int32Array;

  constructor(
    workspace: Workspace,
    settings: CellSettings,
    { carriers, users, neighbourMappings, layouts }: CellPlan,
    user: number,
    seed: number,
    noiseVariances: readonly number[],
  ) {
    const { propagation, snrOffsetDb } = users[user];
    const { cellId, resourceBlocks } = settings.carrier;
    const { periodMs, delayMs } = settings.cell.reports;
    const ownSeed = `${seed} user ${user}`;
    const mostBits = layouts[0].elements.length * BITS_PER_SYMBOL["64QAM"];
    this.payloads = new RandomStream(workspace, ownSeed, "payload");
    this.scrambling = carriers.map((_, subframe) =>
      workspace.shared(`scrambling ${cellId} ${user} ${subframe} ${mostBits}`, () =>
        workspace.bitsFrom(dataScrambling(cellId, 1 + user, subframe, mostBits)),
      ),
    );
    this.downlink = new Downlink(workspace, {
      settings,
      carriers,
      propagation,
      channels: [
        {
          layoutsIn: (subframe) => [layouts[subframe]],
          trafficFor: (context) => neighbourData(neighbourMappings[context.index], "QPSK", context),
        },
      ],
      seed: ownSeed,
      gridStartsSeconds: "continuous",
      noiseVariances: noiseVariances.map((variance) => variance / fromDb(snrOffsetDb)),
    });
    this.reports = tabulate(
      Math.ceil(delayMs / periodMs) + 1,
      () => new Float64Array(resourceBlocks),
    );
    this.elementsByBlock = new Int32Array(resourceBlocks);
  }

  draw(trial: number): void {
    this.downlink.radio.air.draw(trial);
  }

  /** Takes all users' symbols through this user's channel, and combines all of them. */
  receive(
    trial: number,
    time: number,
    subframe: number,
    point: number,
    symbols: ComplexMatrix,
    precoder: Precoder,
  ): CombinedSymbols {
    const { downlink } = this;
    downlink.prepare(trial, time, subframe);
    precoder.place(symbols, downlink.grids);
    downlink.carry(trial, time, subframe);
    return downlink.radio.receive(time, point)[0];
  }

  /** The report of that number, if it is one of the latest. */
  report(number: number): Float64Array {
    return this.reports[number % this.reports.length];
  }

  /** A symbol's gain is the SNR that the receiver finds it to have, from its own channel estimate. */
  measure(number: number, { gains }: CombinedSymbols, { blocks }: SharedLayout): void {
    const snrs = this.report(number).fill(0);
    const counts = this.elementsByBlock.fill(0);
    for (let place = 0; place < blocks.length; place++) {
      snrs[blocks[place]] += gains[place];
      counts[blocks[place]]++;
    }
    for (let block = 0; block < snrs.length; block++) snrs[block] /= Math.max(counts[block], 1);
  }
}
