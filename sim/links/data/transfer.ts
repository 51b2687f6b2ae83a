import type { CombinedSymbols } from "../../../phy/combiner.js";
import { tabulate } from "../../../phy/mathematics/sequences.js";
import type { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream, type Seed } from "../../../phy/random-stream.js";
import type { FrontEnd } from "../receiver/front-end.js";
import type { Snapshot } from "../snapshot.js";
import { BlockModem } from "./block-modem.js";
import type { DataPlan } from "./plan.js";

export const ROUND_TRIP_MS = 8;

/** The start of each attempt at a block, from the first one's. */
export function attemptStartsSeconds(attempts: number): number[] {
  return tabulate(attempts, (attempt) => attempt * (ROUND_TRIP_MS / 1000));
}

/** The way of a user's data symbols, in one direction. */
export interface DataPath {
  readonly receiver: FrontEnd;
  /** By subframe, in the order of the coded bits. */
  readonly scrambling: readonly Bits[];
  subframeOf(trial: number, attempt: number): number;
  send(trial: number, attempt: number, symbols: ComplexMatrix, version: number): void;
  /** The data's, out of what the receiver gives. */
  symbolsOf(received: readonly CombinedSymbols[]): CombinedSymbols;
}

/** A trial's transport block on its path. An attempt is sent once for all SNRs that want the same. */
export class Transfer {
  readonly modem: BlockModem;
  private readonly payloads: RandomStream;
  /** By attempt, the redundancy version that has been carried. */
  private readonly carried: (number | undefined)[];
  private trial = 0;

  constructor(
    workspace: Workspace,
    readonly plan: DataPlan,
    readonly path: DataPath,
    seed: Seed,
    turboIterations: number,
  ) {
    this.modem = new BlockModem(workspace, plan, plan.slots, turboIterations);
    this.payloads = new RandomStream(workspace, seed, "payload");
    this.carried = tabulate(plan.slots, () => undefined);
  }

  /** Starts a trial with a fresh block and fresh channels. */
  draw(trial: number): void {
    this.trial = trial;
    this.payloads.fillBits(this.modem.payload, trial);
    this.modem.encode();
    this.path.receiver.draw(trial);
    this.carried.fill(undefined);
  }

  /** All that arrives at one SNR, if the block is sent in this version. */
  receive(attempt: number, version: number, point: number): readonly CombinedSymbols[] {
    if (this.carried[attempt] !== version) {
      const symbols = this.modem.modulate(attempt, version, this.scramblingOf(attempt));
      this.path.send(this.trial, attempt, symbols, version);
      this.carried[attempt] = version;
    }
    return this.path.receiver.receive(attempt, point);
  }

  /** `version` is what the receiver takes it to be. Returns whether the CRC passed. */
  decode(attempt: number, version: number, received: readonly CombinedSymbols[]): boolean {
    return this.modem.decode(version, this.scramblingOf(attempt), this.path.symbolsOf(received));
  }

  /** Of a trial's first transmission. */
  snapshot(trial: number, point: number): Snapshot {
    this.draw(trial);
    const received = this.receive(0, this.plan.redundancyVersions[0], point);
    return this.path.receiver.snapshot(0, this.path.symbolsOf(received));
  }

  private scramblingOf(attempt: number): Bits {
    return this.path.scrambling[this.path.subframeOf(this.trial, attempt)];
  }
}
