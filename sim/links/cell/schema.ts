import { z } from "zod";
import { decimal, flag, oneOf, section, wholeNumber } from "../../scenario/fields.js";
import { MOST_CELL_USERS } from "../../scenario/limits.js";
import {
  dopplerHz,
  downlinkKeys,
  type DownlinkSettings,
  powerDb,
  receiverSchema,
  speedKmh,
} from "../../scenario/radio-schema.js";
import { runKeys } from "../../scenario/run-schema.js";
import { mcs } from "../data/schema.js";
import { downlinkSettings } from "../downlink/cell.js";
import { LINK_METRICS } from "../metrics.js";
import { distributedMappingSchema } from "../pdsch/mapping-schema.js";
import { withMappingDefaults } from "../pdsch/schema.js";
import { THRESHOLD_TARGETS } from "./awgn-thresholds.js";

const SCHEDULERS = ["proportional-fair", "max-sir", "round-robin"] as const;

const everyUser = {
  count: wholeNumber(1, MOST_CELL_USERS).default(1),
  snrOffsetDb: powerDb.default(0),
  dopplerHz: dopplerHz.optional(),
  speedKmh: speedKmh.optional(),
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
  channels: wholeNumber(1, 110).default(2),
  mcs: mcs.optional(),
});

export const cellScenario = section({
  link: oneOf(["cell"]),
  ...runKeys(LINK_METRICS.cell),
  measure: oneOf(["all"]).default("all"),
  ...downlinkKeys,
  receiver: receiverSchema,
  cell: section({
    localized: usersOf(localizedUser),
    distributed: usersOf(distributedUser),
    mapping: distributedMappingSchema,
    scheduler: oneOf(SCHEDULERS).default("proportional-fair"),
    fairnessWindowMs: wholeNumber(1, 1000).default(50),
    reports: section({
      periodMs: wholeNumber(1, 1000).default(5),
      delayMs: wholeNumber(1, 1000).default(4),
    }).prefault({}),
    targetBler: decimal(Math.min(...THRESHOLD_TARGETS), Math.max(...THRESHOLD_TARGETS)).default(
      0.1,
    ),
    outerLoop: flag().default(true),
    warmUpSubframes: wholeNumber(0, 1000).default(50),
    subframes: wholeNumber(1, 100_000).default(50),
  }),
});

type CellScenario = z.output<typeof cellScenario>;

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
