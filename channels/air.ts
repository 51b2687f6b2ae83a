import { tabulate } from "../phy/mathematics/lists.js";
import { checkSize } from "../phy/mathematics/sizes.js";
import type { ComplexMatrix } from "../phy/memory/complex-matrix.js";
import { selectElements, type Selection } from "../phy/memory/selection.js";
import type { Workspace } from "../phy/memory/workspace.js";
import { AntennaRows } from "../phy/mimo/antenna-rows.js";
import { Grid } from "../phy/ofdm/grid.js";
import type { FrontEnd, FrontEndTuning } from "../phy/receiver/front-end.js";
import { type Places, Reception } from "../phy/receiver/reception.js";
import {
  type Channel,
  type ChannelConfig,
  createChannel,
  type SentGrids,
  TimeDomainChannel,
} from "./channel.js";
import { WhiteNoise } from "./noise.js";
import { StoredSamples } from "./stored-samples.js";

export interface AirConfig extends ChannelConfig {
  /** The elements and pilots that a receiver reads, by pilot sequence. All are of one size. */
  readonly places: readonly Places[];
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
  /** Whether a receiver may take its FFT again. Only `domain: time` has the samples for that. */
  readonly storesSamples?: boolean;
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
  /** For the reception of the latest `at`, if the samples are stored. */
  readonly frontEnd: FrontEnd | undefined;
  /** The one that was drawn last. */
  trial = 0;
  private readonly whiteNoise: WhiteNoise;
  private readonly received: readonly Grid[];
  private readonly scratch: Grid;
  /** The elements that any receiver reads. The others need no noise. */
  private readonly read: Selection;
  private readonly arrivals: readonly Arrival[];
  private readonly noisy: Reception;
  private readonly stored: StoredSamples | undefined;
  /** Of one sender, as `Arrival.trueChannel`. */
  private readonly otherGains: AntennaRows;
  private latestIndex = 0;
  private latestAmplitude = 0;
  private latestTuning: Readonly<FrontEndTuning> | undefined;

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
    const gains = (): AntennaRows =>
      new AntennaRows(workspace, transmitAntennas * antennas, places[0].elements.length);
    this.arrivals = tabulate(timeline === "continuous" ? 1 : timeline.length, () => ({
      signal: reception(),
      noise: reception(),
      trueChannel: gains(),
      isRevealed: false,
    }));
    this.noisy = reception();
    this.otherGains = gains();
    const stored = (this.stored =
      config.storesSamples && this.channel instanceof TimeDomainChannel
        ? new StoredSamples(workspace, config, this.channel, this.arrivals.length, this.received)
        : undefined);
    this.frontEnd = stored && {
      // The noise is white, and stays so under any tuning.
      retune: (tuning) => {
        const signal = stored.take(this.latestIndex, this.noisy.sequence, tuning);
        this.noisy.mix(signal, this.arrivalOf(this.latestIndex).noise, this.latestAmplitude);
        this.latestTuning = tuning;
      },
    };
  }

  /** Starts a trial with fresh channels. */
  draw(trial: number): void {
    this.trial = trial;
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
    this.stored?.keep(gridIndex, sent);
  }

  /** Signal plus noise of a carried grid, at one SNR. The result is valid until the next call. */
  at(gridIndex: number, point: number): Reception {
    const { signal, noise } = this.arrivalOf(gridIndex);
    this.latestIndex = gridIndex;
    this.latestAmplitude = Math.sqrt(this.config.noiseVariances[point]);
    this.latestTuning = undefined;
    this.noisy.mix(signal, noise, this.latestAmplitude);
    return this.noisy;
  }

  arrivalOf(gridIndex: number): Arrival {
    return this.arrivals[gridIndex % this.arrivals.length];
  }

  /** The wanted sender's true gains in the latest `at`: for an ideal receiver, and to measure a real one by. */
  trueGains(): ComplexMatrix {
    if (this.latestTuning) return this.gainsOf(0);
    const { isRevealed, trueChannel } = this.arrivalOf(this.latestIndex);
    return (isRevealed ? trueChannel : this.reveal(this.latestIndex)).all;
  }

  /** The same for any sender, worked out anew. They are valid until the next call. */
  gainsOf(sender: number): ComplexMatrix {
    this.fillGains(this.latestIndex, sender, this.otherGains, this.latestTuning);
    return this.otherGains.all;
  }

  /** Works out a grid's true channel from the fading as it is now. */
  reveal(gridIndex: number): AntennaRows {
    const arrival = this.arrivalOf(gridIndex);
    this.fillGains(gridIndex, 0, arrival.trueChannel);
    arrival.isRevealed = true;
    return arrival.trueChannel;
  }

  private fillGains(
    gridIndex: number,
    sender: number,
    { rows }: AntennaRows,
    tuning?: Readonly<FrontEndTuning>,
  ): void {
    const { antennas, scratch, channel } = this;
    const { elements } = this.config.places[this.arrivalOf(gridIndex).signal.sequence];
    for (let link = 0; link < rows.length; link++) {
      const port = Math.floor(link / antennas);
      if (tuning && channel instanceof TimeDomainChannel)
        channel.tunedResponse(gridIndex, sender, port, link % antennas, scratch, tuning);
      else channel.response(gridIndex, sender, port, link % antennas, scratch);
      this.workspace.kernels.gather(
        rows[link].handle,
        scratch.elements.handle,
        elements.byteOffset,
      );
    }
  }
}
