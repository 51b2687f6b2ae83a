// From the carrier, antennas, channel and receiver sections to the blocks' own settings.
import {
  fixedProfileTaps,
  rmsDelaySpreadNs,
  scaledProfileTaps,
  type Tap,
} from "../../channels/profiles.js";
import { dopplerShiftHz, type Propagation } from "../../channels/propagation.js";
import type { OffsetTolerance } from "../../channels/statistics.js";
import { TRAIN_SPEED_KMH } from "../../channels/train.js";
import { Carrier } from "../../phy/carrier.js";
import { SettingError } from "../../phy/setting-error.js";
import { HIGHEST_DOPPLER_HZ, LONGEST_DELAY_US } from "../scenario/limits.js";
import type { DownlinkSettings, RadioSettings } from "../scenario/radio-schema.js";
import { type LinkDescription, rounded } from "./description.js";

type ChannelSettings = RadioSettings["channel"];

export function createCarrier({ carrier, antennas }: RadioSettings): Carrier {
  const { resourceBlocks, controlSymbols, phichDuration } = carrier;
  // TS 36.211 Table 6.7-1.
  const [fewest, most] = resourceBlocks <= 10 ? [2, 4] : [1, 3];
  if (controlSymbols < fewest || controlSymbols > most) {
    const message = `${controlSymbols} is not possible with ${resourceBlocks} RB; allowed: ${fewest} to ${most}`;
    throw new SettingError(["carrier", "controlSymbols"], message);
  }
  if (phichDuration === "extended" && controlSymbols < 3) {
    const message = `extended needs 3 control symbols, not ${controlSymbols}; allowed: normal`;
    throw new SettingError(["carrier", "phichDuration"], message);
  }
  return new Carrier({ ...carrier, ports: antennas.tx });
}

function tapsOf(channel: ChannelSettings): Tap[] {
  if (channel.model === "AWGN" || channel.model === "HST") return fixedProfileTaps("flat");
  if (channel.model === "custom") return channel.taps;
  return "delaySpreadNs" in channel
    ? scaledProfileTaps(channel.model, channel.delaySpreadNs)
    : fixedProfileTaps(channel.model);
}

function dopplerOf(channel: ChannelSettings): number {
  if (channel.model === "AWGN") return 0;
  const { dopplerHz, speedKmh, carrierGhz } = channel;
  const refuse = (key: string, problem: string): never => {
    throw new SettingError(
      ["channel", key],
      `${problem}; allowed: dopplerHz, or speedKmh with carrierGhz`,
    );
  };
  if (speedKmh === undefined) {
    return carrierGhz === undefined
      ? (dopplerHz ?? 0)
      : refuse("carrierGhz", "has no effect without speedKmh");
  }
  if (dopplerHz !== undefined) return refuse("speedKmh", "is given together with dopplerHz");
  if (carrierGhz === undefined) return refuse("speedKmh", "needs carrierGhz");
  const shiftHz = dopplerShiftHz(speedKmh, carrierGhz);
  if (shiftHz <= HIGHEST_DOPPLER_HZ) return shiftHz;
  const message = `gives a Doppler shift of ${Math.round(shiftHz)} Hz; allowed: up to ${HIGHEST_DOPPLER_HZ} Hz`;
  throw new SettingError(["channel", "speedKmh"], message);
}

export function createPropagation({ channel, antennas }: RadioSettings): Propagation {
  const { timingOffsetUs, frequencyOffsetHz } = channel;
  const taps = tapsOf(channel);
  const fading = channel.model !== "AWGN" && channel.model !== "HST";
  if (!fading && antennas.correlation !== "low") {
    throw new SettingError(
      ["antennas", "correlation"],
      `applies to fading, and the channel is ${channel.model}; allowed: low`,
    );
  }
  const lastDelayUs = Math.max(...taps.map((tap) => tap.delayNs)) / 1000;
  if (lastDelayUs + timingOffsetUs > LONGEST_DELAY_US) {
    throw new SettingError(
      ["channel", lastDelayUs > LONGEST_DELAY_US ? "delaySpreadNs" : "timingOffsetUs"],
      `puts the last path at ${(lastDelayUs + timingOffsetUs).toFixed(1)} µs; allowed: up to ${LONGEST_DELAY_US} µs, one OFDM symbol`,
    );
  }
  const { tx: transmitAntennas, rx: receiveAntennas, correlation } = antennas;
  return {
    taps,
    fading,
    dopplerHz: dopplerOf(channel),
    ...(channel.model === "HST" ? { trainSpeedKmh: channel.speedKmh ?? TRAIN_SPEED_KMH } : {}),
    timingOffsetUs,
    frequencyOffsetHz,
    transmitAntennas,
    receiveAntennas,
    correlation,
  };
}

/** An ideal receiver knows the offsets, and so needs no tolerance. */
export function offsetTolerance(receiver: RadioSettings["receiver"]): OffsetTolerance {
  return receiver.estimator === "ideal"
    ? { timingToleranceUs: 0, frequencyToleranceHz: 0 }
    : receiver;
}

export function radioFacts(
  { antennas, channel, receiver, interferers = [] }: RadioSettings,
  { dopplerHz, taps }: Propagation,
  { fftSize }: Carrier,
): LinkDescription["derived"] {
  return {
    antennas: `${antennas.tx}×${antennas.rx}`,
    channel: channel.model,
    dopplerHz: rounded(dopplerHz, 1),
    delaySpreadNs: Math.round(rmsDelaySpreadNs(taps)),
    ...(interferers.length > 0 ? { interferers: interferers.length } : {}),
    estimator: receiver.estimator,
    fftSize,
  };
}

/** See `LinkDescription.workPerTrial`. */
export function downlinkWork(
  { antennas, interferers }: DownlinkSettings,
  carrier: Carrier,
): number {
  return (
    carrier.symbols * carrier.subcarriers * antennas.rx * antennas.tx * (1 + interferers.length)
  );
}

/** Only the train cannot do without a receiver that corrects the frequency. */
export function withReceiverDefaults<Receiver extends RadioSettings["receiver"]>(scenario: {
  readonly receiver: Receiver;
  readonly channel: RadioSettings["channel"];
}): Receiver {
  const { receiver, channel } = scenario;
  if (receiver.estimator === "ideal") return receiver;
  return {
    ...receiver,
    frequencyCorrection: receiver.frequencyCorrection ?? channel.model === "HST",
  };
}
