// From the antennas, channel and receiver sections to the blocks' own settings.
import {
  fixedProfileTaps,
  rmsDelaySpreadNs,
  scaledProfileTaps,
  type Tap,
} from "../../../../channels/profiles.js";
import { dopplerShiftHz, type Propagation } from "../../../../channels/propagation.js";
import type { OffsetTolerance } from "../../../../channels/statistics.js";
import { DEFAULT_TRAIN, type Train } from "../../../../channels/train.js";
import type { Numerology } from "../../../../phy/ofdm/numerology.js";
import { SettingError } from "../../../../phy/setting-error.js";
import { HIGHEST_DOPPLER_HZ, LONGEST_DELAY_US } from "../../../scenario/limits.js";
import { type LinkDescription, rounded } from "../contract/description.js";
import type { RadioSettings } from "./schema.js";

type ChannelSettings = RadioSettings["channel"];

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

function trainOf(channel: Partial<Train>): Train {
  const {
    speedKmh = DEFAULT_TRAIN.speedKmh,
    mastSpacingM = DEFAULT_TRAIN.mastSpacingM,
    mastDistanceM = DEFAULT_TRAIN.mastDistanceM,
  } = channel;
  return { speedKmh, mastSpacingM, mastDistanceM };
}

function checkCombining(receiver: RadioSettings["receiver"]): void {
  if (receiver.estimator === "ls" && receiver.combining === "irc") {
    throw new SettingError(
      ["receiver", "combining"],
      "needs what the estimate leaves of the pilots, and ls leaves nothing; allowed: mrc, or another receiver.estimator",
    );
  }
}

export function createPropagation({ channel, antennas, receiver }: RadioSettings): Propagation {
  checkCombining(receiver);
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
    ...(channel.model === "HST" ? { train: trainOf(channel) } : {}),
    timingOffsetUs,
    frequencyOffsetHz,
    transmitAntennas,
    receiveAntennas,
    correlation,
  };
}

/** `ls` and `lmmse`, which have tolerances and may correct the frequency. */
export function knowsStatistics<Receiver extends RadioSettings["receiver"]>(
  receiver: Receiver,
): receiver is Extract<Receiver, { estimator: "ls" | "lmmse" }> {
  return receiver.estimator === "ls" || receiver.estimator === "lmmse";
}

/** An ideal receiver knows the offsets and a practical one measures them, so neither has a tolerance. */
export function offsetTolerance(receiver: RadioSettings["receiver"]): OffsetTolerance {
  return knowsStatistics(receiver) ? receiver : { timingToleranceUs: 0, frequencyToleranceHz: 0 };
}

export function radioFacts(
  { antennas, channel, receiver }: RadioSettings,
  { dopplerHz, taps }: Propagation,
  { fftSize }: Numerology,
  interferers = 0,
): LinkDescription["derived"] {
  return {
    antennas: `${antennas.tx}×${antennas.rx}`,
    channel: channel.model,
    dopplerHz: rounded(dopplerHz, 1),
    delaySpreadNs: Math.round(rmsDelaySpreadNs(taps)),
    ...(interferers > 0 ? { interferers } : {}),
    estimator: receiver.estimator,
    ...(receiver.combining === "irc" ? { combining: receiver.combining } : {}),
    fftSize,
  };
}

/** Only the train cannot do without a receiver that corrects the frequency. */
export function withReceiverDefaults<Receiver extends RadioSettings["receiver"]>(scenario: {
  readonly receiver: Receiver;
  readonly channel: RadioSettings["channel"];
}): Receiver {
  const { receiver, channel } = scenario;
  if (!knowsStatistics(receiver)) return receiver;
  return {
    ...receiver,
    frequencyCorrection: receiver.frequencyCorrection ?? channel.model === "HST",
  };
}
