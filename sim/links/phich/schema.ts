import { z } from "zod";
import {
  choice,
  decimal,
  flag,
  listOf,
  oneOf,
  section,
  wholeNumber,
} from "../../scenario/fields.js";
import {
  downlinkKeys,
  type DownlinkSettings,
  powerDb,
  uncodedReceiverSchema,
  withPhichDefaults,
} from "../../scenario/radio-schema.js";
import { runKeys, sampling } from "../../scenario/run-schema.js";
import { downlinkSettings } from "../downlink/cell.js";
import { LINK_METRICS } from "../metrics.js";

export const PHICH_MAPPING_PURPOSES = {
  localized: "consecutive channels share their bands",
  distributed: "consecutive channels go to different bands",
  varied: "channels that meet in one band part in the others",
  random: "a seeded draw",
  lte: "the PHICH of TS 36.211 6.9 and TS 36.213 9.1.2",
  table: "your own table",
} as const;

const MOST_CHANNELS = 256;
const MOST_REPETITIONS = 12;
const MOST_BANDS = 880;

const placement = {
  spreading: oneOf([1, 2, 4, 8, 16]).default(4),
  bands: listOf(wholeNumber(0, MOST_BANDS - 1), MOST_BANDS, "first subcarriers").optional(),
  cellShift: flag().default(false),
};
const size = {
  channels: wholeNumber(1, MOST_CHANNELS).default(8),
  repetitions: wholeNumber(1, MOST_REPETITIONS).default(2),
  ...placement,
};
const row = listOf(wholeNumber(0, MOST_BANDS - 1), MOST_REPETITIONS, "band numbers");

const mapping = choice("method", "lte", [
  section({ method: oneOf(["localized", "varied"]), ...size }),
  section({ method: oneOf(["distributed"]), ...size, stride: wholeNumber(1, 16).default(1) }),
  section({ method: oneOf(["random"]), ...size, seed: wholeNumber(0, 2 ** 31).default(1) }),
  section({ method: oneOf(["lte"]) }),
  section({
    method: oneOf(["table"]),
    table: listOf(row, MOST_CHANNELS, "channels, each a list of band numbers"),
    ...placement,
  }),
]);

const user = section({
  start: wholeNumber(0, MOST_CHANNELS - 1).optional(),
  count: wholeNumber(1, MOST_CHANNELS).optional(),
  step: wholeNumber(1, MOST_CHANNELS).optional(),
  cyclicShift: wholeNumber(0, 7).optional(),
  group: wholeNumber(0, MOST_CHANNELS).optional(),
  sequence: wholeNumber(0, 7).optional(),
  powerDb: powerDb.default(0),
  activity: decimal(0, 1).default(1),
});

const USERS = "all, a number of users, or a list such as [{ start: 0, count: 2, powerDb: 0 }]";
const controlSize = section({
  elements: wholeNumber(1, MOST_CHANNELS),
  probability: decimal(0, 1),
});

export const users = z.union(
  [listOf(user, MOST_CHANNELS, "users"), wholeNumber(1, MOST_CHANNELS), oneOf(["all"])],
  { error: USERS },
);

export const phichKeys = {
  mapping,
  association: oneOf(["rb", "cce"]).default("rb"),
  users: users.default("all"),
  equaliser: oneOf(["zf", "mrc"]).default("zf"),
  energyPerBitDb: powerDb.optional(),
};

export const phichScenario = section({
  link: oneOf(["phich"]),
  ...runKeys(LINK_METRICS.phich),
  sampling,
  ...downlinkKeys,
  receiver: uncodedReceiverSchema,
  phich: section({
    ...phichKeys,
    controlSizes: listOf(controlSize, 3, "sizes, each { elements, probability }").optional(),
  }),
});

type PhichScenario = z.output<typeof phichScenario>;

export type PhichUserSettings = z.output<typeof user>;
export type PhichSettings = Pick<
  PhichScenario,
  "link" | "phich" | "measure" | keyof DownlinkSettings
> &
  Partial<Pick<PhichScenario, "sampling">>;

export function phichSettings(scenario: PhichScenario): PhichSettings {
  const { link, measure, sampling, phich } = scenario;
  const carrier = withPhichDefaults(scenario.carrier, phich.mapping.method);
  return { link, ...downlinkSettings(scenario, "second-port"), carrier, measure, sampling, phich };
}
