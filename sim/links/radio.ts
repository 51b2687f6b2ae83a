// From the carrier, antennas, channel and receiver sections to the blocks' own settings.
import { noiseVarianceAt } from "../../channels/noise.js";
import { fixedProfileTaps, scaledProfileTaps, type Tap } from "../../channels/profiles.js";
import { dopplerShiftHz, type Propagation } from "../../channels/propagation.js";
import { leakagePower } from "../../channels/statistics.js";
import { Carrier } from "../../phy/carrier.js";
import { SettingError } from "../../phy/setting-error.js";
import { HIGHEST_DOPPLER_HZ, LONGEST_DELAY_US } from "../scenario/limits.js";
import type { RadioSettings } from "../scenario/radio-schema.js";

/** The frequency domain is trusted while the leakage it omits is this far below the noise. */
const LEAKAGE_MARGIN_DB = 15;

type ChannelSettings = RadioSettings["channel"];

export function createCarrier({ carrier }: RadioSettings): Carrier {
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
  return new Carrier(carrier);
}

function tapsOf(channel: ChannelSettings): Tap[] {
  if (channel.model === "AWGN") return fixedProfileTaps("flat");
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
  const fading = channel.model !== "AWGN";
  if (!fading && antennas.correlation !== "low") {
    throw new SettingError(
      ["antennas", "correlation"],
      "applies to fading, and the channel is AWGN; allowed: low",
    );
  }
  const lastDelayUs = Math.max(...taps.map((tap) => tap.delayNs)) / 1000;
  if (lastDelayUs + timingOffsetUs > LONGEST_DELAY_US) {
    throw new SettingError(
      ["channel", lastDelayUs > LONGEST_DELAY_US ? "delaySpreadNs" : "timingOffsetUs"],
      `puts the last path at ${(lastDelayUs + timingOffsetUs).toFixed(1)} µs; allowed: up to ${LONGEST_DELAY_US} µs, one OFDM symbol`,
    );
  }
  const { rx: receiveAntennas, correlation } = antennas;
  return {
    taps,
    fading,
    dopplerHz: dopplerOf(channel),
    timingOffsetUs,
    frequencyOffsetHz,
    receiveAntennas,
    correlation,
  };
}

/** Settings that run, but may not show what the user wants to see. */
export function radioWarnings(settings: RadioSettings, snrDb: readonly number[]): string[] {
  const { channel, receiver } = settings;
  const warnings: string[] = [];
  const leakage = leakagePower(createPropagation(settings), createCarrier(settings));
  const highestSnrDb = Math.max(...snrDb);
  if (
    channel.domain === "frequency" &&
    leakage > noiseVarianceAt(highestSnrDb + LEAKAGE_MARGIN_DB)
  ) {
    const leakageDb = 10 * Math.log10(leakage);
    warnings.push(
      `channel.domain: frequency leaves out leakage between symbols and subcarriers of ${leakageDb.toFixed(1)} dB. ` +
        `It is valid up to an SNR of ${(-leakageDb - LEAKAGE_MARGIN_DB).toFixed(1)} dB, and snrDb goes to ${highestSnrDb}. Use domain: time.`,
    );
  }
  // Only a Wiener filter rejects what its statistics do not allow for.
  if (receiver.estimator !== "lmmse") return warnings;
  const offsets = [
    ["timingOffsetUs", "timingToleranceUs"],
    ["frequencyOffsetHz", "frequencyToleranceHz"],
  ] as const;
  for (const [offset, tolerance] of offsets) {
    if (Math.abs(channel[offset]) <= receiver[tolerance]) continue;
    warnings.push(
      `channel.${offset} is ${channel[offset]}, which the lmmse estimator neither expects nor corrects. ` +
        `Set receiver.${tolerance} for a receiver that is built for such offsets.`,
    );
  }
  return warnings;
}
