import { type Channel, createChannel } from "../../../channels/channel.js";
import { WhiteNoise } from "../../../channels/noise.js";
import type { Propagation } from "../../../channels/propagation.js";
import type { CombinedSymbols } from "../../../phy/combiner.js";
import type { SymbolLayout } from "../../../phy/downlink/transmit-diversity.js";
import { mapDistinct, tabulate } from "../../../phy/mathematics/sequences.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream } from "../../../phy/random-stream.js";
import { Grid, PortGrids } from "../../../phy/subframe.js";
import type { Recorder } from "../../engine/batch.js";
import type { DownlinkSettings } from "../../scenario/radio-schema.js";
import { Arrangement } from "./arrangement.js";
import { type Cell, createCell } from "./cell.js";
import { Neighbour } from "./neighbour.js";
import { AntennaRows, Reception } from "./reception.js";
import type { Traffic, TrafficContext } from "./traffic.js";

/** The estimation error is measured in this many first trials: a mean needs few, and they cost time. */
const MEASURED_TRIALS = 1000;

export interface DownlinkConfig {
  readonly settings: DownlinkSettings;
  readonly cell: Cell;
  readonly propagation: Propagation;
  /** The physical channels that are received. Their symbols are combined into one row. */
  readonly layoutsIn: (subframe: number) => readonly SymbolLayout[];
  /** Those channels as a neighbour sends them. */
  readonly trafficFor: (context: TrafficContext) => Traffic;
  readonly seed: number;
  /** The start of each subframe of a trial, from the first one's. */
  readonly subframeStartsSeconds: readonly number[];
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
}

/** One subframe as it arrived. Signal and noise stay apart, so that every SNR can use it. */
interface Arrival {
  arrangement: Arrangement;
  readonly signal: Reception;
  readonly noise: Reception;
  /** For an ideal receiver, and to measure a real one by. */
  readonly trueChannel: AntennaRows;
}

/**
 * What downlink links share: the cell's pilots and other traffic, its neighbours, the channel,
 * and the receiver as far as the combined symbols.
 */
export class Downlink {
  /** The serving cell's. A link writes its own channel here, between `prepare` and `carry`. */
  readonly grids: PortGrids;
  private readonly ideal: boolean;
  private readonly otherTraffic: RandomStream | undefined;
  /** By subframe. */
  private readonly arrangements: readonly Arrangement[];
  private readonly sent: (readonly Grid[])[];
  private readonly channel: Channel;
  private readonly whiteNoise: WhiteNoise;

  private readonly received: readonly Grid[];
  private readonly scratch: Grid;
  private readonly arrivals: readonly Arrival[];
  private readonly noisy: Reception;

  constructor(
    private readonly workspace: Workspace,
    private readonly config: DownlinkConfig,
  ) {
    const { settings, cell, propagation, seed, subframeStartsSeconds } = config;
    const [carrier] = cell;
    const antennas = propagation.receiveAntennas;
    const filled = settings.carrier.unusedElements === "filled";
    this.grids = new PortGrids(workspace, carrier);
    this.ideal = settings.receiver.estimator === "ideal";
    this.otherTraffic = filled ? new RandomStream(workspace, seed, "other traffic") : undefined;
    this.arrangements = this.arrange(filled);
    this.sent = [this.grids.ports];
    this.channel = createChannel(workspace, {
      carrier,
      senders: [{ powerDb: 0 }, ...settings.interferers].map(({ powerDb }) => ({
        propagation,
        powerDb,
      })),
      domain: settings.channel.domain,
      seed,
      subframeStartsSeconds,
    });
    this.whiteNoise = new WhiteNoise(workspace, seed);

    const [arrangement] = this.arrangements;
    const reception = (): Reception => new Reception(workspace, arrangement, antennas);
    this.received = tabulate(antennas, () => new Grid(workspace, carrier));
    this.scratch = new Grid(workspace, carrier);
    this.arrivals = subframeStartsSeconds.map(() => ({
      arrangement,
      signal: reception(),
      noise: reception(),
      trueChannel: new AntennaRows(
        workspace,
        carrier.ports * antennas,
        arrangement.elements.length,
      ),
    }));
    this.noisy = reception();
  }

  /** Starts a trial with fresh channels. */
  draw(trial: number): void {
    this.channel.draw(trial);
  }

