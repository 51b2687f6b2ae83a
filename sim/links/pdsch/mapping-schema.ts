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
const division = { divisions: wholeNumber(1, 24).default(2), split };
const rows = wholeNumber(1, 110);
const spacing = wholeNumber(1, 110);
const switchable = oneOf(["adjacent", "spread", "staggered", "edges"]).optional();
const NULL_ROW = "last, or a row number";

const methods = [
  section({ method: oneOf(["localized"]) }),
  section({ method: oneOf(["conventional", "adjacent", "edges"]), ...division }),
  section({ method: oneOf(["spread"]), ...division, rows: rows.default(2) }),
  section({
    method: oneOf(["staggered"]),
    ...division,
    rows: rows.default(2),
    spacing: spacing.default(2),
  }),
  section({
    method: oneOf(["interleaved"]),
    ...division,
    spacing: spacing.default(2),
    nullRow: z.union([oneOf(["last"]), wholeNumber(0, 109)], { error: NULL_ROW }).default("last"),
    nullColumns: oneOf(["first", "last"]).default("last"),
  }),
  section({ method: oneOf(["lte"]), gap: oneOf([1, 2]).default(1) }),
  section({
    method: oneOf(["switched"]),
    by: oneOf(["divisions", "delaySpread", "bandwidth"]),
    threshold: decimal(0, 100_000).optional(),
    below: switchable,
    above: switchable,
    cellDelaySpreadNs: decimal(0, 100_000).optional(),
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
    ),
    split,
  }),
] as const;

export const mappingSchema = choice("method", "localized", methods);
export const distributedMappingSchema = choice("method", "spread", methods);

export type MappingSettings = z.output<typeof mappingSchema>;
