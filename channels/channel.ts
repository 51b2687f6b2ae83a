import type { Carrier } from "../phy/carrier.js";
import type { Workspace } from "../phy/memory/workspace.js";
import { Ofdm } from "../phy/ofdm.js";
import { type Grid, Waveform } from "../phy/subframe.js";
import { Fading } from "./fading.js";
import { FrequencyResponse } from "./frequency-response.js";
import { pathsOf, type Propagation } from "./propagation.js";
import { ordersNeeded, WaveformFilter } from "./waveform-filter.js";

export const DOMAINS = ["time", "frequency"] as const;
export type Domain = (typeof DOMAINS)[number];

export interface ChannelConfig {
  readonly carrier: Carrier;
  readonly propagation: Propagation;
  readonly domain: Domain;
  readonly seed: number;
  /** The start of each subframe of a trial, from the first one's. */
  readonly subframeStartsSeconds: readonly number[];
}

/** Everything between the transmitter's grid and each receive antenna's, except noise. */
export abstract class Channel {
  protected readonly fading: Fading;
  private readonly frequencyResponse: FrequencyResponse;

  constructor(
    protected readonly workspace: Workspace,
    config: ChannelConfig,
    orders: number,
  ) {
    const { carrier, propagation } = config;
    this.fading = new Fading(workspace, { ...config, orders });
    this.frequencyResponse = new FrequencyResponse(
      workspace,
      carrier,
      pathsOf(propagation, carrier),
      this.fading.gains,
    );
  }

  /** Starts a trial with a fresh channel. */
  draw(trial: number): void {
    this.fading.draw(trial);
  }

  /** The true gain of each element: for the `ideal` receiver alone. */
  response(subframeIndex: number, antenna: number, response: Grid): void {
    this.fading.evaluate(subframeIndex, antenna);
    this.frequencyResponse.compute(response);
  }

  /** Sends one of the trial's subframes, and fills a grid for each antenna. */
  abstract carry(subframeIndex: number, sent: Grid, received: readonly Grid[]): void;
}

/** IFFT and prefix, the multipath filter, prefix removal and FFT. */
class TimeDomainChannel extends Channel {
  private readonly ofdm: Ofdm;
  private readonly waveform: Waveform;
  private readonly filter: WaveformFilter;

  constructor(workspace: Workspace, config: ChannelConfig) {
    const { carrier, propagation } = config;
    super(workspace, config, ordersNeeded(propagation));
    this.ofdm = new Ofdm(workspace, carrier);
    this.waveform = new Waveform(workspace, carrier);
    this.filter = new WaveformFilter(
      workspace,
      carrier,
      pathsOf(propagation, carrier),
      this.fading.gains,
    );
  }

  carry(subframeIndex: number, sent: Grid, received: readonly Grid[]): void {
    this.ofdm.modulate(sent, this.waveform);
    this.filter.load(this.waveform);
    for (let antenna = 0; antenna < received.length; antenna++) {
      this.fading.evaluate(subframeIndex, antenna);
      this.filter.apply();
      this.ofdm.demodulate(this.filter.output, received[antenna]);
    }
  }
}

/** Each element times its own gain: no leakage between symbols or subcarriers. */
class FrequencyDomainChannel extends Channel {
  constructor(workspace: Workspace, config: ChannelConfig) {
    super(workspace, config, 1);
  }

  carry(subframeIndex: number, sent: Grid, received: readonly Grid[]): void {
    for (let antenna = 0; antenna < received.length; antenna++) {
      const { handle } = received[antenna].elements;
      this.response(subframeIndex, antenna, received[antenna]);
      this.workspace.kernels.multiplyElements(handle, handle, sent.elements.handle);
    }
  }
}

export function createChannel(workspace: Workspace, config: ChannelConfig): Channel {
  return config.domain === "time"
    ? new TimeDomainChannel(workspace, config)
    : new FrequencyDomainChannel(workspace, config);
}