  /** Fills the serving cell's grids with other users' traffic, or empties them. */
  prepare(trial: number, subframeIndex: number, subframe: number): void {
    const { all, ports } = this.grids;
    if (!this.otherTraffic) return all.clear();
    this.otherTraffic.fillQpsk(all, trial, subframeIndex);
    if (ports.length > 1) {
      const change = 1 / Math.sqrt(ports.length) - 1;
      this.workspace.kernels.addScaled(all.handle, all.handle, all.handle, change);
      this.arrangements[subframe].shaper.clearUnpaired(this.grids);
    }
  }

  /** Adds the pilots, and takes all cells' signals to the receiver. */
  carry(trial: number, subframeIndex: number, subframe: number): void {
    const { received, scratch } = this;
    const arrival = this.arrivals[subframeIndex];
    const arrangement = (arrival.arrangement = this.arrangements[subframe]);
    const { shaper, pilots, neighbours } = arrangement;
    shaper.shape(this.grids);
    pilots.place(subframe, this.grids);
    for (let index = 0; index < neighbours.length; index++) {
      neighbours[index].send(trial, subframeIndex, subframe);
      this.sent[1 + index] = neighbours[index].grids.ports;
    }
    this.channel.carry(subframeIndex, this.sent, received);
    for (let antenna = 0; antenna < received.length; antenna++) {
      arrival.signal.take(arrangement, subframe, antenna, received[antenna]);
      this.whiteNoise.draw(trial, subframeIndex, antenna, scratch.elements);
      arrival.noise.take(arrangement, subframe, antenna, scratch);
    }
    if (this.ideal || this.measures(trial, subframeIndex)) this.takeTrueChannel(subframeIndex);
  }

  /** Receives a carried subframe at one SNR. The result is valid until the next call. */
  receive(subframeIndex: number, point: number): CombinedSymbols {
    const { arrangement, signal, noise, trueChannel } = this.arrivals[subframeIndex];
    this.noisy.mix(signal, noise, Math.sqrt(this.config.noiseVariances[point]));
    const known = this.ideal ? trueChannel.all : undefined;
    return arrangement.equaliser.equalise(point, this.noisy, known);
  }

  /** Goes right after the `receive` of a trial's first subframe. */
  recordEstimationError(trial: number, point: number, recorder: Recorder, metric: number): void {
    if (!this.measures(trial, 0)) return;
    const [{ arrangement, trueChannel }] = this.arrivals;
    recorder.record(point, metric, arrangement.equaliser.errorAgainst(trueChannel.all), 1);
  }

  private measures(trial: number, subframeIndex: number): boolean {
    return !this.ideal && trial < MEASURED_TRIALS && subframeIndex === 0;
  }

  private takeTrueChannel(subframeIndex: number): void {
    const { arrangement, trueChannel } = this.arrivals[subframeIndex];
    const antennas = this.received.length;
    for (let link = 0; link < trueChannel.rows.length; link++) {
      const port = Math.floor(link / antennas);
      this.channel.response(subframeIndex, 0, port, link % antennas, this.scratch);
      this.workspace.kernels.gather(
        trueChannel.rows[link].handle,
        this.scratch.elements.handle,
        arrangement.elements.byteOffset,
      );
    }
  }

  private arrange(filled: boolean): Arrangement[] {
    const { workspace, config } = this;
    const { settings, cell, seed } = config;
    const cells = settings.interferers.map(({ cellId }) => createCell(settings, cellId));
    const neighbours = settings.interferers.map((interferer, index) =>
      mapDistinct(cells[index], (carrier) => {
        const streamFor = (purpose: string): RandomStream =>
          new RandomStream(workspace, seed, `neighbour ${index} ${purpose}`);
        const context = { workspace, carrier, settings: interferer, streamFor };
        return new Neighbour(context, config.trafficFor(context), filled);
      }),
    );
    const shifts = cell.map((_, subframe) =>
      [cell, ...cells].map((one) => one[subframe].pilots.shift).join(),
    );
    return mapDistinct(
      shifts,
      (_, subframe) =>
        new Arrangement(workspace, {
          ...config,
          carrier: cell[subframe],
          layouts: config.layoutsIn(subframe),
          neighbours: neighbours.map((bySubframe) => bySubframe[subframe]),
        }),
    );
  }
}
