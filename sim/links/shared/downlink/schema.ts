// The sections that LTE's downlinks share.
import { z } from "zod";
import { PILOT_SPACING } from "../../../../phy/lte/downlink/downlink-carrier.js";
import { phichConfigOf } from "../../../../phy/lte/downlink/phich-layout.js";
import {
  SUBCARRIERS_PER_BLOCK,
  SUBFRAMES_PER_FRAME,
} from "../../../../phy/lte/frame/numerology.js";
import { HOLE_PATTERNS } from "../../../../phy/mapping/hole-patterns.js";
import {
  wholeNumber,
  choice,
  decimal,
  flag,
  listOf,
  oneOf,
  section,
} from "../../../scenario/fields.js";
import { MOST_INTERFERERS } from "../../../scenario/limits.js";
import { withoutDefaults } from "../../../scenario/unstated-defaults.js";
import { cellId, everyCarrier, type LteSettings } from "../lte/schema.js";
import { antennasSchema, channelSchema, powerDb } from "../radio/schema.js";

const carrierSchema = section({
  ...everyCarrier,
  unusedElements: oneOf(["filled", "empty"])
    .default("filled")
    .describe("Whether other users' QPSK fills the rest of the grid"),
  phichResource: oneOf(["1/6", "1/2", 1, 2])
    .optional()
    .describe("N_g, which sets the number of PHICH groups of method lte"),
  phichDuration: oneOf(["normal", "extended"])
    .optional()
    .describe("Whether the PHICH of method lte spans one symbol or three"),
}).prefault({});

const interfererKeys = {
  cellId: cellId.describe("The physical cell identity"),
  powerDb: powerDb.default(0).describe("Its mean received power over this cell's"),
  load: decimal(0, 1).default(1).describe("The share of its channels that are in use"),
  userPowersDb: listOf(powerDb, 64, "powers")
    .default([0])
    .describe("Each channel in use draws its power from these"),
  fill: oneOf(["random", "lowest"])
    .default("random")
    .describe("Whether it uses random channels, or the lowest"),
};
const INTERFERERS = `a list of up to ${MOST_INTERFERERS} cells, each such as { cellId: 1, powerDb: -3, load: 0.5 }`;

/** `keys` are a link's own, for the neighbour's mappings. */
export function interferersWith<Keys extends z.ZodRawShape>(keys: Keys) {
  return z
    .array(section({ ...interfererKeys, ...keys }), { error: INTERFERERS })
    .max(MOST_INTERFERERS, { error: INTERFERERS })
    .default([])
    .describe("Synchronous neighbouring cells, each on its own channel");
}

/** A link's `mapping` section, without the default that it has in the serving cell. */
export function ownMapping<Mapping extends z.ZodType>(mapping: z.ZodPrefault<Mapping>) {
  return mapping
    .unwrap()
    .optional()
    .describe("The neighbour's own mapping, in place of the serving cell's");
}

const shifts = listOf(wholeNumber(0, PILOT_SPACING - 1), SUBFRAMES_PER_FRAME, "shifts");
const offsets = listOf(wholeNumber(0, SUBCARRIERS_PER_BLOCK - 1), SUBCARRIERS_PER_BLOCK, "offsets");

const everyBalance = {
  boostDb: decimal(-6, 6.02)
    .optional()
    .describe("A pilot's power over that of a data element on the same port"),
  holesPerBlock: wholeNumber(0, 6)
    .optional()
    .describe("In place of boostDb: the boost that so many holes in each RB pay for"),
  hopping: z
    .union([flag(), shifts], { error: "true, false, or a list of shifts, one a subframe" })
    .default(false)
    .describe("Whether the pilots' shift changes with the subframe, or this cell's list of shifts"),
  controlHoles: flag()
    .optional()
    .describe(
      "Whether one port's control region keeps a second port's pilot places empty, as by default",
    ),
};

const pilotsSchema = choice("balance", "none", [
  section({
    balance: oneOf(["none"]).describe(
      "In symbols with pilots, scale weakens the data and puncture leaves holes",
    ),
    ...everyBalance,
  }),
  section({
    balance: oneOf(["scale"]),
    ...everyBalance,
    ratioKnown: z
      .union([flag(), oneOf(["estimated"])], { error: "true, false, estimated" })
      .default(true)
      .describe("Whether the receiver knows how much weaker scaled data is, or measures it"),
  }),
  section({
    balance: oneOf(["puncture"]),
    ...everyBalance,
    pattern: z
      .union([oneOf(HOLE_PATTERNS), offsets], {
        error: `${HOLE_PATTERNS.join(", ")}, or a list of offsets`,
      })
      .optional()
      .describe("Where the holes lie: a name, or a list of offsets from an RB's lowest pilot"),
    holesFollow: flag()
      .optional()
      .describe("Whether the holes move with the pilots' shift, as by default"),
  }),
]).overwrite(withoutDefaults({ controlHoles: true, holesFollow: true }));

export const downlinkKeys = {
  carrier: carrierSchema.describe("The cell's resource grid"),
  antennas: antennasSchema.describe("The antennas at both ends"),
  channel: channelSchema.describe("The propagation channel"),
  pilots: pilotsSchema.describe("The downlink pilots' power, and how it is paid for"),
};

export type InterfererSettings = z.output<z.ZodObject<typeof interfererKeys>> & {
  readonly mapping?: { readonly method: string };
};

export interface DownlinkSettings extends LteSettings {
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
