import type { Complex } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import type { ComplexMatrix } from "../../memory/complex-matrix.js";
import { CodeFilter, VALUES_PER_BRANCH } from "./code-filter.js";
import { pathResponse, type SignalledPucch } from "./code-responses.js";
import { along, nearestAckNack } from "./detection.js";
import { ACK_NACK_SYMBOLS } from "./pucch-signal.js";

/** A first look at every user, on its own two codes alone. Energies are sums over the branches. */
export class OwnCodes {
  /** Slots × antennas. */
  readonly branches: number;
  readonly symbols: readonly Complex[];
  /** These four are by user. */
  readonly filters: readonly CodeFilter[];
  /** The value that gathers most energy, whether or not the user sends. */
  readonly ackNacks: Int32Array;
  readonly energies: Float64Array;
  /** What is left on the two codes: where pilots and data disagree. */
  readonly mismatches: Float64Array;
  /** By user: the energy of pilots and data apart, and the two components of their correlation. */
  private readonly moments: Float64Array;
  private readonly pilotShare: number;
  /** By user and branch: the data's and the pilots' place in the matrix, and the data's weight. */
  private readonly places: Int32Array;
  private readonly dataWeights: Float64Array;

  constructor({ space, users, format }: SignalledPucch, { rows, pitch }: ComplexMatrix) {
    this.branches = users[0].length * rows;
    this.symbols = ACK_NACK_SYMBOLS[format];
    this.filters = users.map((codes) => new CodeFilter(pathResponse(space, codes), rows));
    this.ackNacks = new Int32Array(users.length);
    this.energies = new Float64Array(users.length);
    this.mismatches = new Float64Array(users.length);
    this.moments = new Float64Array(3 * users.length);
    this.pilotShare = space.layout.pilot.symbols.length / space.carrier.symbolsPerSlot;
    const branches = this.filters.flatMap(({ taps }) =>
      tabulate(rows, (antenna) =>
        taps.map(({ data: [data], pilot: [pilot] }) => ({ start: antenna * pitch, data, pilot })),
      ).flat(),
    );
    this.places = Int32Array.from(
      branches.flatMap(({ start, data, pilot }) => [start + data.bin, start + pilot.bin]),
    );
    this.dataWeights = Float64Array.from(
      branches.flatMap(({ data: { value } }) => [value.real, value.imaginary]),
    );
  }

  /** Also fills the filters' outputs, faster than their `apply` would. */
  read({ real, imaginary }: ComplexMatrix): void {
    const { filters, symbols, pilotShare, places, dataWeights, moments } = this;
    const pilotWeight = Math.sqrt(pilotShare);
    for (let user = 0, tap = 0; user < filters.length; user++) {
      const { outputs } = filters[user];
      let data = 0;
      let pilot = 0;
      let crossReal = 0;
      let crossImaginary = 0;
      for (let at = 0; at < outputs.length; at += VALUES_PER_BRANCH, tap += 2) {
        const e = real[places[tap]];
        const f = imaginary[places[tap]];
        // The pilot is a + jb, and the data without its fixed phase c + jd.
        const c = (outputs[at] = e * dataWeights[tap] + f * dataWeights[tap + 1]);
        const d = (outputs[at + 1] = f * dataWeights[tap] - e * dataWeights[tap + 1]);
        const a = (outputs[at + 2] = pilotWeight * real[places[tap + 1]]);
        const b = (outputs[at + 3] = pilotWeight * imaginary[places[tap + 1]]);
        data += c * c + d * d;
        pilot += a * a + b * b;
        crossReal += a * c + b * d;
        crossImaginary += a * d - b * c;
      }
      moments[3 * user] = data + pilot;
      moments[3 * user + 1] = crossReal;
      moments[3 * user + 2] = crossImaginary;
      this.ackNacks[user] = nearestAckNack(symbols, crossReal, crossImaginary);
      const energy = (this.energies[user] = this.energyFor(user, this.ackNacks[user]));
      this.mismatches[user] = Math.max(data / (1 - pilotShare) + pilot / pilotShare - energy, 0);
    }
  }

  energyFor(user: number, ackNack: number): number {
    const { moments } = this;
    const at = 3 * user;
    return moments[at] + 2 * along(this.symbols[ackNack], moments[at + 1], moments[at + 2]);
  }

  symbolOf(user: number): Complex {
    return this.symbols[this.ackNacks[user]];
  }

  /** Takes all users' signals, as they were read, out of a matrix. */
  subtract({ real, imaginary }: ComplexMatrix): void {
    const { filters, places, dataWeights } = this;
    const pilotWeight = Math.sqrt(this.pilotShare);
    for (let user = 0, tap = 0; user < filters.length; user++) {
      const { outputs } = filters[user];
      const { real: c, imaginary: d } = this.symbolOf(user);
      for (let at = 0; at < outputs.length; at += VALUES_PER_BRANCH, tap += 2) {
        // The channel is a + jb, and the data's weight with its symbol e + jf.
        const a = outputs[at + 2] + outputs[at] * c + outputs[at + 1] * d;
        const b = outputs[at + 3] + outputs[at + 1] * c - outputs[at] * d;
        const e = dataWeights[tap] * c - dataWeights[tap + 1] * d;
        const f = dataWeights[tap] * d + dataWeights[tap + 1] * c;
        real[places[tap]] -= a * e - b * f;
        imaginary[places[tap]] -= a * f + b * e;
        real[places[tap + 1]] -= a * pilotWeight;
        imaginary[places[tap + 1]] -= b * pilotWeight;
      }
    }
  }
}
