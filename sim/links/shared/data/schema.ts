import { z } from "zod";
import { HIGHEST_CQI } from "../../../../phy/lte/tables/cqi.js";
import { HIGHEST_MCS } from "../../../../phy/lte/tables/mcs.js";
import { HIGHEST_UE_CATEGORY } from "../../../../phy/lte/tables/ue-categories.js";
import { flag, listOf, oneOf, section, wholeNumber } from "../../../scenario/fields.js";
import { LARGEST_PAYLOAD_BITS } from "../../../scenario/limits.js";

export const mcs = wholeNumber(0, HIGHEST_MCS);
export const rnti = wholeNumber(0, 65535);
export const redundancyVersions = listOf(
  oneOf([0, 1, 2, 3]),
  16,
  "redundancy versions, each 0 to 3",
);

const CODE_RATE = "a rate above 0 and up to 1, such as 0.5 or 1/3";
const codeRate = z
  .number({ error: CODE_RATE })
  .gt(0, { error: CODE_RATE })
  .max(1, { error: CODE_RATE });

/** What the data of both directions have. */
export const dataKeys = {
  mcs: mcs.optional().describe("The modulation and coding scheme of TS 36.213"),
  cqi: wholeNumber(1, HIGHEST_CQI)
    .optional()
    .describe(
      "In place of mcs, on the downlink: the modulation and code rate of TS 36.213 table 7.2.3-1",
    ),
  modulation: oneOf(["QPSK", "16QAM", "64QAM"]).optional().describe("The constellation"),
  transportBlockBits: wholeNumber(1, LARGEST_PAYLOAD_BITS)
    .optional()
    .describe("In place of mcs, with modulation"),
  codeRate: codeRate
    .optional()
    .describe(
      "In place of mcs, with modulation: the rate, CRC included, that the block size comes nearest to",
    ),
  rnti: rnti.default(1).describe("The user's identity"),
  allocation: section({
    start: wholeNumber(0, 109).default(0).describe("The first channel"),
    count: wholeNumber(1, 110).optional().describe("How many channels"),
    last: wholeNumber(0, 109).optional().describe("In place of count: the last channel"),
  })
    .prefault({})
    .describe("The user's channels, each as large as an RB. Default: all"),
  redundancyVersions: redundancyVersions
    .default([0])
    .describe("One for each transmission. A longer list is HARQ, 8 ms apart"),
};

/** Those of a link that has nothing but data. */
export const loneDataKeys = {
  ...dataKeys,
  backToBack: flag()
    .optional()
    .describe("Whether blocks follow each other on one continuous channel"),
};

/** Those of downlink data. A base station keeps all of an uplink block (TS 36.212 5.1.4.1.2). */
export const softBufferKeys = {
  ueCategory: wholeNumber(1, HIGHEST_UE_CATEGORY)
    .optional()
    .describe("The terminal's category of TS 36.306, which limits its soft buffer"),
  softBufferBits: wholeNumber(1, 10_000_000)
    .optional()
    .describe("In place of ueCategory: the soft bits that it keeps of one block, N_IR"),
};

export type SoftBufferSettings = z.output<z.ZodObject<typeof softBufferKeys>>;

export type DataSettings = z.output<z.ZodObject<typeof loneDataKeys>>;
