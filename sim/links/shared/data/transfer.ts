import type { BlockModem } from "../../../../phy/coding/block-modem.js";
import type { TurboCodec } from "../../../../phy/coding/turbo-codec.js";
import { tabulate } from "../../../../phy/mathematics/lists.js";
import type { ComplexMatrix } from "../../../../phy/memory/complex-matrix.js";
import type { Bits, Floats, Workspace } from "../../../../phy/memory/workspace.js";
import type { CombinedSymbols } from "../../../../phy/modulation/combined-symbols.js";
import { BITS_PER_SYMBOL } from "../../../../phy/modulation/qam.js";
import type { Grid } from "../../../../phy/ofdm/grid.js";
import { RandomStream, type Seed } from "../../../../phy/random/random-stream.js";
import type { Observation } from "../contract/observation.js";
import type { Snapshot } from "../contract/snapshot.js";
import type { RadioPath } from "../radio/radio-path.js";
import { type DataPlan, modemOf } from "./plan.js";

export const ROUND_TRIP_MS = 8;

/** The start of each transmission of a block, from the first one's. */
export function transmissionStartsSeconds(transmissions: number): number[] {
  return tabulate(transmissions, (transmission) => transmission * (ROUND_TRIP_MS / 1000));
}

/** What differs between PDSCH and PUSCH: how a user's symbols get onto the grid, and off it. */
export interface DataPath {
  readonly radio: RadioPath;
  /** By port, what was sent last. */
  readonly sent: readonly Grid[];
  /** By subframe, the scrambling sequence in the order of the coded bits. */
  readonly scrambling: readonly Bits[];
  subframeOf(trial: number, transmission: number): number;
  send(trial: number, transmission: number, symbols: ComplexMatrix, version: number): void;
  /**
   * Picks the data symbols out of all that was received, and undoes any spreading. There are always
   * `elementCount`: a subframe with fewer elements has its own first.
   */
  symbolsOf(received: readonly CombinedSymbols[]): CombinedSymbols;
}

/** Takes a trial's transport block from its payload over the air to the decoder, one transmission at a time. */
export class Transfer implements Observation {
  readonly modem: BlockModem<TurboCodec>;
  private readonly payloads: RandomStream;
  /** By transmission, the redundancy version that has been carried. */
  private readonly carried: (number | undefined)[];
  private trial = 0;

  constructor(
    workspace: Workspace,
    readonly plan: DataPlan,
    readonly path: DataPath,
    seed: Seed,
    turboIterations: number,
  ) {
    this.modem = modemOf(workspace, plan, turboIterations, plan.transmissions);
    this.payloads = new RandomStream(workspace, seed, "payload");
    this.carried = tabulate(plan.transmissions, () => undefined);
  }

  /** Starts a trial with a fresh block and fresh channels. */
  draw(trial: number): void {
    this.trial = trial;
    this.payloads.fillBits(this.modem.payload, trial);
    this.modem.encode();
    this.path.radio.air.draw(trial);
    this.carried.fill(undefined);
  }

  /**
   * Gives the symbols that are detected at one SNR, by layout. The transmission is sent and faded
   * only if the air does not already hold it in this redundancy version.
   */
  sendAndReceive(transmission: number, version: number, point: number): readonly CombinedSymbols[] {
    const { codings } = this.plan;
    if (codings) this.modem.codec.resize(codings[this.path.subframeOf(this.trial, transmission)]);
    if (this.carried[transmission] !== version) {
      const symbols = this.modem.modulate(transmission, version, this.scramblingOf(transmission));
      this.path.send(this.trial, transmission, symbols, version);
      this.carried[transmission] = version;
    }
    return this.path.radio.receive(transmission, point);
  }

  /** Goes right after `sendAndReceive`. `version` is what the receiver takes it to be. Returns whether the CRC passed. */
  decode(transmission: number, version: number, received: readonly CombinedSymbols[]): boolean {
    return this.modem.decode(
      version,
      this.scramblingOf(transmission),
      this.path.symbolsOf(received),
    );
  }

  elementSinrs(point: number): ArrayLike<number> {
    return this.sentPart(this.path.radio.trueSymbols(point).gains);
  }

  symbolSinrs(point: number): ArrayLike<number> {
    return this.sentPart(this.path.symbolsOf([this.path.radio.trueSymbols(point)]).gains);
  }

  estimationError(): number | undefined {
    return this.path.radio.estimationError();
  }

  /** Of a trial's first transmission. */
  snapshot(trial: number, point: number): Snapshot {
    this.draw(trial);
    const received = this.sendAndReceive(0, this.plan.redundancyVersions[0], point);
    return this.path.radio.snapshot(0, this.path.sent, this.path.symbolsOf(received));
  }

  /** Of values by place, those that the latest transmission had. */
  private sentPart(values: Floats): Floats {
    const { codings, modulation } = this.plan;
    if (!codings) return values;
    return values.subarray(0, this.modem.codec.codedBits / BITS_PER_SYMBOL[modulation]);
  }

  private scramblingOf(transmission: number): Bits {
    return this.path.scrambling[this.path.subframeOf(this.trial, transmission)];
  }
}

/** The symbols of a given payload's first transmission. */
export function firstTransmission(
  workspace: Workspace,
  plan: DataPlan,
  payload: readonly number[],
  scrambling: Bits,
): ComplexMatrix {
  const modem = modemOf(workspace, plan, 1);
  modem.payload.set(payload);
  modem.encode();
  return modem.modulate(0, plan.redundancyVersions[0], scrambling);
}
