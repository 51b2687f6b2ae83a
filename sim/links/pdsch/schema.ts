import type { z } from "zod";
import { oneOf, section } from "../../scenario/fields.js";
import {
  downlinkKeys,
  type DownlinkSettings,
  receiverSchema,
} from "../../scenario/radio-schema.js";
import { runKeys } from "../../scenario/run-schema.js";
import { loneDataKeys } from "../data/schema.js";
import { downlinkSettings } from "../downlink/cell.js";
import { LINK_METRICS } from "../metrics.js";
import { mappingSchema, type MappingSettings } from "./mapping-schema.js";
import { withSwitchingDefaults } from "./switching.js";

export const pdschScenario = section({
  link: oneOf(["pdsch"]),
  ...runKeys(LINK_METRICS.pdsch),
  ...downlinkKeys,
  receiver: receiverSchema,
  pdsch: section({ ...loneDataKeys, mapping: mappingSchema }),
});

type PdschScenario = z.output<typeof pdschScenario>;

export type PdschSettings = Pick<PdschScenario, "link" | "pdsch" | keyof DownlinkSettings>;

export function pdschSettings(scenario: PdschScenario): PdschSettings {
  const { link, pdsch } = scenario;
  const mapping = withMappingDefaults(pdsch.mapping);
  return { link, ...downlinkSettings(scenario, "even"), pdsch: { ...pdsch, mapping } };
}

export function withMappingDefaults(mapping: MappingSettings): MappingSettings {
  return mapping.method === "switched" ? withSwitchingDefaults(mapping) : mapping;
}
