// What a neighbouring cell sends: random users, drawn anew for each subframe.
import type { DownlinkCarrier } from "../../../../phy/lte/downlink/downlink-carrier.js";
import { usableElements } from "../../../../phy/lte/downlink/holes.js";
import { fromDb } from "../../../../phy/mathematics/decibels.js";
import { mean } from "../../../../phy/mathematics/sums.js";
import { ComplexMatrix } from "../../../../phy/memory/complex-matrix.js";
import type { Bits, Floats, Integers, Workspace } from "../../../../phy/memory/workspace.js";
import { Precoder } from "../../../../phy/mimo/transmit-diversity.js";
import { BITS_PER_SYMBOL, type Modulation, Modulator } from "../../../../phy/modulation/qam.js";
import type { PortGrids } from "../../../../phy/ofdm/grid.js";
import type { RandomStream } from "../../../../phy/random/random-stream.js";
import type { InterfererSettings } from "./schema.js";

/** The users of one physical channel of a neighbour. */
export interface Traffic {
  /** The grid elements that it writes, each with its mean power. */
  readonly meanPowers: ReadonlyMap<number, number>;
  send(trial: number, gridIndex: number, subframe: number, grids: PortGrids): void;
}

export interface TrafficContext {
  readonly workspace: Workspace;
  /** The neighbour's, with its own cell id and pilot shift. */
  readonly carrier: DownlinkCarrier;
  readonly settings: InterfererSettings;
  /** Its place among the `interferers`. */
  readonly index: number;
  /** Each purpose's stream is this neighbour's own. */
  readonly streamFor: (purpose: string) => RandomStream;
}

/** Draws which of some users are there, and their powers. */
export class Occupancy {
  /** By user, in the real part. An absent user has 0. */
  readonly amplitudes: ComplexMatrix;
  readonly meanPower: number;
  private readonly levels: readonly number[];
  /** Two for each user. */
  private readonly draws: Floats;
  private readonly stream: RandomStream;

  constructor(
    private readonly context: TrafficContext,
    purpose: string,
    users: number,
  ) {
    const { load, userPowersDb } = context.settings;
    this.amplitudes = ComplexMatrix.zeros(context.workspace, 1, users);
    this.meanPower = load * mean(userPowersDb.map(fromDb));
    this.levels = userPowersDb.map((powerDb) => Math.sqrt(fromDb(powerDb)));
    this.draws = context.workspace.floats(2 * users);
    this.stream = context.streamFor(`${purpose} users`);
  }

  draw(trial: number, gridIndex: number, lowestFirst: boolean): void {
    const { amplitudes, draws, levels } = this;
    this.stream.fillUniform(draws, trial, gridIndex);
    amplitudes.clear();
    for (let user = 0, present = 0; user < amplitudes.columns; user++) {
      if (draws[2 * user] >= this.context.settings.load) continue;
      const level = levels[Math.floor(draws[2 * user + 1] * levels.length)];
      amplitudes.real[lowestFirst ? present++ : user] = level;
    }
  }
}

export interface SymbolTrafficConfig {
  readonly purpose: string;
  /** Each user's grid elements. */
  readonly users: readonly (readonly number[])[];
  readonly modulation: Modulation;
  /** Whether they are the channels under study, which `fill` applies to. */
  readonly studied?: boolean;
}

/** Users that send modulated random bits, as coded and scrambled ones look to another cell. */
export class SymbolTraffic implements Traffic {
  readonly meanPowers: ReadonlyMap<number, number>;
  private readonly occupancy: Occupancy;
  private readonly lowestFirst: boolean;
  private readonly payloads: RandomStream;
  private readonly modulator: Modulator;
  private readonly precoder: Precoder;
  /** By element. */
  private readonly owners: Integers;
  private readonly amplitudes: ComplexMatrix;
  private readonly symbols: ComplexMatrix;
  private readonly bits: Bits;

  constructor(
    private readonly context: TrafficContext,
    { purpose, modulation, studied = false, ...config }: SymbolTrafficConfig,
  ) {
    const { workspace, carrier } = context;
    const users = config.users.map((elements) => usableElements(carrier, elements));
    const elements = users.flat();
    this.occupancy = new Occupancy(context, purpose, users.length);
    this.lowestFirst = studied && context.settings.fill === "lowest";
    this.meanPowers = new Map(elements.map((element) => [element, this.occupancy.meanPower]));
    this.payloads = context.streamFor(`${purpose} bits`);
    this.modulator = new Modulator(workspace, modulation);
    this.precoder = new Precoder(workspace, carrier, { elements });
    this.owners = workspace.integersFrom(users.flatMap((own, user) => own.map(() => user)));
    this.amplitudes = ComplexMatrix.zeros(workspace, 1, elements.length);
    this.symbols = ComplexMatrix.zeros(workspace, 1, elements.length);
    this.bits = workspace.bits(elements.length * BITS_PER_SYMBOL[modulation]);
  }

  send(trial: number, gridIndex: number, _subframe: number, grids: PortGrids): void {
    const { kernels } = this.context.workspace;
    const { occupancy, amplitudes, symbols, bits } = this;
    occupancy.draw(trial, gridIndex, this.lowestFirst);
    this.payloads.fillBits(bits, trial, gridIndex);
    this.modulator.modulate(bits, symbols);
    kernels.gather(amplitudes.handle, occupancy.amplitudes.handle, this.owners.byteOffset);
    kernels.multiplyElements(symbols.handle, symbols.handle, amplitudes.handle);
    this.precoder.place(symbols, grids);
  }
}
