import { z } from "zod";
import { listOf, oneOf, section, wholeNumber } from "../../scenario/fields.js";
import { runKeys } from "../../scenario/run-schema.js";
import { DATA_METRICS } from "../shared/data/metrics.js";
import { loneDataKeys, softBufferKeys } from "../shared/data/schema.js";
import { downlinkSettings } from "../shared/downlink/carriers.js";
import {
  downlinkKeys,
  type DownlinkSettings,
  interferersWith,
  ownMapping,
} from "../shared/downlink/schema.js";
import { receiverSchema } from "../shared/radio/schema.js";
import { mappingSchema, type MappingSettings } from "./mapping-schema.js";
import { withSwitchingDefaults } from "./switching.js";

const SUBFRAMES = "all, or a list of 1 to 10 subframe numbers, each 0 to 9";

/** What downlink data has, and uplink data has not. */
export const downlinkDataKeys = {
  ...softBufferKeys,
  subframes: z
    .union([oneOf(["all"]), listOf(wholeNumber(0, 9), 10, "subframe numbers, each 0 to 9")], {
      error: SUBFRAMES,
    })
    .optional()
    .describe("The subframes that blocks start in, in turn. Default: all but 0 and 5"),
};

export const pdschScenario = section({
  link: oneOf(["pdsch"]),
  ...runKeys(DATA_METRICS),
  ...downlinkKeys,
  interferers: interferersWith({ mapping: ownMapping(mappingSchema) }),
  receiver: receiverSchema.describe("What the receiver knows and does"),
  pdsch: section({
    ...loneDataKeys,
    ...downlinkDataKeys,
    mapping: mappingSchema.describe("How channels are laid on the carrier"),
  }).describe("Downlink data"),
});

export type PdschScenario = z.output<typeof pdschScenario>;

export type PdschSettings = Pick<PdschScenario, "link" | "pdsch" | keyof DownlinkSettings>;

export function pdschSettings(scenario: PdschScenario): PdschSettings {
  const { link, pdsch } = scenario;
  const mapping = withMappingDefaults(pdsch.mapping);
  return { link, ...downlinkSettings(scenario, "even"), pdsch: { ...pdsch, mapping } };
}

export function withMappingDefaults(mapping: MappingSettings): MappingSettings {
  return mapping.method === "switched" ? withSwitchingDefaults(mapping) : mapping;
}
