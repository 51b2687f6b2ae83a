import { z } from "zod";
import { decimal, flag, oneOf, section, wholeNumber } from "../../scenario/fields.js";
import { MOST_CELL_USERS } from "../../scenario/limits.js";
import { runKeys } from "../../scenario/run-schema.js";
import { distributedMappingSchema } from "../pdsch/mapping-schema.js";
import { withMappingDefaults } from "../pdsch/schema.js";
import { mcs } from "../shared/data/schema.js";
import { downlinkSettings } from "../shared/downlink/carriers.js";
import {
  downlinkKeys,
  type DownlinkSettings,
  interferersWith,
  ownMapping,
} from "../shared/downlink/schema.js";
import { dopplerHz, powerDb, receiverSchema, speedKmh } from "../shared/radio/schema.js";
import { THRESHOLD_TARGETS } from "./awgn-thresholds.js";
import { CELL_METRICS } from "./metrics.js";

const SCHEDULERS = ["proportional-fair", "max-sir", "round-robin"] as const;

const everyUser = {
  count: wholeNumber(1, MOST_CELL_USERS).default(1).describe("The users in this group"),
  snrOffsetDb: powerDb.default(0).describe("Their mean SNR over snrDb"),
  dopplerHz: dopplerHz.optional().describe("The largest Doppler shift"),
  speedKmh: speedKmh.optional().describe("In place of dopplerHz, with channel.carrierGhz"),
};

function usersOf<User extends z.ZodType>(user: User) {
  const error = "a number of users, or a list such as [{ count: 4, snrOffsetDb: -3 }]";
  return z
    .union(
      [z.array(user, { error }).max(MOST_CELL_USERS, { error }), wholeNumber(0, MOST_CELL_USERS)],
      { error },
    )
    .default(0);
}

const localizedUser = section(everyUser);
const distributedUser = section({
  ...everyUser,
  channels: wholeNumber(1, 110).default(2).describe("The channels of each"),
  mcs: mcs.optional().describe("The modulation and coding scheme of TS 36.213"),
});

export const cellScenario = section({
  link: oneOf(["cell"]),
  ...runKeys(CELL_METRICS),
  measure: oneOf(["all"]).default("all"),
  ...downlinkKeys,
  interferers: interferersWith({ mapping: ownMapping(distributedMappingSchema) }),
  receiver: receiverSchema,
  cell: section({
    localized: usersOf(localizedUser).describe(
      "The users on scheduled RBs: a number, or a list of groups",
    ),
    distributed: usersOf(distributedUser).describe(
      "The users on the mapping's channels: a number, or a list of groups",
    ),
    mapping: distributedMappingSchema.describe("How channels are laid on the carrier"),
    scheduler: oneOf(SCHEDULERS).default("proportional-fair").describe("Who gets each free RB"),
    fairnessWindowMs: wholeNumber(1, 1000)
      .default(50)
      .describe("Over which proportional fair averages a user's rate"),
    reports: section({
      periodMs: wholeNumber(1, 1000).default(5).describe("How often a user reports"),
      delayMs: wholeNumber(1, 1000).default(4).describe("How long until a report is used"),
    })
      .prefault({})
      .describe("The users' reports of each RB's quality"),
    targetBler: decimal(Math.min(...THRESHOLD_TARGETS), Math.max(...THRESHOLD_TARGETS))
      .default(0.1)
      .describe("What the choice of MCS aims at"),
    outerLoop: flag().default(true).describe("Whether block errors correct the choice of MCS"),
    warmUpSubframes: wholeNumber(0, 1000)
      .default(50)
      .describe("The subframes of a trial that do not count"),
    subframes: wholeNumber(1, 100_000).default(50).describe("The subframes of a trial that count"),
  }).describe("A scheduled downlink cell"),
});

export type CellScenario = z.output<typeof cellScenario>;

export type UserGroup = z.output<typeof localizedUser> & Partial<z.output<typeof distributedUser>>;
export type CellSettings = Pick<CellScenario, "link" | keyof DownlinkSettings> & {
  readonly cell: Omit<CellScenario["cell"], "localized" | "distributed"> &
    Readonly<Record<"localized" | "distributed", readonly UserGroup[]>>;
};

/** A number stands for one group of users with every default. */
function groupsOf(
  users: number | readonly UserGroup[],
  group: z.ZodType<UserGroup>,
): readonly UserGroup[] {
  if (typeof users !== "number") return users;
  return users === 0 ? [] : [group.parse({ count: users })];
}

export function cellSettings(scenario: CellScenario): CellSettings {
  const { link, cell } = scenario;
  return {
    link,
    ...downlinkSettings(scenario, "even"),
    cell: {
      ...cell,
      localized: groupsOf(cell.localized, localizedUser),
      distributed: groupsOf(cell.distributed, distributedUser),
      mapping: withMappingDefaults(cell.mapping),
    },
  };
}
