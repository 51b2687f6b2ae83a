import type { z } from "zod";
import { choice, flag, oneOf, section, wholeNumber } from "../../scenario/fields.js";
import { LARGEST_PAYLOAD_BITS } from "../../scenario/limits.js";
import { turboIterations } from "../../scenario/radio-schema.js";
import { runKeys } from "../../scenario/run-schema.js";
import { LINK_METRICS } from "../metrics.js";
import { defaultCodedBits } from "./plan.js";

const everyType = {
  infoBits: wholeNumber(1, LARGEST_PAYLOAD_BITS),
  codedBits: wholeNumber(1, 10 * LARGEST_PAYLOAD_BITS).optional(),
  modulation: oneOf(["BPSK", "QPSK", "16QAM", "64QAM"]).default("QPSK"),
};

export const codeScenario = section({
  link: oneOf(["code"]),
  ...runKeys(LINK_METRICS.code),
  code: choice("type", "turbo", [
    section({ type: oneOf(["turbo", "convolutional"]), ...everyType, crc: flag().default(true) }),
    section({ type: oneOf(["none"]), ...everyType, crc: flag().default(false) }),
  ]),
  // This link has one channel and one receiver. A scenario may name them, but no others.
  channel: section({ model: oneOf(["AWGN"]).optional() }).optional(),
  antennas: section({ tx: oneOf([1]).optional(), rx: oneOf([1]).optional() }).optional(),
  receiver: section({ estimator: oneOf(["ideal"]).optional(), turboIterations }).prefault({}),
});

type CodeScenario = z.output<typeof codeScenario>;

export type CodeSettings = Pick<CodeScenario, "link" | "receiver"> & {
  readonly code: CodeScenario["code"] & { readonly codedBits: number };
};

export function codeSettings({ link, code, receiver }: CodeScenario): CodeSettings {
  return { link, code: { ...code, codedBits: code.codedBits ?? defaultCodedBits(code) }, receiver };
}
