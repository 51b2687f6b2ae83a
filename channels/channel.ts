import { fromDb } from "../phy/mathematics/decibels.js";
import { onDemand } from "../phy/mathematics/memoising.js";
import { selectAll, type Selection } from "../phy/memory/selection.js";
import type { Workspace } from "../phy/memory/workspace.js";
import { type Grid, Waveform } from "../phy/ofdm/grid.js";
import type { Numerology } from "../phy/ofdm/numerology.js";
import { Ofdm } from "../phy/ofdm/ofdm.js";
import type { Seed } from "../phy/random/random-stream.js";
import type { FrontEndTuning } from "../phy/receiver/front-end.js";
import { Fading } from "./fading.js";
import { FrequencyResponse } from "./frequency-response.js";
import { Mixer } from "./mixer.js";
import { type Path, pathsOf, type Propagation } from "./propagation.js";
import type { Timeline } from "./term-series.js";
import { ordersNeeded, WaveformFilter } from "./waveform-filter.js";

export const DOMAINS = ["time", "frequency"] as const;
export type Domain = (typeof DOMAINS)[number];

/** A user or a cell. Each fades on its own, by its place in the list. */
export interface Sender {
  readonly propagation: Propagation;
  /** The mean gain from each of its ports to each receive antenna. */
  readonly powerDb: number;
}

export interface ChannelConfig {
  readonly numerology: Numerology;
  readonly senders: readonly Sender[];
  readonly domain: Domain;
  readonly seed: Seed;
  readonly gridStartsSeconds: Timeline;
}

/** By sender, the grid of each of its ports. A sender without any is silent. */
export type SentGrids = readonly (readonly Grid[])[];

interface SenderChannel {
  readonly paths: readonly Path[];
  readonly fading: Fading;
  readonly frequencyResponse: FrequencyResponse;
}

/** The paths as FFT windows see them that start so much later. None comes more than a symbol early. */
function shiftedPaths(paths: readonly Path[], { fftSize }: Numerology, samples: number): Path[] {
  return paths.map(({ power, delaySamples }) => ({
    power,
    delaySamples: Math.max(delaySamples - samples, -fftSize),
  }));
}

/** Everything between the senders' grids and each receive antenna's, except noise. */
export abstract class Channel {
  /** At the receiver. */
  readonly antennas: number;
  /** By sender. */
  protected readonly senders: readonly SenderChannel[];

  constructor(
    protected readonly workspace: Workspace,
    config: ChannelConfig,
    ordersFor: (propagation: Propagation, numerology: Numerology) => number,
  ) {
    const { numerology } = config;
    this.antennas = config.senders[0].propagation.receiveAntennas;
    this.senders = config.senders.map(({ propagation, powerDb }, sender) => {
      const paths = pathsOf(propagation, numerology).map((path) => ({
        ...path,
        power: path.power * fromDb(powerDb),
      }));
      const name = sender === 0 ? "" : ` ${sender}`;
      const orders = ordersFor(propagation, numerology);
      return {
        paths,
        fading: new Fading(workspace, { ...config, propagation, name, orders }),
        frequencyResponse: new FrequencyResponse(workspace, numerology, paths),
      };
    });
  }

  /** Starts a trial with fresh channels. */
  draw(trial: number): void {
    for (const { fading } of this.senders) fading.draw(trial);
  }

  fadingOf(sender: number): Fading {
    return this.senders[sender].fading;
  }

  /** The true gain of each element. Of the receivers, only `ideal` may use it. */
  response(gridIndex: number, sender: number, port: number, antenna: number, response: Grid): void {
    const { fading, frequencyResponse } = this.senders[sender];
    fading.evaluate(gridIndex, port, antenna);
    frequencyResponse.compute(fading.gains[port], response);
  }

  /** Sends one of the trial's grids, and fills a grid for each receive antenna: at least where it is `read`. */
  abstract carry(
    gridIndex: number,
    sent: SentGrids,
    received: readonly Grid[],
    read?: Selection,
  ): void;
}

/** IFFT and prefix, the multipath filters, prefix removal and FFT. */
export class TimeDomainChannel extends Channel {
  private readonly ofdm: Ofdm;
  private readonly waveform: Waveform;
  /** These two are by the shift of the FFT windows. The responses are also by sender. */
  private readonly filterAt: (shiftSamples: number) => WaveformFilter;
  private readonly responsesAt: (shiftSamples: number) => readonly FrequencyResponse[];
  private readonly mixerAt: (shiftHz: number) => Mixer;

