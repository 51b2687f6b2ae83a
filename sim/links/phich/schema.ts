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
import { runKeys, sampling } from "../../scenario/run-schema.js";
import { downlinkSettings } from "../shared/downlink/carriers.js";
import {
  downlinkKeys,
  type DownlinkSettings,
  interferersWith,
  ownMapping,
  withPhichDefaults,
} from "../shared/downlink/schema.js";
import { powerDb, uncodedReceiverSchema } from "../shared/radio/schema.js";
import { PHICH_METRICS } from "./metrics.js";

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
  spreading: oneOf([1, 2, 4, 8, 16]).default(4).describe("The spreading factor"),
  bands: listOf(wholeNumber(0, MOST_BANDS - 1), MOST_BANDS, "first subcarriers")
    .optional()
    .describe("Each band's first subcarrier"),
  cellShift: flag().default(false).describe("Whether the bands move with the cell identity"),
};
const size = {
  channels: wholeNumber(1, MOST_CHANNELS).default(8).describe("The ACK/NACK channels"),
  repetitions: wholeNumber(1, MOST_REPETITIONS)
    .default(2)
    .describe("The bands that each channel is repeated on"),
  ...placement,
};
const row = listOf(wholeNumber(0, MOST_BANDS - 1), MOST_REPETITIONS, "band numbers");

const mapping = choice("method", "lte", [
  section({
    method: oneOf(["localized", "varied"]).describe(
      "One of those that linksim list shows for this link",
    ),
    ...size,
  }),
  section({
    method: oneOf(["distributed"]),
    ...size,
    stride: wholeNumber(1, 16)
      .default(1)
      .describe("How many consecutive channels stay in one group"),
  }),
  section({
    method: oneOf(["random"]),
    ...size,
    seed: wholeNumber(0, 2 ** 31)
      .default(1)
      .describe("Seeds the draw of method random"),
  }),
  section({ method: oneOf(["lte"]) }),
  section({
    method: oneOf(["table"]),
    table: listOf(row, MOST_CHANNELS, "channels, each a list of band numbers").describe(
      "Your own mapping, as linksim map --json prints it",
    ),
    ...placement,
  }),
]);

export const neighbourMapping = ownMapping(mapping);

const user = section({
  start: wholeNumber(0, MOST_CHANNELS - 1)
    .optional()
    .describe("The grant's first RB or CCE"),
  count: wholeNumber(1, MOST_CHANNELS).optional().describe("How many RBs or CCEs the grant has"),
  step: wholeNumber(1, MOST_CHANNELS).optional().describe("From one of them to the next"),
  cyclicShift: wholeNumber(0, 7).optional().describe("n_DMRS of TS 36.213 9.1.2"),
  group: wholeNumber(0, MOST_CHANNELS).optional().describe("The PHICH group, in place of a grant"),
  sequence: wholeNumber(0, 7).optional().describe("The orthogonal sequence within the group"),
  powerDb: powerDb.default(0).describe("The power of each of its elements"),
  activity: decimal(0, 1)
    .default(1)
    .describe("The probability that a user has an ACK/NACK in a subframe"),
});

const USERS = "all, a number of users, or a list such as [{ start: 0, count: 2, powerDb: 0 }]";
const controlSize = section({
  elements: wholeNumber(1, MOST_CHANNELS).describe("The CCEs at this size"),
  probability: decimal(0, 1).describe("The share of subframes that have this size"),
});

export const users = z.union(
  [listOf(user, MOST_CHANNELS, "users"), wholeNumber(1, MOST_CHANNELS), oneOf(["all"])],
  { error: USERS },
);

export const phichKeys = {
  mapping: mapping.describe("How channels are laid on the carrier"),
  association: oneOf(["rb", "cce"])
    .default("rb")
    .describe("Whether a user's channels follow from its RBs or its CCEs"),
  users: users
    .default("all")
    .describe("The users: a list, or on phich and pucch also all or a number"),
  equaliser: oneOf(["zf", "mrc"])
    .default("zf")
    .describe("Zero forcing or maximum-ratio combining, before despreading"),
  energyPerBitDb: powerDb
    .optional()
    .describe("Sets each user's power so that its bit has this energy"),
};

export const phichScenario = section({
  link: oneOf(["phich"]),
  ...runKeys(PHICH_METRICS),
  sampling,
  ...downlinkKeys,
  interferers: interferersWith({ mapping: neighbourMapping }),
  receiver: uncodedReceiverSchema,
  phich: section({
    ...phichKeys,
    controlSizes: listOf(controlSize, 3, "sizes, each { elements, probability }")
      .optional()
      .describe("The sizes that the control region changes between"),
  }).describe("Downlink ACK/NACK"),
});

export type PhichScenario = z.output<typeof phichScenario>;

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
