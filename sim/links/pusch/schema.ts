import type { z } from "zod";
import { oneOf, section } from "../../scenario/fields.js";
import { runKeys } from "../../scenario/run-schema.js";
import { DATA_METRICS } from "../shared/data/metrics.js";
import { loneDataKeys } from "../shared/data/schema.js";
import { uplinkCarrierSchema } from "../shared/lte/schema.js";
import { withReceiverDefaults } from "../shared/radio/propagation.js";
import { channelSchema, receiverSchema, uplinkAntennasSchema } from "../shared/radio/schema.js";

export const puschScenario = section({
  link: oneOf(["pusch"]),
  ...runKeys(DATA_METRICS),
  carrier: uplinkCarrierSchema,
  antennas: uplinkAntennasSchema,
  channel: channelSchema,
  receiver: receiverSchema,
  pusch: section(loneDataKeys).describe("Uplink data"),
});

export type PuschScenario = z.output<typeof puschScenario>;

export type PuschSettings = Pick<
  PuschScenario,
  "link" | "carrier" | "antennas" | "channel" | "receiver" | "pusch"
>;

export function puschSettings(scenario: PuschScenario): PuschSettings {
  const { link, carrier, antennas, channel, pusch } = scenario;
  return { link, carrier, antennas, channel, receiver: withReceiverDefaults(scenario), pusch };
}
