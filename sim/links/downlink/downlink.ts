import { type Channel, createChannel, type SentGrids } from "../../../channels/channel.js";
import { WhiteNoise } from "../../../channels/noise.js";
import type { Propagation } from "../../../channels/propagation.js";
import { assumedStatistics, leakagePower } from "../../../channels/statistics.js";
import { Carrier } from "../../../phy/carrier.js";
import type { CombinedSymbols } from "../../../phy/combiner.js";
import { reservedElements } from "../../../phy/downlink/cell-pilots.js";
import { PilotSignal } from "../../../phy/downlink/pilot-signal.js";
import type { SymbolLayout } from "../../../phy/downlink/transmit-diversity.js";
import { sum, tabulate } from "../../../phy/mathematics/sequences.js";
import type { Integers, Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream } from "../../../phy/random-stream.js";
import { Grid, PortGrids } from "../../../phy/subframe.js";
import type { DownlinkSettings } from "../../scenario/radio-schema.js";
import { offsetTolerance } from "../radio.js";
import { type Disturbance, Equaliser } from "./equaliser.js";
import { Neighbour } from "./neighbour.js";
import { AntennaRows, Reception } from "./reception.js";
import type { Traffic, TrafficContext } from "./traffic.js";

export interface DownlinkConfig {
  readonly settings: DownlinkSettings;
  readonly carrier: Carrier;
  readonly propagation: Propagation;
  /** The elements of the physical channel under study. */
  readonly layout: SymbolLayout;
  /** That channel as a neighbour sends it. */
  readonly trafficFor: (context: TrafficContext) => Traffic;
  readonly seed: number;
  /** The start of each subframe of a trial, from the first one's. */
  readonly subframeStartsSeconds: readonly number[];
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
}

/** One subframe as it arrived. Signal and noise stay apart, so that every SNR can use it. */
interface Arrival {
  readonly signal: Reception;
  readonly noise: Reception;
  readonly trueChannel: AntennaRows | undefined;
}

/**
 * What downlink links share: the cell's pilots and other traffic, its neighbours, the channel,
 * and the receiver as far as the combined symbols.
 */
export class Downlink {
  /** The serving cell's. A link writes its own channel here, between `prepare` and `carry`. */
  readonly grids: PortGrids;
  private readonly pilots: PilotSignal;
  private readonly otherTraffic: RandomStream | undefined;
  private readonly neighbours: readonly Neighbour[];
  private readonly sent: SentGrids;
  private readonly channel: Channel;
  private readonly whiteNoise: WhiteNoise;
  private readonly equaliser: Equaliser;

  private readonly elements: Integers;
  private readonly received: readonly Grid[];
  private readonly scratch: Grid;
  private readonly arrivals: readonly Arrival[];
  private readonly noisy: Reception;

  constructor(
    private readonly workspace: Workspace,
    private readonly config: DownlinkConfig,
  ) {
    const { settings, carrier, propagation, layout, seed, subframeStartsSeconds } = config;
    const { estimator } = settings.receiver;
    const antennas = propagation.receiveAntennas;
    const filled = settings.carrier.unusedElements === "filled";
    const reception = (): Reception =>
      new Reception(workspace, this.elements, this.pilots, antennas);

    this.grids = new PortGrids(workspace, carrier);
    this.pilots = new PilotSignal(workspace, carrier);
    this.otherTraffic = filled ? new RandomStream(workspace, seed, "other traffic") : undefined;
    this.neighbours = settings.interferers.map((interferer, index) => {
      const context = {
        workspace,
        carrier: new Carrier({
          ...settings.carrier,
          ports: carrier.ports,
          cellId: interferer.cellId,
        }),
        settings: interferer,
        streamFor: (purpose: string) =>
          new RandomStream(workspace, seed, `neighbour ${index} ${purpose}`),
      };
      return new Neighbour(context, config.trafficFor(context), filled);
    });
    this.sent = [this, ...this.neighbours].map(({ grids }) => grids.ports);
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
    this.equaliser = new Equaliser(workspace, {
      carrier,
      layout,
      antennas,
      estimator,
      statistics: assumedStatistics(propagation, offsetTolerance(settings.receiver)),
      disturbances: this.disturbances(),
    });

    this.elements = workspace.integersFrom(layout.elements);
    this.received = tabulate(antennas, () => new Grid(workspace, carrier));
    this.scratch = new Grid(workspace, carrier);
    this.arrivals = subframeStartsSeconds.map(() => ({
      signal: reception(),
      noise: reception(),
      trueChannel:
        estimator === "ideal"
          ? new AntennaRows(workspace, carrier.ports * antennas, layout.elements.length)
          : undefined,
    }));
    this.noisy = reception();
  }

  /** Starts a trial with fresh channels. */
  draw(trial: number): void {
    this.channel.draw(trial);
  }

  /** Fills every cell's grids with all but the link's own channel. */
  prepare(trial: number, subframeIndex: number, subframe: number): void {
    const { all, ports } = this.grids;
    if (this.otherTraffic) {
      this.otherTraffic.fillQpsk(all, trial, subframeIndex);
      if (ports.length > 1) {
        const change = 1 / Math.sqrt(ports.length) - 1;
        this.workspace.kernels.addScaled(all.handle, all.handle, all.handle, change);
      }
    }
    this.pilots.place(subframe, this.grids);
    for (const neighbour of this.neighbours) neighbour.send(trial, subframeIndex, subframe);
  }

  carry(trial: number, subframeIndex: number, subframe: number): void {
    const { received, scratch } = this;
    const { signal, noise, trueChannel } = this.arrivals[subframeIndex];
    this.channel.carry(subframeIndex, this.sent, received);
    for (let antenna = 0; antenna < received.length; antenna++) {
      signal.take(subframe, antenna, received[antenna]);
      this.whiteNoise.draw(trial, subframeIndex, antenna, scratch.elements);
      noise.take(subframe, antenna, scratch);
      for (let port = 0; trueChannel && port < this.grids.ports.length; port++) {
        this.channel.response(subframeIndex, 0, port, antenna, scratch);
        this.workspace.kernels.gather(
          trueChannel.rows[port * received.length + antenna].handle,
          scratch.elements.handle,
          this.elements.byteOffset,
        );
      }
    }
  }

  /** Receives a carried subframe at one SNR. The result is valid until the next call. */
  receive(subframeIndex: number, point: number): CombinedSymbols {
    const { signal, noise, trueChannel } = this.arrivals[subframeIndex];
    this.noisy.mix(signal, noise, Math.sqrt(this.config.noiseVariances[point]));
    return this.equaliser.equalise(point, this.noisy, trueChannel?.all);
  }

  private disturbances(): Disturbance[] {
    const { settings, carrier, propagation, layout, noiseVariances } = this.config;
    const interferenceOn = (elements: Iterable<number>): number =>
      sum(this.neighbours.map((neighbour) => neighbour.meanPowerOn(elements)));
    const [onPilots, onData] = [reservedElements(carrier), layout.elements].map(interferenceOn);
    const leakage = settings.channel.domain === "time" ? leakagePower(propagation, carrier) : 0;
    return noiseVariances.map((variance) => ({
      onPilots: variance + leakage + onPilots,
      onData: variance + leakage + onData,
    }));
  }
}
