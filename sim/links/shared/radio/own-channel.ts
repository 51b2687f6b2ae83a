import type { Propagation } from "../../../../channels/propagation.js";
import { SettingError } from "../../../../phy/setting-error.js";
import type { RadioSettings } from "./schema.js";
import { createPropagation } from "./propagation.js";

interface OwnChannel {
  readonly dopplerHz?: number;
  readonly speedKmh?: number;
  readonly timingOffsetUs?: number;
  readonly frequencyOffsetHz?: number;
}

/** The scenario's channel, with what the user has of its own in place of the shared values. */
export function ownPropagation(
  settings: RadioSettings,
  shared: Propagation,
  user: OwnChannel,
): Propagation {
  const { channel } = settings;
  const {
    speedKmh,
    timingOffsetUs = shared.timingOffsetUs,
    frequencyOffsetHz = shared.frequencyOffsetHz,
  } = user;
  const moves = speedKmh === undefined ? "dopplerHz" : "speedKmh";
  if (channel.model === "AWGN" && user[moves] !== undefined)
    throw new SettingError(
      [moves],
      "applies to fading, and the channel is AWGN; allowed: with a fading channel.model",
    );
  const carrierGhz = channel.model === "AWGN" ? undefined : channel.carrierGhz;
  if (speedKmh !== undefined && carrierGhz === undefined)
    throw new SettingError(
      [moves],
      "needs a carrier frequency; allowed: with channel.speedKmh and channel.carrierGhz, or dopplerHz",
    );
  const motion =
    speedKmh === undefined
      ? { dopplerHz: user.dopplerHz ?? shared.dopplerHz, speedKmh, carrierGhz: undefined }
      : { dopplerHz: user.dopplerHz, speedKmh, carrierGhz };
  try {
    return createPropagation({
      ...settings,
      channel: { ...channel, ...motion, timingOffsetUs, frequencyOffsetHz },
    });
  } catch (error) {
    // The shared values have passed, so the user's own key is at fault.
    throw error instanceof SettingError
      ? new SettingError(error.path.slice(1), error.message)
      : error;
  }
}
