import type { Propagation } from "../../../../channels/propagation.js";
import type { Timeline } from "../../../../channels/term-series.js";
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

export interface DownlinkConfig {
  readonly settings: DownlinkSettings;
  readonly carriers: SubframeCarriers;
  readonly propagation: Propagation;
  readonly channels: readonly DownlinkChannel[];
  readonly seed: Seed;
  readonly gridStartsSeconds: Timeline;
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
}

/**
 * What downlink links share: the cell's pilots and other traffic, its neighbours, and the air to
 * one user. `gridIndex` is a subframe's place in the trial, and `subframe` its number in the frame.
 */
export class Downlink {
  /** The serving cell's grids. A link writes its own channels here, between `prepare` and `carry`. */
  readonly grids: PortGrids;
  readonly radio: RadioPath;
  private readonly otherTraffic: RandomStream | undefined;
  /** By their number in the frame. */
  private readonly subframes: readonly SubframeContents[];
  private readonly sent: (readonly Grid[])[];

  constructor(
    private readonly workspace: Workspace,
    private readonly config: DownlinkConfig,
  ) {
    const { settings, carriers, propagation, seed } = config;
    const [carrier] = carriers;
    const filled = settings.carrier.unusedElements === "filled";
    this.grids = new PortGrids(workspace, carrier);
    this.otherTraffic = filled ? new RandomStream(workspace, seed, "other traffic") : undefined;
    this.subframes = this.createSubframes(filled);
    this.sent = [this.grids.ports];
    const senders = [{ powerDb: 0 }, ...settings.interferers].map(({ powerDb }) => ({
      propagation,
      powerDb,
    }));
    const { numerology } = carrier;
    this.radio = new RadioPath(workspace, {
      ...config,
      numerology,
      senders,
      contents: this.subframes,
    });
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

  /** Adds the pilots and the neighbours, and has the air fade all cells' grids and draw the noise. */
  carry(trial: number, gridIndex: number, subframe: number): void {
    const { shaper, pilots, neighbours } = this.subframes[subframe];
    shaper.shape(this.grids);
    pilots.place(subframe, this.grids.ports);
    for (let index = 0; index < neighbours.length; index++) {
      neighbours[index].send(trial, gridIndex, subframe);
      this.sent[1 + index] = neighbours[index].grids.ports;
    }
    this.radio.air.carry(trial, gridIndex, subframe, this.sent);
  }

  /** Of the subframe that was carried last. */
  snapshot(gridIndex: number, symbols: CombinedSymbols): Snapshot {
    return this.radio.snapshot(gridIndex, this.grids.ports, symbols);
  }

  private createSubframes(filled: boolean): SubframeContents[] {
    const { workspace, config } = this;
    const { settings, carriers, seed } = config;
    const neighbourCarriers = settings.interferers.map(({ cellId }) =>
      createCarriers(settings, cellId),
    );
    const neighbours = settings.interferers.map((interferer, index) =>
      mapDistinct(neighbourCarriers[index], (carrier) => {
        const streamFor = (purpose: string): RandomStream =>
          new RandomStream(workspace, seed, `neighbour ${index} ${purpose}`);
        const context = { workspace, carrier, settings: interferer, index, streamFor };
        const studied = config.channels.map((channel) => channel.trafficFor(context));
        return new Neighbour(context, studied, filled);
      }),
    );
    const shifts = carriers.map((_, subframe) =>
      [carriers, ...neighbourCarriers].map((one) => one[subframe].pilots.shift).join(),
    );
    return mapDistinct(
      shifts,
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