  constructor(workspace: Workspace, config: ChannelConfig) {
    const { numerology } = config;
    super(workspace, config, ordersNeeded);
    this.ofdm = new Ofdm(workspace, numerology);
    this.waveform = new Waveform(workspace, numerology);
    this.filterAt = onDemand((samples) => {
      const inputs = this.senders.flatMap(({ paths, fading }) =>
        fading.gains.map((_, port) => ({
          paths: shiftedPaths(paths, numerology, samples),
          fading,
          port,
        })),
      );
      return new WaveformFilter(workspace, numerology, this.ofdm, inputs);
    });
    this.responsesAt = onDemand((samples) =>
      this.senders.map(
        ({ paths }) =>
          new FrequencyResponse(workspace, numerology, shiftedPaths(paths, numerology, samples)),
      ),
    );
    const orders = Math.max(
      ...config.senders.map(({ propagation }) => ordersNeeded(propagation, numerology)),
    );
    this.mixerAt = onDemand((hertz) => new Mixer(workspace, numerology, hertz, orders));
    // A size that it cannot do is refused at set-up.
    this.filterAt(0);
  }

  carry(gridIndex: number, sent: SentGrids, received: readonly Grid[]): void {
    const { senders } = this;
    const filter = this.filterAt(0);
    filter.unload();
    for (let sender = 0, firstInput = 0; sender < senders.length; sender++) {
      for (let port = 0; port < sent[sender].length; port++) {
        this.ofdm.modulate(sent[sender][port], this.waveform);
        filter.load(firstInput + port, this.waveform);
      }
      firstInput += senders[sender].fading.gains.length;
    }
    for (let antenna = 0; antenna < received.length; antenna++) {
      filter.apply(gridIndex, antenna);
      this.ofdm.demodulate(filter.output, received[antenna]);
    }
  }

  /** As `carry`, for a receiver that has moved its FFT windows or its oscillator. */
  carryTuned(
    gridIndex: number,
    sent: SentGrids,
    received: readonly Grid[],
    { windowShiftSamples, frequencyShiftHz }: Readonly<FrontEndTuning>,
  ): void {
    const { senders } = this;
    const filter = this.filterAt(windowShiftSamples);
    filter.unload();
    for (let sender = 0, firstInput = 0; sender < senders.length; sender++) {
      for (let port = 0; port < sent[sender].length; port++)
        filter.loadGrid(firstInput + port, sent[sender][port]);
      firstInput += senders[sender].fading.gains.length;
    }
    for (let antenna = 0; antenna < received.length; antenna++) {
      filter.apply(gridIndex, antenna);
      if (frequencyShiftHz !== 0) this.mixerAt(frequencyShiftHz).mix(filter.output);
      this.ofdm.demodulate(filter.output, received[antenna]);
    }
  }

  /** As `response`, for that receiver. */
  tunedResponse(
    gridIndex: number,
    sender: number,
    port: number,
    antenna: number,
    response: Grid,
    { windowShiftSamples, frequencyShiftHz }: Readonly<FrontEndTuning>,
  ): void {
    const { fading } = this.senders[sender];
    fading.evaluate(gridIndex, port, antenna);
    this.mixerAt(frequencyShiftHz).mixMeans(fading.gains[port]);
    this.responsesAt(windowShiftSamples)[sender].compute(fading.gains[port], response);
  }
}

/** Each element times its own gain: no leakage between symbols or subcarriers. */
class FrequencyDomainChannel extends Channel {
  constructor(workspace: Workspace, config: ChannelConfig) {
    super(workspace, config, () => 1);
  }

  carry(
    gridIndex: number,
    sent: SentGrids,
    received: readonly Grid[],
    read = selectAll(received[0].elements),
  ): void {
    for (let antenna = 0; antenna < received.length; antenna++) {
      received[antenna].elements.clear();
      for (let sender = 0; sender < sent.length; sender++) {
        const { fading, frequencyResponse } = this.senders[sender];
        for (let port = 0; port < sent[sender].length; port++) {
          fading.evaluate(gridIndex, port, antenna);
          frequencyResponse.apply(fading.gains[port], sent[sender][port], received[antenna], read);
        }
      }
    }
  }
}

export function createChannel(workspace: Workspace, config: ChannelConfig): Channel {
  return config.domain === "time"
    ? new TimeDomainChannel(workspace, config)
    : new FrequencyDomainChannel(workspace, config);
}
