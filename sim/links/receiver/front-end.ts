import type { Channel, SentGrids } from "../../../channels/channel.js";
import { WhiteNoise } from "../../../channels/noise.js";
import type { Carrier } from "../../../phy/carrier.js";
import type { CombinedSymbols } from "../../../phy/combiner.js";
import { tabulate } from "../../../phy/mathematics/sequences.js";
import { selectElements, type Selection } from "../../../phy/memory/selection.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import type { Seed } from "../../../phy/random-stream.js";
import { Grid } from "../../../phy/subframe.js";
import type { Recorder } from "../../engine/batch.js";
import type { Snapshot } from "../snapshot.js";
import type { Equaliser } from "./equaliser.js";
import { AntennaRows, type Places, Reception } from "./reception.js";

/** The estimation error is measured in this many first trials: a mean needs few, and they cost time. */
const MEASURED_TRIALS = 1000;

/** How one subframe is received. */
export interface Tuner extends Places {
  readonly equaliser: Equaliser;
}

export interface FrontEndConfig {
  readonly carrier: Carrier;
  /** Its first sender is the wanted one. */
  readonly channel: Channel;
  readonly antennas: number;
  readonly ideal: boolean;
  /** By subframe. */
  readonly tuners: readonly Tuner[];
  readonly seed: Seed;
  /** How many of a trial's subframes stay at hand. */
  readonly keptSubframes: number;
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
}

/** One subframe as it arrived. Signal and noise stay apart, so that every SNR can use it. */
export interface Arrival {
  tuner: Tuner;
  readonly signal: Reception;
  readonly noise: Reception;
  /** For an ideal receiver, and to measure a real one by. */
  readonly trueChannel: AntennaRows;
}

/** From the senders' grids, through channel and noise, to the combined symbols at any SNR. */
export class FrontEnd {
  private readonly whiteNoise: WhiteNoise;
  private readonly received: readonly Grid[];
  private readonly scratch: Grid;
  /** What any subframe takes from a grid. */
  private readonly read: Selection;
  private readonly arrivals: readonly Arrival[];
  private readonly noisy: Reception;
  /** Of the latest `carry`. */
  private sent: SentGrids = [];
  private subframe = 0;

  constructor(
    private readonly workspace: Workspace,
    readonly config: FrontEndConfig,
  ) {
    const { carrier, antennas } = config;
    const [tuner] = config.tuners;
    const reception = (): Reception => new Reception(workspace, tuner, antennas);
    this.whiteNoise = new WhiteNoise(workspace, config.seed);
    this.received = tabulate(antennas, () => new Grid(workspace, carrier));
    this.scratch = new Grid(workspace, carrier);
    const places = [...new Set(config.tuners)].flatMap(({ elements, pilots }) => [
      elements,
      ...pilots.byPort,
    ]);
    this.read = selectElements(
      workspace,
      places.flatMap((elements) => [...elements]),
    );
    this.arrivals = tabulate(config.keptSubframes, () => ({
      tuner,
      signal: reception(),
      noise: reception(),
      trueChannel: new AntennaRows(workspace, carrier.ports * antennas, tuner.elements.length),
    }));
    this.noisy = reception();
  }

  /** Starts a trial with fresh channels. */
  draw(trial: number): void {
    this.config.channel.draw(trial);
  }

  carry(trial: number, subframeIndex: number, subframe: number, sent: SentGrids): void {
    const { received, scratch } = this;
    const arrival = this.arrivalOf(subframeIndex);
    const tuner = (arrival.tuner = this.config.tuners[subframe]);
    this.sent = sent;
    this.subframe = subframe;
    this.config.channel.carry(subframeIndex, sent, received, this.read);
    for (let antenna = 0; antenna < received.length; antenna++) {
      arrival.signal.take(tuner, subframe, antenna, received[antenna]);
      this.whiteNoise.draw(trial, subframeIndex, antenna, scratch.elements, this.read);
      arrival.noise.take(tuner, subframe, antenna, scratch);
    }
    if (this.config.ideal || this.measures(trial, subframeIndex))
      this.takeTrueChannel(subframeIndex);
  }

  /** Receives a carried subframe at one SNR. The result is valid until the next call. */
  receive(subframeIndex: number, point: number): readonly CombinedSymbols[] {
    const { tuner, signal, noise, trueChannel } = this.arrivalOf(subframeIndex);
    this.noisy.mix(signal, noise, Math.sqrt(this.config.noiseVariances[point]));
    return tuner.equaliser.equalise(
      point,
      this.noisy,
      this.config.ideal ? trueChannel.all : undefined,
    );
  }

  /** Goes right after the `receive` of a trial's first subframe. */
  recordEstimationError(trial: number, point: number, recorder: Recorder, metric: number): void {
    if (!this.measures(trial, 0)) return;
    const [{ tuner, trueChannel }] = this.arrivals;
    recorder.record(point, metric, tuner.equaliser.errorAgainst(trueChannel.all), 1);
  }

  /** Of the subframe that was carried last. */
  snapshot(subframeIndex: number, symbols: CombinedSymbols): Snapshot {
    const { carrier, channel } = this.config;
    return {
      carrier,
      channel,
      subframe: this.subframe,
      subframeIndex,
      sent: this.sent[0],
      symbols,
    };
  }

  arrivalOf(subframeIndex: number): Arrival {
    return this.arrivals[subframeIndex % this.arrivals.length];
  }

  private measures(trial: number, subframeIndex: number): boolean {
    return !this.config.ideal && trial < MEASURED_TRIALS && subframeIndex === 0;
  }

  /** `carry` does this only where it needs it. */
  takeTrueChannel(subframeIndex: number): void {
    const { channel, antennas } = this.config;
    const { tuner, trueChannel } = this.arrivalOf(subframeIndex);
    for (let link = 0; link < trueChannel.rows.length; link++) {
      channel.response(
        subframeIndex,
        0,
        Math.floor(link / antennas),
        link % antennas,
        this.scratch,
      );
      this.workspace.kernels.gather(
        trueChannel.rows[link].handle,
        this.scratch.elements.handle,
        tuner.elements.byteOffset,
      );
    }
  }
}
