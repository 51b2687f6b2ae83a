import { z } from "zod";
import { ZADOFF_CHU_ROOTS } from "../../../phy/uplink/base-sequences.js";
import { choice, decimal, listOf, oneOf, section, wholeNumber } from "../../scenario/fields.js";
import {
  channelSchema,
  dopplerHz,
  frequencyOffsetHz,
  powerDb,
  type RadioSettings,
  speedKmh,
  timingOffsetUs,
  uncodedReceiverSchema,
  uplinkAntennasSchema,
  uplinkCarrierSchema,
} from "../../scenario/radio-schema.js";
import { runKeys, sampling } from "../../scenario/run-schema.js";
import { LINK_METRICS } from "../metrics.js";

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
  sequence: oneOf(["zadoff-chu", "lte"]).default("zadoff-chu"),
  root: oneOf(ZADOFF_CHU_ROOTS).optional(),
  cover: oneOf(["orthogonal", "pn"]).default("orthogonal"),
  coverLength: wholeNumber(2, 6).default(4),
};
const pattern = {
  spacing: z
    .literal([1, 2, 3, 4, 6, 12], { error: "a divisor of 12: 1, 2, 3, 4, 6, 12" })
    .default(2),
  ...sequences,
};
const code = z.tuple([wholeNumber(0, 11), wholeNumber(0, 5)], { error: "a pair [shift, row]" });

const mapping = choice("method", "lte", [
  section({ method: oneOf(["aligned", "mirrored", "paired", "balanced"]), ...pattern }),
  section({ method: oneOf(["staggered"]), ...pattern, step: wholeNumber(0, 11).default(1) }),
  section({ method: oneOf(["lte"]), spacing: oneOf([1, 2, 3]).default(2) }),
  section({
    method: oneOf(["table"]),
    table: listOf(code, MOST_USERS, "resources, each [shift, row]"),
    ...sequences,
  }),
]);

const probability = decimal(0, 1);

export const resource = wholeNumber(0, HIGHEST_RESOURCE);

export const userKeys = {
  resource: resource.default(0),
  powerDb: powerDb.default(0),
  dopplerHz: dopplerHz.optional(),
  speedKmh: speedKmh.optional(),
  timingOffsetUs: timingOffsetUs.optional(),
  frequencyOffsetHz: frequencyOffsetHz.optional(),
  activity: probability.optional(),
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
  format: oneOf(["1a", "1b"]).default("1a"),
  mapping,
  // YAML 1.1 tools write off as false.
  falseAlarm: z
    .union([falseAlarmRate, oneOf(["off"]), z.literal(false).transform(() => "off" as const)], {
      error: FALSE_ALARM,
    })
    .default(0.01),
  users: usersOf(user).default("all"),
  activity: z
    .union([probability, section({ first: probability, last: probability })], {
      error: "a probability, or { first, last } for one that falls with the resource number",
    })
    .default(1),
};

export const pucchScenario = section({
  link: oneOf(["pucch"]),
  ...runKeys(LINK_METRICS.pucch),
  sampling,
  carrier: uplinkCarrierSchema,
  antennas: uplinkAntennasSchema,
  channel: channelSchema,
  receiver: uncodedReceiverSchema,
  pucch: section(pucchKeys),
});

type PucchScenario = z.output<typeof pucchScenario>;

export type PucchUserSettings = z.output<typeof user>;
export type PucchSettings = Pick<
  PucchScenario,
  "link" | "pucch" | "measure" | Exclude<keyof RadioSettings, "interferers">
> &
  Partial<Pick<PucchScenario, "sampling">>;

export function pucchSettings(scenario: PucchScenario): PucchSettings {
  const { link, carrier, antennas, channel, receiver, measure, sampling, pucch } = scenario;
  return { link, carrier, antennas, channel, receiver, measure, sampling, pucch };
}
