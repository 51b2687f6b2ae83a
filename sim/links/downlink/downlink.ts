import { createChannel } from "../../../channels/channel.js";
import type { Propagation } from "../../../channels/propagation.js";
import type { Timeline } from "../../../channels/term-series.js";
import type { SymbolLayout } from "../../../phy/downlink/transmit-diversity.js";
import { mapDistinct } from "../../../phy/mathematics/sequences.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream, type Seed } from "../../../phy/random-stream.js";
import { type Grid, PortGrids } from "../../../phy/subframe.js";
import type { DownlinkSettings } from "../../scenario/radio-schema.js";
import { FrontEnd } from "../receiver/front-end.js";
import { Arrangement } from "./arrangement.js";
import { type Cell, createCell } from "./cell.js";
import { Neighbour } from "./neighbour.js";
import type { Traffic, TrafficContext } from "./traffic.js";

/** A physical channel that is sent and received. */
export interface DownlinkChannel {
  /** The receiver gives the combined symbols of each. */
  layoutsIn(subframe: number): readonly SymbolLayout[];
  /** The same channel as a neighbour sends it. */
  trafficFor(context: TrafficContext): Traffic;
}

export interface DownlinkConfig {
  readonly settings: DownlinkSettings;
  readonly cell: Cell;
  readonly propagation: Propagation;
  readonly channels: readonly DownlinkChannel[];
  readonly seed: Seed;
  readonly subframeStartsSeconds: Timeline;
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
}

/** What downlink links share: the cell's pilots and other traffic, its neighbours, and the way to one user. */
export class Downlink {
  /** The serving cell's. A link writes its own channels here, between `prepare` and `carry`. */
  readonly grids: PortGrids;
  readonly receiver: FrontEnd;
  private readonly otherTraffic: RandomStream | undefined;
  /** By subframe. */
  private readonly arrangements: readonly Arrangement[];
  private readonly sent: (readonly Grid[])[];

  constructor(
    private readonly workspace: Workspace,
    private readonly config: DownlinkConfig,
  ) {
    const { settings, cell, propagation, seed, subframeStartsSeconds: timeline } = config;
    const [carrier] = cell;
    const filled = settings.carrier.unusedElements === "filled";
    this.grids = new PortGrids(workspace, carrier);
    this.otherTraffic = filled ? new RandomStream(workspace, seed, "other traffic") : undefined;
    this.arrangements = this.arrange(filled);
    this.sent = [this.grids.ports];
    const senders = [{ powerDb: 0 }, ...settings.interferers].map(({ powerDb }) => ({
      propagation,
      powerDb,
    }));
    this.receiver = new FrontEnd(workspace, {
      ...config,
      carrier,
      channel: createChannel(workspace, {
        ...config,
        carrier,
        senders,
        domain: settings.channel.domain,
      }),
      antennas: propagation.receiveAntennas,
      ideal: settings.receiver.estimator === "ideal",
      tuners: this.arrangements,
      keptSubframes: timeline === "continuous" ? 1 : timeline.length,
    });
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
    const { shaper, pilots, neighbours } = this.arrangements[subframe];
    shaper.shape(this.grids);
    pilots.place(subframe, this.grids);
    for (let index = 0; index < neighbours.length; index++) {
      neighbours[index].send(trial, subframeIndex, subframe);
      this.sent[1 + index] = neighbours[index].grids.ports;
    }
    this.receiver.carry(trial, subframeIndex, subframe, this.sent);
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
        const studied = config.channels.map((channel) => channel.trafficFor(context));
        return new Neighbour(context, studied, filled);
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
          layouts: config.channels.flatMap((channel) => channel.layoutsIn(subframe)),
          neighbours: neighbours.map((bySubframe) => bySubframe[subframe]),
        }),
    );
  }
}
