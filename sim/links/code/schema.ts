import type { z } from "zod";
import { choice, flag, oneOf, section, wholeNumber } from "../../scenario/fields.js";
import { LARGEST_PAYLOAD_BITS } from "../../scenario/limits.js";
import { runKeys } from "../../scenario/run-schema.js";
import { turboIterations } from "../shared/radio/schema.js";
import { CODE_METRICS } from "./metrics.js";
import { defaultCodedBits } from "./plan.js";

const everyType = {
  infoBits: wholeNumber(1, LARGEST_PAYLOAD_BITS).describe("A block's bits, without the CRC"),
  codedBits: wholeNumber(1, 10 * LARGEST_PAYLOAD_BITS)
    .optional()
    .describe("The bits sent, after rate matching. Default: the whole code"),
  modulation: oneOf(["BPSK", "QPSK", "16QAM", "64QAM"])
    .default("QPSK")
    .describe("The constellation"),
};

export const codeScenario = section({
  link: oneOf(["code"]).describe("What is simulated. Its own section has the same name"),
  ...runKeys(CODE_METRICS),
  code: choice("type", "turbo", [
    section({
      type: oneOf(["turbo", "convolutional"]).describe("The channel code"),
      ...everyType,
      crc: flag().default(true).describe("Whether a block has a CRC"),
    }),
    section({ type: oneOf(["none"]), ...everyType, crc: flag().default(false) }),
  ]).describe("Symbols straight through AWGN, for calibration"),
  // This link has one channel and one receiver. A scenario may name them, but no others.
  channel: section({ model: oneOf(["AWGN"]).optional() }).optional(),
  antennas: section({ tx: oneOf([1]).optional(), rx: oneOf([1]).optional() }).optional(),
  receiver: section({ estimator: oneOf(["ideal"]).optional(), turboIterations }).prefault({}),
});

export type CodeScenario = z.output<typeof codeScenario>;

export type CodeSettings = Pick<CodeScenario, "link" | "receiver"> & {
  readonly code: CodeScenario["code"] & { readonly codedBits: number };
};

export function codeSettings({ link, code, receiver }: CodeScenario): CodeSettings {
  return { link, code: { ...code, codedBits: code.codedBits ?? defaultCodedBits(code) }, receiver };
}
