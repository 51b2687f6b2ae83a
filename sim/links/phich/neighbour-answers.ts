import { PhichTransmitter } from "../../../phy/downlink/phich-signal.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import type { Bits } from "../../../phy/memory/workspace.js";
import type { RandomStream } from "../../../phy/random-stream.js";
import type { PortGrids } from "../../../phy/subframe.js";
import { Occupancy, type Traffic, type TrafficContext } from "../downlink/traffic.js";
import { levelDb, phichMapping } from "./plan.js";
import type { PhichSettings } from "./schema.js";

/** A neighbour's ACK/NACK channels, each with a user of its own. */
export class NeighbourAnswers implements Traffic {
  readonly meanPowers: ReadonlyMap<number, number>;
  private readonly occupancy: Occupancy;
  private readonly answers: RandomStream;
  private readonly transmitter: PhichTransmitter;
  private readonly amplitude: number;
  private readonly bits: Bits;

  constructor(
    private readonly context: TrafficContext,
    settings: PhichSettings,
  ) {
    const mapping = phichMapping(settings, context.carrier);
    const power = fromDb(levelDb(settings, mapping, 1));
    this.amplitude = Math.sqrt(power);
    const { table, bands } = mapping;
    const places = table.flat();
    this.occupancy = new Occupancy(context, "answer", table.length);
    this.meanPowers = new Map(
      bands.flatMap(({ elements }, band) => {
        const channels = places.filter((place) => place === band).length;
        return elements.map((element) => [element, channels * power * this.occupancy.meanPower]);
      }),
    );
    this.answers = context.streamFor("answer bits");
    this.transmitter = new PhichTransmitter(context.workspace, context.carrier, mapping);
    this.bits = context.workspace.bits(table.length);
  }

  send(trial: number, subframeIndex: number, subframe: number, grids: PortGrids): void {
    const { occupancy, bits, transmitter } = this;
    occupancy.draw(trial, subframeIndex, this.context.settings.fill === "lowest");
    this.answers.fillBits(bits, trial, subframeIndex);
    for (let channel = 0; channel < bits.length; channel++)
      transmitter.add(channel, bits[channel], this.amplitude * occupancy.amplitudes.real[channel]);
    transmitter.send(subframe, grids);
  }
}
