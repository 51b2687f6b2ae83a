// The sections that links on an OFDM carrier share.
import { z } from "zod";
import { DOMAINS } from "../../channels/channel.js";
import { FIXED_PROFILE_NAMES, SCALABLE_PROFILE_NAMES } from "../../channels/profiles.js";
import { CORRELATION_LEVELS } from "../../channels/propagation.js";
import { TRAIN_DOPPLER_HZ } from "../../channels/train.js";
import { HOLE_PATTERNS } from "../../phy/carrier.js";
import { choice, decimal, flag, listOf, oneOf, section, wholeNumber } from "./fields.js";
import { HIGHEST_DOPPLER_HZ, LONGEST_DELAY_US, MOST_INTERFERERS } from "./limits.js";
import { phichConfigOf } from "../../phy/mapping/lte-phich.js";

export const cellId = wholeNumber(0, 503);

const everyCarrier = {
  resourceBlocks: wholeNumber(6, 110).default(25),
  cellId: cellId.default(0),
  controlSymbols: wholeNumber(1, 4).default(2),
  cyclicPrefix: oneOf(["normal", "extended"]).default("normal"),
};

export const uplinkCarrierSchema = section(everyCarrier).prefault({});

const carrierSchema = section({
  ...everyCarrier,
  unusedElements: oneOf(["filled", "empty"]).default("filled"),
  phichResource: oneOf(["1/6", "1/2", 1, 2]).optional(),
  phichDuration: oneOf(["normal", "extended"]).optional(),
}).prefault({});

const receiving = {
  rx: oneOf([1, 2, 4]).default(1),
  correlation: oneOf(CORRELATION_LEVELS).default("low"),
};
const antennasSchema = section({ tx: oneOf([1, 2, 4]).default(1), ...receiving }).prefault({});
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
  timingOffsetUs: timingOffsetUs.default(0),
  frequencyOffsetHz: frequencyOffsetHz.default(0),
  domain: oneOf(DOMAINS).default("time"),
};

const fadingModel = {
  dopplerHz: dopplerHz.optional(),
  speedKmh: speedKmh.optional(),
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
  section({ model: oneOf(["HST"]), ...fadingModel }),
  section({
    model: oneOf(["custom"]),
    taps: listOf(tap, 64, "taps, each { delayNs, powerDb }"),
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

function receiverWith<Decoding extends z.ZodRawShape>(decoding: Decoding) {
  return choice("estimator", "lmmse", [
    section({ estimator: oneOf(["ideal"]), ...decoding }),
    section({
      estimator: oneOf(["ls", "lmmse"]),
      ...decoding,
      timingToleranceUs: decimal(0, 10).default(0),
      frequencyToleranceHz: decimal(0, 2000).default(0),
      frequencyCorrection: flag().optional(),
    }),
  ]);
}

export const receiverSchema = receiverWith({ turboIterations });
/** Without a turbo code any limit on its iterations is kept, so one receiver section fits all links. */
export const uncodedReceiverSchema = receiverWith({ turboIterations: iterations.optional() });

const interferer = section({
  cellId,
  powerDb: powerDb.default(0),
  load: decimal(0, 1).default(1),
  userPowersDb: listOf(powerDb, 64, "powers").default([0]),
  fill: oneOf(["random", "lowest"]).default("random"),
});
const INTERFERERS = `a list of up to ${MOST_INTERFERERS} cells, each such as { cellId: 1, powerDb: -3, load: 0.5 }`;

const everyBalance = {
  boostDb: decimal(-6, 6.02).optional(),
  holesPerBlock: wholeNumber(0, 6).optional(),
  hopping: flag().default(false),
};

const pilotsSchema = choice("balance", "none", [
  section({ balance: oneOf(["none"]), ...everyBalance }),
  section({ balance: oneOf(["scale"]), ...everyBalance, ratioKnown: flag().default(true) }),
  section({
    balance: oneOf(["puncture"]),
    ...everyBalance,
    pattern: oneOf(HOLE_PATTERNS).optional(),
  }),
]);

export const downlinkKeys = {
  carrier: carrierSchema,
  antennas: antennasSchema,
  channel: channelSchema,
  pilots: pilotsSchema,
  interferers: z
    .array(interferer, { error: INTERFERERS })
    .max(MOST_INTERFERERS, { error: INTERFERERS })
    .default([]),
};

export type InterfererSettings = z.output<typeof interferer>;

export interface RadioSettings {
  readonly carrier: z.output<typeof uplinkCarrierSchema> & Partial<z.output<typeof carrierSchema>>;
  readonly antennas: z.output<typeof antennasSchema>;
  readonly channel: z.output<typeof channelSchema>;
  readonly receiver: z.output<typeof uncodedReceiverSchema>;
  readonly interferers?: readonly InterfererSettings[];
}

export interface DownlinkSettings extends RadioSettings {
  readonly carrier: z.output<typeof carrierSchema>;
  readonly pilots: z.output<typeof pilotsSchema>;
  readonly interferers: readonly InterfererSettings[];
}

/** Only a control region of method `lte` has room for the PHICH of LTE. */
export function withPhichDefaults(
  carrier: DownlinkSettings["carrier"],
  method: string,
): DownlinkSettings["carrier"] {
  return method === "lte" ? { ...carrier, ...phichConfigOf(carrier) } : carrier;
}
