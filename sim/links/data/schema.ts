import type { z } from "zod";
import { HIGHEST_MCS } from "../../../phy/tables/mcs.js";
import { flag, listOf, oneOf, section, wholeNumber } from "../../scenario/fields.js";
import { LARGEST_PAYLOAD_BITS } from "../../scenario/limits.js";

export const mcs = wholeNumber(0, HIGHEST_MCS);
export const rnti = wholeNumber(0, 65535);
export const redundancyVersions = listOf(
  oneOf([0, 1, 2, 3]),
  16,
  "redundancy versions, each 0 to 3",
);

/** What the data of both directions have. */
export const dataKeys = {
  mcs: mcs.optional(),
  modulation: oneOf(["QPSK", "16QAM", "64QAM"]).optional(),
  transportBlockBits: wholeNumber(1, LARGEST_PAYLOAD_BITS).optional(),
  rnti: rnti.default(1),
  allocation: section({
    start: wholeNumber(0, 109).default(0),
    count: wholeNumber(1, 110).optional(),
    last: wholeNumber(0, 109).optional(),
  }).prefault({}),
  redundancyVersions: redundancyVersions.default([0]),
};

/** Those of a link that has nothing but data. */
export const loneDataKeys = { ...dataKeys, backToBack: flag().optional() };

export type DataSettings = z.output<z.ZodObject<typeof loneDataKeys>>;
