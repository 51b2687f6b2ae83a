import { z } from "zod";
import { MOST_GRANT_CCES } from "../../../phy/lte/downlink/pdcch-signal.js";
import { SYMBOLS_PER_CCE } from "../../../phy/mapping/control-mapping.js";
import { DIRECTIONS } from "../../../phy/mapping/control-methods.js";
import { chunks } from "../../../phy/mathematics/lists.js";
import { choice, flag, listOf, oneOf, section, wholeNumber } from "../../scenario/fields.js";
import { runKeys } from "../../scenario/run-schema.js";
import { withoutDefaults } from "../../scenario/unstated-defaults.js";
import { rnti } from "../shared/data/schema.js";
import { downlinkSettings } from "../shared/downlink/carriers.js";
import {
  downlinkKeys,
  type DownlinkSettings,
  interferersWith,
  ownMapping,
  withPhichDefaults,
} from "../shared/downlink/schema.js";
import { cellId } from "../shared/lte/schema.js";
import { powerDb, uncodedReceiverSchema } from "../shared/radio/schema.js";
import { PDCCH_METRICS } from "./metrics.js";

export const PDCCH_MAPPING_PURPOSES = {
  common: "the same interleaver in every cell",
  "cell-offset": "that interleaver, rotated by cell and subframe",
  "cell-symbol-offset": "that, and a second one in each OFDM symbol",
  lte: "the PDCCH of TS 36.211 6.8.5",
  table: "your own table",
} as const;

/** More than the widest control region has. */
const MOST_CCES = 128;
const LARGEST_GRANT_BITS = 560;

const offset = wholeNumber(0, 1_000_000);
const listed = {
  cellId: cellId.optional().describe("The physical cell identity"),
  subframe: wholeNumber(0, 9).optional().describe("The subframe that the entry is for"),
  interleaver: offset.optional().describe("The offset of the interleaver over the control region"),
};
const offsetsOf = <Entry extends z.ZodType>(entry: Entry) =>
  listOf(entry, 1000, "entries, each such as { cellId: 1, interleaver: 2 }").optional();

/** As a scenario key, `elements` always counts CCEs, not resource elements. */
const elements = wholeNumber(1, MOST_CCES).optional();
const everyInterleaver = {
  elements: elements.describe("The CCEs that each cell has"),
  direction: oneOf(DIRECTIONS)
    .optional()
    .describe(
      "Whether the order names each symbol's place (scatter, the default), or each place's symbol",
    ),
};
const everyOffset = {
  ...everyInterleaver,
  byCell: flag().default(true).describe("Whether the offsets depend on the cell"),
  bySubframe: flag().default(true).describe("Whether the offsets depend on the subframe"),
};

const PLACE = "[OFDM symbol, index among its free elements]";
const place = z.array(wholeNumber(0, 1319), { error: PLACE }).length(2, { error: PLACE });

/** A table may also be one list of all places. */
function byCce(table: unknown): unknown {
  const isPlace = (row: unknown): boolean => Array.isArray(row) && typeof row[0] === "number";
  return Array.isArray(table) && table.every(isPlace) ? chunks(table, SYMBOLS_PER_CCE) : table;
}

const anyMapping = choice("method", "lte", [
  section({
    method: oneOf(["common"]).describe("One of those that linksim list shows for this link"),
    ...everyInterleaver,
  }),
  section({
    method: oneOf(["cell-offset"]),
    ...everyOffset,
    offsets: offsetsOf(section(listed)).describe(
      "Offsets of your own. The first entry that applies counts",
    ),
  }),
  section({
    method: oneOf(["cell-symbol-offset"]),
    ...everyOffset,
    bySymbol: flag().default(true).describe("Whether the offsets depend on the OFDM symbol"),
    offsets: offsetsOf(
      section({
        ...listed,
        symbols: listOf(offset, 4, "offsets, one for each OFDM symbol")
          .optional()
          .describe("The offset in each control symbol"),
      }),
    ),
  }),
  section({ method: oneOf(["lte"]) }),
  section({
    method: oneOf(["table"]),
    table: z
      .preprocess(
        byCce,
        listOf(listOf(place, 1000, "places"), MOST_CCES, "control elements, each a list of places"),
      )
      .describe("Your own mapping, as linksim map --json prints it"),
  }),
]);
const withoutScatter = withoutDefaults({ direction: "scatter" });
const mapping = anyMapping.overwrite(withoutScatter);
export const neighbourMapping = ownMapping(anyMapping).overwrite(
  (own) => own && withoutScatter(own),
);

const user = section({
  rnti: rnti.optional().describe("The user's identity"),
  elements: wholeNumber(1, MOST_GRANT_CCES)
    .default(1)
    .describe("The grant's CCEs, or aggregation level"),
  first: wholeNumber(0, MOST_CCES - 1)
    .optional()
    .describe("The grant's first CCE"),
  powerDb: powerDb.default(0).describe("The power of each of its elements"),
});

export const pdcchKeys = {
  payloadBits: wholeNumber(1, LARGEST_GRANT_BITS)
    .default(27)
    .describe("A grant's bits, without the CRC"),
  mapping: mapping.describe("How channels are laid on the carrier"),
  blind: flag().default(false).describe("Whether users search for their grants"),
  users: listOf(user, MOST_CCES, "users, each such as { elements: 2, powerDb: 0 }")
    .prefault([{}])
    .describe("The users: a list, or on phich and pucch also all or a number"),
  pcfichPowerDb: powerDb.default(0).describe("The power of the control format indicator"),
};

export const pdcchScenario = section({
  link: oneOf(["pdcch"]),
  ...runKeys(PDCCH_METRICS),
  ...downlinkKeys,
  interferers: interferersWith({ mapping: neighbourMapping }),
  receiver: uncodedReceiverSchema,
  pdcch: section(pdcchKeys).describe("Downlink grants"),
});

export type PdcchScenario = z.output<typeof pdcchScenario>;

export type PdcchUser = z.output<typeof user> & { readonly rnti: number };

export type PdcchSettings = Pick<PdcchScenario, "link" | "measure" | keyof DownlinkSettings> & {
  readonly pdcch: Omit<PdcchScenario["pdcch"], "users"> & { readonly users: readonly PdcchUser[] };
};

/** A user without an identity gets the lowest one that is free, from 1. */
export function withIdentities(users: PdcchScenario["pdcch"]["users"]): PdcchUser[] {
  const taken = new Set(users.map(({ rnti }) => rnti));
  let next = 0;
  return users.map((one) => {
    if (one.rnti !== undefined) return { ...one, rnti: one.rnti };
    do next++;
    while (taken.has(next));
    return { ...one, rnti: next };
  });
}

export function pdcchSettings(scenario: PdcchScenario): PdcchSettings {
  const { link, measure } = scenario;
  const carrier = withPhichDefaults(scenario.carrier, scenario.pdcch.mapping.method);
  const pdcch = { ...scenario.pdcch, users: withIdentities(scenario.pdcch.users) };
  return { link, ...downlinkSettings(scenario, "second-port"), carrier, measure, pdcch };
}
