import { tabulate } from "../phy/mathematics/lists.js";
import { checkSize } from "../phy/mathematics/sizes.js";
import type { ComplexMatrix } from "../phy/memory/complex-matrix.js";
import { selectElements, type Selection } from "../phy/memory/selection.js";
import type { Workspace } from "../phy/memory/workspace.js";
import { AntennaRows } from "../phy/mimo/antenna-rows.js";
import { Grid } from "../phy/ofdm/grid.js";
import { type Places, Reception } from "../phy/receiver/reception.js";
import { type Channel, type ChannelConfig, createChannel, type SentGrids } from "./channel.js";
import { WhiteNoise } from "./noise.js";

export interface AirConfig extends ChannelConfig {
  /** The elements and pilots that a receiver reads, by pilot sequence. All are of one size. */
  readonly places: readonly Places[];
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
}

/** One grid as it arrived. Signal and noise stay apart, so that every SNR can use it. */
export interface Arrival {
  readonly signal: Reception;
  readonly noise: Reception;
  /** The true gains, in row port · antennas + antenna. They are valid only once `isRevealed`. */
  readonly trueChannel: AntennaRows;
  isRevealed: boolean;
}

/**
 * Fading and noise, from the senders' grids to what a receiver reads at any SNR. The first sender
 * is the wanted one. A trial's grids stay at hand, except on a continuous timeline: there only the latest does.
 */
export class Air {
  readonly channel: Channel;
  readonly antennas: number;
  private readonly whiteNoise: WhiteNoise;
  private readonly received: readonly Grid[];
  private readonly scratch: Grid;
  /** The elements that any receiver reads. The others need no noise. */
  private readonly read: Selection;
  private readonly arrivals: readonly Arrival[];
  private readonly noisy: Reception;
  private latestIndex = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly config: AirConfig,
  ) {
    const { numerology, places, gridStartsSeconds: timeline } = config;
    const { transmitAntennas, receiveAntennas: antennas } = config.senders[0].propagation;
    const lists = [...new Set(places)].map(({ elements, pilots }) => [
      elements,
      ...pilots.ports.map((port) => port.elements),
    ]);
    const sizes = new Set(lists.map((own) => own.map(({ length }) => length).join()));
    checkSize(sizes.size === 1, "every grid must have as many elements and pilots to read");
    const reception = (): Reception => new Reception(workspace, places[0], antennas);
    this.channel = createChannel(workspace, config);
    this.antennas = antennas;
    this.whiteNoise = new WhiteNoise(workspace, config.seed);
    this.received = tabulate(antennas, () => new Grid(workspace, numerology));
    this.scratch = new Grid(workspace, numerology);
    this.read = selectElements(
      workspace,
      lists.flat().flatMap((elements) => [...elements]),
    );
    this.arrivals = tabulate(timeline === "continuous" ? 1 : timeline.length, () => ({
      signal: reception(),
      noise: reception(),
      trueChannel: new AntennaRows(
        workspace,
        transmitAntennas * antennas,
        places[0].elements.length,
      ),
      isRevealed: false,
    }));
    this.noisy = reception();
  }

  /** Starts a trial with fresh channels. */
  draw(trial: number): void {
    this.channel.draw(trial);
  }

  /**
   * Fades a grid and draws its noise, once for all SNRs. `gridIndex` is the grid's place in the
   * trial, and `sequence` the number of the pilot sequence that it was sent with.
   */
  carry(trial: number, gridIndex: number, sequence: number, sent: SentGrids): void {
    const { received, scratch, read } = this;
    const arrival = this.arrivalOf(gridIndex);
    const places = this.config.places[sequence];
    this.channel.carry(gridIndex, sent, received, read);
    for (let antenna = 0; antenna < received.length; antenna++) {
      arrival.signal.take(places, sequence, antenna, received[antenna]);
      this.whiteNoise.draw(trial, gridIndex, antenna, scratch.elements, read);
      arrival.noise.take(places, sequence, antenna, scratch);
    }
    arrival.isRevealed = false;
  }

  /** Signal plus noise of a carried grid, at one SNR. The result is valid until the next call. */
  at(gridIndex: number, point: number): Reception {
    const { signal, noise } = this.arrivalOf(gridIndex);
    this.latestIndex = gridIndex;
    this.noisy.mix(signal, noise, Math.sqrt(this.config.noiseVariances[point]));
    return this.noisy;
  }

  arrivalOf(gridIndex: number): Arrival {
    return this.arrivals[gridIndex % this.arrivals.length];
  }

  /** The wanted sender's true gains in the latest `at`: for an ideal receiver, and to measure a real one by. */
  trueGains(): ComplexMatrix {
    const { isRevealed, trueChannel } = this.arrivalOf(this.latestIndex);
    return (isRevealed ? trueChannel : this.reveal(this.latestIndex)).all;
  }

  /** Works out a grid's true channel from the fading as it is now. */
  reveal(gridIndex: number): AntennaRows {
    const { antennas, scratch } = this;
    const arrival = this.arrivalOf(gridIndex);
    const { elements } = this.config.places[arrival.signal.sequence];
    const { rows } = arrival.trueChannel;
    for (let link = 0; link < rows.length; link++) {
      this.channel.response(gridIndex, 0, Math.floor(link / antennas), link % antennas, scratch);
      this.workspace.kernels.gather(
        rows[link].handle,
        scratch.elements.handle,
        elements.byteOffset,
      );
    }
    arrival.isRevealed = true;
    return arrival.trueChannel;
  }
}
