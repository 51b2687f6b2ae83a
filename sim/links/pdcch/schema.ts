import { z } from "zod";
import { MOST_GRANT_ELEMENTS } from "../../../phy/downlink/pdcch-signal.js";
import { SYMBOLS_PER_ELEMENT } from "../../../phy/mapping/control-mapping.js";
import { chunks } from "../../../phy/mathematics/sequences.js";
import { choice, flag, listOf, oneOf, section, wholeNumber } from "../../scenario/fields.js";
import {
  cellId,
  downlinkKeys,
  type DownlinkSettings,
  powerDb,
  uncodedReceiverSchema,
  withPhichDefaults,
} from "../../scenario/radio-schema.js";
import { runKeys } from "../../scenario/run-schema.js";
import { rnti } from "../data/schema.js";
import { downlinkSettings } from "../downlink/cell.js";
import { LINK_METRICS } from "../metrics.js";

export const PDCCH_MAPPING_PURPOSES = {
  common: "the same interleaver in every cell",
  "cell-offset": "that interleaver, rotated by cell and subframe",
  "cell-symbol-offset": "that, and a second one in each OFDM symbol",
  lte: "the PDCCH of TS 36.211 6.8.5",
  table: "your own table",
} as const;

/** More than the widest control region has. */
const MOST_ELEMENTS = 128;
const LARGEST_GRANT_BITS = 560;

const offset = wholeNumber(0, 1_000_000);
const listed = {
  cellId: cellId.optional(),
  subframe: wholeNumber(0, 9).optional(),
  interleaver: offset.optional(),
};
const offsetsOf = <Entry extends z.ZodType>(entry: Entry) =>
  listOf(entry, 1000, "entries, each such as { cellId: 1, interleaver: 2 }").optional();

const elements = wholeNumber(1, MOST_ELEMENTS).optional();
const everyOffset = { elements, byCell: flag().default(true), bySubframe: flag().default(true) };

const PLACE = "[OFDM symbol, index among its free elements]";
const place = z.array(wholeNumber(0, 1319), { error: PLACE }).length(2, { error: PLACE });

/** A table may also be one list of all places. */
function byControlElement(table: unknown): unknown {
  const isPlace = (row: unknown): boolean => Array.isArray(row) && typeof row[0] === "number";
  return Array.isArray(table) && table.every(isPlace) ? chunks(table, SYMBOLS_PER_ELEMENT) : table;
}

const mapping = choice("method", "lte", [
  section({ method: oneOf(["common"]), elements }),
  section({ method: oneOf(["cell-offset"]), ...everyOffset, offsets: offsetsOf(section(listed)) }),
  section({
    method: oneOf(["cell-symbol-offset"]),
    ...everyOffset,
    bySymbol: flag().default(true),
    offsets: offsetsOf(
      section({
        ...listed,
        symbols: listOf(offset, 4, "offsets, one for each OFDM symbol").optional(),
      }),
    ),
  }),
  section({ method: oneOf(["lte"]) }),
  section({
    method: oneOf(["table"]),
    table: z.preprocess(
      byControlElement,
      listOf(
        listOf(place, 1000, "places"),
        MOST_ELEMENTS,
        "control elements, each a list of places",
      ),
    ),
  }),
]);

const user = section({
  rnti: rnti.optional(),
  elements: wholeNumber(1, MOST_GRANT_ELEMENTS).default(1),
  first: wholeNumber(0, MOST_ELEMENTS - 1).optional(),
  powerDb: powerDb.default(0),
});

export const pdcchKeys = {
  payloadBits: wholeNumber(1, LARGEST_GRANT_BITS).default(27),
  mapping,
  blind: flag().default(false),
  users: listOf(user, MOST_ELEMENTS, "users, each such as { elements: 2, powerDb: 0 }").prefault([
    {},
  ]),
  pcfichPowerDb: powerDb.default(0),
};

export const pdcchScenario = section({
  link: oneOf(["pdcch"]),
  ...runKeys(LINK_METRICS.pdcch),
  ...downlinkKeys,
  receiver: uncodedReceiverSchema,
  pdcch: section(pdcchKeys),
});

type PdcchScenario = z.output<typeof pdcchScenario>;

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
