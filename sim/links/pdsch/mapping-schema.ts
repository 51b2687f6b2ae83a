import { z } from "zod";
import { SPLITS } from "../../../phy/mapping/sub-blocks.js";
import { choice, decimal, listOf, oneOf, section, wholeNumber } from "../../scenario/fields.js";

export const MAPPING_PURPOSES = {
  localized: "each channel is one whole RB",
  conventional: "consecutive channels go to different groups of RBs",
  adjacent: "consecutive channels share RBs, and fill them",
  spread: "as adjacent, with the groups interleaved over the band",
  staggered: "as spread, with the channels that share RBs some way apart",
  edges: "groups are taken inward from both band edges",
  interleaved: "one block interleaver over the channel numbers",
  lte: "distributed virtual RBs of TS 36.211 6.2.3.2",
  switched: "one of two methods, by divisions, delay spread or bandwidth",
  table: "your own table",
} as const;

const split = oneOf(SPLITS).default("time");
const division = {
  divisions: wholeNumber(1, 24).default(2).describe("The sub-blocks that an RB is split into"),
  split: split.describe("How an RB is split"),
};
const rows = wholeNumber(1, 110);
const spacing = wholeNumber(1, 110);
const switchable = oneOf(["adjacent", "spread", "staggered", "edges"]).optional();
const NULL_ROW = "last, or a row number";

const methods = [
  section({
    method: oneOf(["localized"]).describe("One of those that linksim list shows for this link"),
  }),
  section({ method: oneOf(["conventional", "adjacent", "edges"]), ...division }),
  section({
    method: oneOf(["spread"]),
    ...division,
    rows: rows.default(2).describe("The rows of the interleaver over the groups"),
  }),
  section({
    method: oneOf(["staggered"]),
    ...division,
    rows: rows.default(2),
    spacing: spacing.default(2).describe("How far apart the channels that share RBs are"),
  }),
  section({
    method: oneOf(["interleaved"]),
    ...division,
    spacing: spacing.default(2),
    nullRow: z
      .union([oneOf(["last"]), wholeNumber(0, 109)], { error: NULL_ROW })
      .default("last")
      .describe("The interleaver's row that has the empty places"),
    nullColumns: oneOf(["first", "last"])
      .default("last")
      .describe("The interleaver's columns that have the empty places"),
  }),
  section({
    method: oneOf(["lte"]),
    gap: oneOf([1, 2]).default(1).describe("Which N_gap of TS 36.211 6.2.3.2"),
  }),
  section({
    method: oneOf(["switched"]),
    by: oneOf(["divisions", "delaySpread", "bandwidth"]).describe("What picks the method"),
    threshold: decimal(0, 100_000).optional().describe("In divisions, ns or RBs"),
    below: switchable.describe("The method below the threshold"),
    above: switchable.describe("The method from the threshold on"),
    cellDelaySpreadNs: decimal(0, 100_000)
      .optional()
      .describe("Switches by this, in place of the user's own delay spread"),
    ...division,
    rows: rows.optional(),
    spacing: spacing.optional(),
  }),
  section({
    method: oneOf(["table"]),
    table: listOf(
      listOf(wholeNumber(0, 109), 24, "RB numbers"),
      110,
      "channels, each a list of RB numbers",
    ).describe("Your own mapping, as linksim map --json prints it"),
    split,
  }),
] as const;

export const mappingSchema = choice("method", "localized", methods);
export const distributedMappingSchema = choice("method", "spread", methods);

export type MappingSettings = z.output<typeof mappingSchema>;
