// The sections that all links over the air share.
import { z } from "zod";
import { DOMAINS } from "../../../../channels/channel.js";
import { FIXED_PROFILE_NAMES, SCALABLE_PROFILE_NAMES } from "../../../../channels/profiles.js";
import { CORRELATION_LEVELS } from "../../../../channels/propagation.js";
import { TRAIN_DOPPLER_HZ } from "../../../../channels/train.js";
import {
  choice,
  decimal,
  flag,
  listOf,
  oneOf,
  section,
  wholeNumber,
} from "../../../scenario/fields.js";
import { HIGHEST_DOPPLER_HZ, LONGEST_DELAY_US } from "../../../scenario/limits.js";

const receiving = {
  rx: oneOf([1, 2, 4]).default(1).describe("Receive antennas"),
  correlation: oneOf(CORRELATION_LEVELS)
    .default("low")
    .describe("Between antennas, as in TS 36.101 B.2.3"),
};
export const antennasSchema = section({
  tx: oneOf([1, 2, 4]).default(1).describe("Transmit antennas. Several give transmit diversity"),
  ...receiving,
}).prefault({});
export const uplinkAntennasSchema = section({
  tx: z.literal(1, { error: "1, as transmit diversity is for the downlink" }).default(1),
  ...receiving,
}).prefault({});

export const powerDb = decimal(-60, 60);
export const dopplerHz = decimal(0, HIGHEST_DOPPLER_HZ);
export const speedKmh = decimal(0, 10_000);
export const timingOffsetUs = decimal(-LONGEST_DELAY_US, LONGEST_DELAY_US);
export const frequencyOffsetHz = decimal(-15_000, 15_000);

const everyModel = {
  timingOffsetUs: timingOffsetUs.default(0).describe("How late the signal comes"),
  frequencyOffsetHz: frequencyOffsetHz.default(0).describe("The carrier frequency's error"),
  domain: oneOf(DOMAINS)
    .default("time")
    .describe("frequency is faster, and leaves out the leakage between symbols and subcarriers"),
};

const fadingModel = {
  dopplerHz: dopplerHz.optional().describe("The largest Doppler shift"),
  speedKmh: speedKmh.optional().describe("In place of dopplerHz, with channel.carrierGhz"),
  carrierGhz: decimal(0.01, 300).optional().describe("The carrier frequency, for speedKmh"),
  ...everyModel,
};

const tap = section({
  delayNs: decimal(0, LONGEST_DELAY_US * 1000).describe("The path's delay"),
  powerDb: decimal(-100, 100).describe("The path's mean power. All are scaled to a sum of 1"),
});

export const channelSchema = choice("model", "AWGN", [
  section({
    model: oneOf(["AWGN"]).describe("AWGN, flat, HST, custom, or a profile from linksim list"),
    ...everyModel,
  }),
  section({ model: oneOf(FIXED_PROFILE_NAMES), ...fadingModel }),
  section({
    model: oneOf(SCALABLE_PROFILE_NAMES),
    delaySpreadNs: decimal(0, 10_000).describe(
      "The RMS delay spread that a TDL profile is scaled to",
    ),
    ...fadingModel,
  }),
  section({
    model: oneOf(["HST"]),
    ...fadingModel,
    mastSpacingM: decimal(10, 100_000)
      .optional()
      .describe("For HST: from one mast to the next along the track"),
    mastDistanceM: decimal(0.1, 10_000).optional().describe("For HST: from a mast to the track"),
  }),
  section({
    model: oneOf(["custom"]),
    taps: listOf(tap, 64, "taps, each { delayNs, powerDb }").describe("The paths of model custom"),
    ...fadingModel,
  }),
]).transform((channel) =>
  channel.model === "AWGN" || channel.speedKmh !== undefined
    ? channel
    : {
        ...channel,
        dopplerHz: channel.dopplerHz ?? (channel.model === "HST" ? TRAIN_DOPPLER_HZ : 0),
      },
);

const iterations = wholeNumber(1, 64);
export const turboIterations = iterations.default(8);

function receiverWith<Decoding extends z.ZodRawShape>(ownKeys: Decoding) {
  const decoding = {
    ...ownKeys,
    combining: oneOf(["mrc", "irc"])
      .optional()
      .describe("Of the antennas: maximum ratio (the default), or interference rejection"),
  };
  return choice("estimator", "lmmse", [
    section({
      estimator: oneOf(["ideal"]).describe(
        "ideal knows the channel, ls and lmmse know its statistics, and practical measures them",
      ),
      ...decoding,
    }),
    section({
      estimator: oneOf(["ls", "lmmse"]),
      ...decoding,
      timingToleranceUs: decimal(0, 10)
        .default(0)
        .describe("The timing offset that the estimator is built for"),
      frequencyToleranceHz: decimal(0, 2000)
        .default(0)
        .describe("The frequency offset that the estimator is built for"),
      frequencyCorrection: flag()
        .optional()
        .describe("Estimates and removes a frequency shift. Default: on HST"),
    }),
    section({
      estimator: oneOf(["practical"]),
      ...decoding,
      earlierSubframes: wholeNumber(0, 16)
        .optional()
        .describe(
          "Subframes that are simulated before each trial, for the receiver to average over",
        ),
    }),
  ]);
}

export const receiverSchema = receiverWith({
  turboIterations: turboIterations.describe("At most: the CRC stops the decoder early"),
});
/** Without a turbo code any limit on its iterations is kept, so one receiver section fits all links. */
export const uncodedReceiverSchema = receiverWith({ turboIterations: iterations.optional() });

/** What any link over the air has, whatever its frame. */
export interface RadioSettings {
  readonly antennas: z.output<typeof antennasSchema>;
  readonly channel: z.output<typeof channelSchema>;
  readonly receiver: z.output<typeof uncodedReceiverSchema>;
}
