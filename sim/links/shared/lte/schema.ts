import type { z } from "zod";
import { wholeNumber, oneOf, section } from "../../../scenario/fields.js";
import type { RadioSettings } from "../radio/schema.js";

export const cellId = wholeNumber(0, 503);

export const everyCarrier = {
  resourceBlocks: wholeNumber(6, 110).default(25).describe("The bandwidth, in blocks of 180 kHz"),
  cellId: cellId.default(0).describe("The physical cell identity"),
  controlSymbols: wholeNumber(1, 4).default(2).describe("OFDM symbols in the control region"),
  cyclicPrefix: oneOf(["normal", "extended"])
    .default("normal")
    .describe("normal has 14 symbols a subframe, and extended 12"),
};

export const uplinkCarrierSchema = section(everyCarrier).prefault({});

export interface LteSettings extends RadioSettings {
  readonly carrier: z.output<typeof uplinkCarrierSchema>;
}
