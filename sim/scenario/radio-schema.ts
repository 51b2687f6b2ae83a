// The sections that links on an OFDM carrier share.
import type { z } from "zod";
import { DOMAINS } from "../../channels/channel.js";
import { FIXED_PROFILE_NAMES, SCALABLE_PROFILE_NAMES } from "../../channels/profiles.js";
import { CORRELATION_LEVELS } from "../../channels/propagation.js";
import { choice, decimal, listOf, oneOf, section, wholeNumber } from "./fields.js";
import { HIGHEST_DOPPLER_HZ, LONGEST_DELAY_US } from "./limits.js";

export const carrierSchema = section({
  resourceBlocks: wholeNumber(6, 110).default(25),
  cellId: wholeNumber(0, 503).default(0),
  controlSymbols: wholeNumber(1, 4).default(2),
  cyclicPrefix: oneOf(["normal", "extended"]).default("normal"),
  unusedElements: oneOf(["filled", "empty"]).default("filled"),
  phichResource: oneOf(["1/6", "1/2", 1, 2]).optional(),
  phichDuration: oneOf(["normal", "extended"]).optional(),
}).prefault({});

export const antennasSchema = section({
  tx: oneOf([1]).default(1),
  rx: oneOf([1, 2, 4]).default(1),
  correlation: oneOf(CORRELATION_LEVELS).default("low"),
}).prefault({});

const everyModel = {
  timingOffsetUs: decimal(-LONGEST_DELAY_US, LONGEST_DELAY_US).default(0),
  frequencyOffsetHz: decimal(-15_000, 15_000).default(0),
  domain: oneOf(DOMAINS).default("time"),
};

const fadingModel = {
  dopplerHz: decimal(0, HIGHEST_DOPPLER_HZ).optional(),
  speedKmh: decimal(0, 10_000).optional(),
  carrierGhz: decimal(0.01, 300).optional(),
  ...everyModel,
};

const tap = section({ delayNs: decimal(0, LONGEST_DELAY_US * 1000), powerDb: decimal(-100, 100) });

export const channelSchema = choice("model", "AWGN", [
  section({ model: oneOf(["AWGN"]), ...everyModel }),
  section({ model: oneOf(FIXED_PROFILE_NAMES), ...fadingModel }),
  section({
    model: oneOf(SCALABLE_PROFILE_NAMES),
    delaySpreadNs: decimal(0, 10_000),
    ...fadingModel,
  }),
  section({
    model: oneOf(["custom"]),
    taps: listOf(tap, 64, "taps, each { delayNs, powerDb }"),
    ...fadingModel,
  }),
]).transform((channel) =>
  channel.model === "AWGN" || channel.speedKmh !== undefined
    ? channel
    : { ...channel, dopplerHz: channel.dopplerHz ?? 0 },
);

export const turboIterations = wholeNumber(1, 64).default(8);

export const receiverSchema = choice("estimator", "lmmse", [
  section({ estimator: oneOf(["ideal"]), turboIterations }),
  section({
    estimator: oneOf(["ls", "lmmse"]),
    turboIterations,
    timingToleranceUs: decimal(0, 10).default(0),
    frequencyToleranceHz: decimal(0, 2000).default(0),
  }),
]);

export interface RadioSettings {
  readonly carrier: z.output<typeof carrierSchema>;
  readonly antennas: z.output<typeof antennasSchema>;
  readonly channel: z.output<typeof channelSchema>;
  readonly receiver: z.output<typeof receiverSchema>;
}
