import { z } from "zod";
import { ZADOFF_CHU_ROOTS } from "../../../phy/lte/uplink/base-sequences.js";
import { PILOT_ROW_RULES } from "../../../phy/mapping/code-mapping.js";
import {
  choice,
  decimal,
  flag,
  listOf,
  oneOf,
  section,
  wholeNumber,
} from "../../scenario/fields.js";
import { runKeys, sampling } from "../../scenario/run-schema.js";
import { type LteSettings, uplinkCarrierSchema } from "../shared/lte/schema.js";
import {
  channelSchema,
  dopplerHz,
  frequencyOffsetHz,
  powerDb,
  speedKmh,
  timingOffsetUs,
  uncodedReceiverSchema,
  uplinkAntennasSchema,
} from "../shared/radio/schema.js";
import { PUCCH_METRICS } from "./metrics.js";

export const PUCCH_MAPPING_PURPOSES = {
  aligned: "every cover row uses the same shifts",
  staggered: "each row's shifts are a step on from the last row's",
  mirrored: "rows 0 and 3 share their shifts, and so do 1 and 2",
  paired: "rows 0 and 1 share their shifts, and so do 2 and 3",
  balanced: "a low and a high resource number share each shift",
  lte: "formats 1a and 1b of TS 36.211 5.4.1",
  table: "your own table",
} as const;

/** All codes of the longest cover. */
const MOST_USERS = 72;
const HIGHEST_RESOURCE = 3959;

const sequences = {
  sequence: oneOf(["zadoff-chu", "lte"]).default("zadoff-chu").describe("The base sequence"),
  root: oneOf(ZADOFF_CHU_ROOTS).optional().describe("Of the Zadoff–Chu sequence"),
  cover: oneOf(["orthogonal", "pn"])
    .default("orthogonal")
    .describe("The kind of spreading in time"),
  coverLength: wholeNumber(2, 6).default(4).describe("The data symbols of a slot"),
  pilotRows: oneOf(PILOT_ROW_RULES)
    .optional()
    .describe("apart gives neighbouring shifts different pilot covers. Default: rank"),
};
const pattern = {
  spacing: z
    .literal([1, 2, 3, 4, 6, 12], { error: "a divisor of 12: 1, 2, 3, 4, 6, 12" })
    .default(2)
    .describe("The cyclic shifts from one user to the next on a cover"),
  ...sequences,
};
const code = z.tuple([wholeNumber(0, 11), wholeNumber(0, 5), wholeNumber(0, 4).optional()], {
  error: "a pair [shift, row], or [shift, row, pilot row]",
});

const mapping = choice("method", "lte", [
  section({
    method: oneOf(["aligned", "mirrored", "paired", "balanced"]).describe(
      "One of those that linksim list shows for this link",
    ),
    ...pattern,
  }),
  section({
    method: oneOf(["staggered"]),
    ...pattern,
    step: wholeNumber(0, 11)
      .default(1)
      .describe("How far each row's shifts are from the last row's"),
  }),
  section({
    method: oneOf(["lte"]),
    spacing: oneOf([1, 2, 3]).default(2),
    groupHopping: flag()
      .optional()
      .describe("The base sequence changes from slot to slot. Default: false"),
  }),
  section({
    method: oneOf(["table"]),
    table: listOf(code, MOST_USERS, "resources, each [shift, row]").describe(
      "Your own mapping, as linksim map --json prints it",
    ),
    ...sequences,
  }),
]);

const probability = decimal(0, 1);

export const resource = wholeNumber(0, HIGHEST_RESOURCE);

export const userKeys = {
  resource: resource
    .default(0)
    .describe("The resource number: the lowest CCE of the user's assignment"),
  powerDb: powerDb.default(0).describe("The power of each of its elements"),
  dopplerHz: dopplerHz.optional().describe("The largest Doppler shift"),
  speedKmh: speedKmh.optional().describe("In place of dopplerHz, with channel.carrierGhz"),
  timingOffsetUs: timingOffsetUs.optional().describe("How late the signal comes"),
  frequencyOffsetHz: frequencyOffsetHz.optional().describe("The carrier frequency's error"),
  activity: probability
    .optional()
    .describe("The probability that a user has an ACK/NACK in a subframe"),
};
const user = section(userKeys);

const USERS = "all, a number of users, or a list such as [{ resource: 0, powerDb: 0 }]";
const FALSE_ALARM = "a rate from 1e-9 to 0.1, or off";
const falseAlarmRate = z
  .number({ error: FALSE_ALARM })
  .min(1e-9, { error: FALSE_ALARM })
  .max(0.1, { error: FALSE_ALARM });

export function usersOf<User extends z.ZodType>(one: User) {
  return z.union([listOf(one, MOST_USERS, "users"), wholeNumber(1, MOST_USERS), oneOf(["all"])], {
    error: USERS,
  });
}

export const pucchKeys = {
  format: oneOf(["1a", "1b"]).default("1a").describe("1a has one bit, and 1b two"),
  mapping: mapping.describe("How channels are laid on the carrier"),
  // YAML 1.1 tools write off as false.
  falseAlarm: z
    .union([falseAlarmRate, oneOf(["off"]), z.literal(false).transform(() => "off" as const)], {
      error: FALSE_ALARM,
    })
    .default(0.01)
    .describe("The DTX→ACK rate that the threshold is set for, or off"),
  users: usersOf(user)
    .default("all")
    .describe("The users: a list, or on phich and pucch also all or a number"),
  activity: z
    .union(
      [
        probability,
        section({
          first: probability.describe("The activity of the lowest resource"),
          last: probability.describe("The activity of the highest resource"),
        }),
      ],
      {
        error: "a probability, or { first, last } for one that falls with the resource number",
      },
    )
    .default(1)
    .describe("The probability that a user has an ACK/NACK in a subframe"),
};

export const pucchScenario = section({
  link: oneOf(["pucch"]),
  ...runKeys(PUCCH_METRICS),
  sampling,
  carrier: uplinkCarrierSchema,
  antennas: uplinkAntennasSchema,
  channel: channelSchema,
  receiver: uncodedReceiverSchema,
  pucch: section(pucchKeys).describe("Uplink ACK/NACK"),
});

export type PucchScenario = z.output<typeof pucchScenario>;

export type PucchUserSettings = z.output<typeof user>;
export type PucchSettings = Pick<PucchScenario, "link" | "pucch" | "measure" | keyof LteSettings> &
  Partial<Pick<PucchScenario, "sampling">>;

export function pucchSettings(scenario: PucchScenario): PucchSettings {
  const { link, carrier, antennas, channel, receiver, measure, sampling, pucch } = scenario;
  return { link, carrier, antennas, channel, receiver, measure, sampling, pucch };
}
