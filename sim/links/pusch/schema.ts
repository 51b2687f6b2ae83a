import type { z } from "zod";
import { oneOf, section } from "../../scenario/fields.js";
import {
  channelSchema,
  receiverSchema,
  uplinkAntennasSchema,
  uplinkCarrierSchema,
} from "../../scenario/radio-schema.js";
import { withReceiverDefaults } from "../radio.js";
import { runKeys } from "../../scenario/run-schema.js";
import { loneDataKeys } from "../data/schema.js";
import { LINK_METRICS } from "../metrics.js";

export const puschScenario = section({
  link: oneOf(["pusch"]),
  ...runKeys(LINK_METRICS.pusch),
  carrier: uplinkCarrierSchema,
  antennas: uplinkAntennasSchema,
  channel: channelSchema,
  receiver: receiverSchema,
  pusch: section(loneDataKeys),
});

type PuschScenario = z.output<typeof puschScenario>;

export type PuschSettings = Pick<
  PuschScenario,
  "link" | "carrier" | "antennas" | "channel" | "receiver" | "pusch"
>;

export function puschSettings(scenario: PuschScenario): PuschSettings {
  const { link, carrier, antennas, channel, pusch } = scenario;
  return { link, carrier, antennas, channel, receiver: withReceiverDefaults(scenario), pusch };
}
