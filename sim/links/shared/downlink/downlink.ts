import type { SentGrids, Sender } from "../../../../channels/channel.js";
import type { Propagation } from "../../../../channels/propagation.js";
import type { Timeline } from "../../../../channels/term-series.js";
import { hasCommonSignals } from "../../../../phy/lte/downlink/common-signals.js";
import { CommonTransmitter } from "../../../../phy/lte/downlink/common-transmitter.js";
import { phichConfigOf } from "../../../../phy/lte/downlink/phich-layout.js";
import {
  SUBCARRIERS_PER_BLOCK,
  SUBFRAMES_PER_FRAME,
} from "../../../../phy/lte/frame/numerology.js";
import { mapDistinct } from "../../../../phy/mathematics/memoising.js";
import type { Workspace } from "../../../../phy/memory/workspace.js";
import type { SymbolLayout } from "../../../../phy/mimo/transmit-diversity.js";
import type { CombinedSymbols } from "../../../../phy/modulation/combined-symbols.js";
import { type Grid, PortGrids } from "../../../../phy/ofdm/grid.js";
import { RandomStream, type Seed } from "../../../../phy/random/random-stream.js";
import type { Snapshot } from "../contract/snapshot.js";
import { RadioPath } from "../radio/radio-path.js";
import { createCarriers, type SubframeCarriers } from "./carriers.js";
import { Neighbour } from "./neighbour.js";
import type { DownlinkSettings } from "./schema.js";
import { SubframeContents } from "./subframe.js";
import type { Traffic, TrafficContext } from "./traffic.js";

/** A physical channel that is sent and received. */
export interface DownlinkChannel {
  /** Where its symbols lie. The receiver gives the combined symbols of each layout. */
  layoutsIn(subframe: number): readonly SymbolLayout[];
  /** The same channel as a neighbour sends it. */
  trafficFor(context: TrafficContext): Traffic;
}

export interface CellsConfig {
  readonly settings: DownlinkSettings;
  readonly carriers: SubframeCarriers;
  readonly propagation: Propagation;
  readonly channels: readonly DownlinkChannel[];
  readonly seed: Seed;
  /** Whether subframes 0 and 5 are sent too, with every cell's synchronisation signals and broadcast channel. */
  readonly wholeFrames?: boolean;
}

export interface DownlinkConfig extends CellsConfig {
  readonly gridStartsSeconds: Timeline;
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
}

/**
 * What is sent around a link's own channels: the cell's pilots, common signals and other traffic,
 * and its neighbours. `gridIndex` is a subframe's place in the trial, and `subframe` its number in the frame.
 */
export class DownlinkCells {
  /** The serving cell's grids. A link writes its own channels here, after `prepare`. */
  readonly grids: PortGrids;
  /** The serving cell, and then its neighbours. */
  readonly senders: readonly Sender[];
  /** By their number in the frame. */
  protected readonly subframes: readonly SubframeContents[];
  private readonly otherTraffic: RandomStream | undefined;
  /** By subframe and sender. */
  private readonly common: readonly (readonly CommonTransmitter[] | undefined)[];
  private readonly sent: (readonly Grid[])[];

  constructor(
    private readonly workspace: Workspace,
    private readonly config: CellsConfig,
  ) {
    const { settings, carriers, propagation, seed } = config;
    const [carrier] = carriers;
    const filled = settings.carrier.unusedElements === "filled";
    const neighbourCarriers = settings.interferers.map(({ cellId }) =>
      createCarriers(settings, cellId),
    );
    const phich = phichConfigOf(settings.carrier);
    this.grids = new PortGrids(workspace, carrier);
    this.otherTraffic = filled ? new RandomStream(workspace, seed, "other traffic") : undefined;
    this.common = carriers.map((_, subframe) =>
      config.wholeFrames && hasCommonSignals(subframe)
        ? [carriers, ...neighbourCarriers].map(
            (own) => new CommonTransmitter(workspace, own[subframe], phich, subframe),
          )
        : undefined,
    );
    this.subframes = this.createSubframes(neighbourCarriers, filled);
    this.sent = [this.grids.ports];
    this.senders = [{ powerDb: 0 }, ...settings.interferers].map(({ powerDb }) => ({
      propagation,
      powerDb,
    }));
  }

