import { PcfichSignal } from "../../../phy/lte/downlink/pcfich-signal.js";
import { PhichTransmitter } from "../../../phy/lte/downlink/phich-signal.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import type { Bits, Floats } from "../../../phy/memory/workspace.js";
import type { RandomStream } from "../../../phy/random/random-stream.js";
import type { PortGrids } from "../../../phy/ofdm/grid.js";
import { Occupancy, type Traffic, type TrafficContext } from "../shared/downlink/traffic.js";
import { type ControlSize, drawnSize } from "./grants.js";
import { levelDb, phichMapping, sizeIndicatorElements } from "./plan.js";
import type { PhichSettings } from "./schema.js";

/** A neighbour's ACK/NACK channels, each with a user of its own, and its PCFICH. */
export class NeighbourAckNacks implements Traffic {
  readonly meanPowers: ReadonlyMap<number, number>;
  private readonly occupancy: Occupancy;
  private readonly ackNacks: RandomStream;
  private readonly transmitter: PhichTransmitter;
  private readonly amplitude: number;
  private readonly bits: Bits;
  private readonly pcfich: PcfichSignal | undefined;
  private readonly sizes: RandomStream;
  private readonly sizeDraw: Floats;

  constructor(
    private readonly context: TrafficContext,
    settings: PhichSettings,
    private readonly controlSizes: readonly ControlSize[],
  ) {
    const { workspace, carrier } = context;
    const mapping = phichMapping(settings, carrier, context.index);
    const indicator = sizeIndicatorElements(settings, carrier, mapping);
    const power = fromDb(levelDb(settings, mapping, 1));
    this.amplitude = Math.sqrt(power);
    const { table, bands } = mapping;
    const places = table.flat();
    this.occupancy = new Occupancy(context, "answer", table.length);
    this.meanPowers = new Map([
      ...indicator.map((element) => [element, 1] as const),
      ...bands.flatMap(({ elements }, band) => {
        const channels = places.filter((place) => place === band).length;
        return elements.map(
          (element) => [element, channels * power * this.occupancy.meanPower] as const,
        );
      }),
    ]);
    this.ackNacks = context.streamFor("answer bits");
    this.transmitter = new PhichTransmitter(workspace, carrier, mapping);
    this.bits = workspace.bits(table.length);
    this.pcfich =
      indicator.length > 0 ? new PcfichSignal(workspace, carrier, indicator) : undefined;
    this.sizes = context.streamFor("control size");
    this.sizeDraw = workspace.floats(1);
  }

  send(trial: number, gridIndex: number, subframe: number, grids: PortGrids): void {
    const { occupancy, bits, transmitter } = this;
    occupancy.draw(trial, gridIndex, this.context.settings.fill === "lowest");
    this.ackNacks.fillBits(bits, trial, gridIndex);
    for (let channel = 0; channel < bits.length; channel++)
      transmitter.add(channel, bits[channel], this.amplitude * occupancy.amplitudes.real[channel]);
    transmitter.send(subframe, grids);
    this.sizes.fillUniform(this.sizeDraw, trial, gridIndex);
    this.pcfich?.send(subframe, 1 + drawnSize(this.controlSizes, this.sizeDraw[0]), grids);
  }
}