  /** Fills the serving cell's grids with other users' traffic, or empties them. */
  prepare(trial: number, gridIndex: number, subframe: number): void {
    const { all, ports } = this.grids;
    if (!this.otherTraffic) return all.clear();
    this.otherTraffic.fillQpsk(all, trial, gridIndex);
    if (ports.length > 1) {
      // The ports share an element's power: all += change · all scales them by 1/√ports.
      const change = 1 / Math.sqrt(ports.length) - 1;
      this.workspace.kernels.addScaled(all.handle, all.handle, all.handle, change);
      this.subframes[subframe].shaper.clearUnpaired(this.grids);
    }
  }

  /** Adds the common signals, the pilots and the neighbours. Ten trials share a frame number. */
  complete(trial: number, gridIndex: number, subframe: number): SentGrids {
    const { shaper, pilots, neighbours } = this.subframes[subframe];
    const common = this.common[subframe];
    const frame = Math.floor(trial / SUBFRAMES_PER_FRAME);
    shaper.shape(this.grids);
    common?.[0].send(frame, this.grids);
    pilots.place(subframe, this.grids.ports);
    for (let index = 0; index < neighbours.length; index++) {
      const neighbour = neighbours[index];
      // Its traffic need not cover all that the common signals of an earlier subframe did.
      if (this.config.wholeFrames) neighbour.grids.all.clear();
      neighbour.send(trial, gridIndex, subframe);
      if (common) {
        common[1 + index].send(frame, neighbour.grids);
        neighbour.pilots.place(subframe, neighbour.grids.ports);
      }
      this.sent[1 + index] = neighbour.grids.ports;
    }
    return this.sent;
  }

  private createSubframes(
    neighbourCarriers: readonly SubframeCarriers[],
    filled: boolean,
  ): SubframeContents[] {
    const { workspace, config } = this;
    const { settings, carriers, seed } = config;
    const neighbours = settings.interferers.map((interferer, index) =>
      mapDistinct(neighbourCarriers[index], (carrier) => {
        const streamFor = (purpose: string): RandomStream =>
          new RandomStream(workspace, seed, `neighbour ${index} ${purpose}`);
        const context = { workspace, carrier, settings: interferer, index, streamFor };
        const studied = config.channels.map((channel) => channel.trafficFor(context));
        return new Neighbour(context, studied, filled);
      }),
    );
    const kinds = carriers.map((_, subframe) =>
      this.common[subframe]
        ? `subframe ${subframe}`
        : [carriers, ...neighbourCarriers].map((one) => one[subframe].pilots.shift).join(),
    );
    return mapDistinct(
      kinds,
      (_, subframe) =>
        new SubframeContents(workspace, {
          ...config,
          carrier: carriers[subframe],
          layouts: config.channels.flatMap((channel) => channel.layoutsIn(subframe)),
          neighbours: neighbours.map((bySubframe) => bySubframe[subframe]),
        }),
    );
  }
}

/** What downlink links share: the cells, and the air to one user. */
export class Downlink extends DownlinkCells {
  readonly radio: RadioPath;

  constructor(workspace: Workspace, config: DownlinkConfig) {
    super(workspace, config);
    const { numerology } = config.carriers[0];
    this.radio = new RadioPath(workspace, {
      ...config,
      numerology,
      senders: this.senders,
      contents: this.subframes,
      blockSubcarriers: SUBCARRIERS_PER_BLOCK,
    });
  }

  /** Completes all cells' grids, and has the air fade them and draw the noise. */
  carry(trial: number, gridIndex: number, subframe: number): void {
    this.radio.carry(trial, gridIndex, subframe, this.complete(trial, gridIndex, subframe));
  }

  /** Of the subframe that was carried last. */
  snapshot(gridIndex: number, symbols: CombinedSymbols): Snapshot {
    return this.radio.snapshot(gridIndex, this.grids.ports, symbols);
  }
}
