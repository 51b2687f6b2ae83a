import type { z } from "zod";
import { HIGHEST_MCS } from "../../../phy/tables/mcs.js";
import { listOf, oneOf, section, wholeNumber } from "../../scenario/fields.js";
import { LARGEST_PAYLOAD_BITS } from "../../scenario/limits.js";
import {
  downlinkKeys,
  type DownlinkSettings,
  receiverSchema,
} from "../../scenario/radio-schema.js";
import { runKeys } from "../../scenario/run-schema.js";
import { withPilotDefaults } from "../downlink/cell.js";
import { LINK_METRICS } from "../metrics.js";
import { mappingSchema } from "./mapping-schema.js";
import { withSwitchingDefaults } from "./switching.js";

export const pdschScenario = section({
  link: oneOf(["pdsch"]),
  ...runKeys(LINK_METRICS.pdsch),
  ...downlinkKeys,
  receiver: receiverSchema,
  pdsch: section({
    mcs: wholeNumber(0, HIGHEST_MCS).optional(),
    modulation: oneOf(["QPSK", "16QAM", "64QAM"]).optional(),
    transportBlockBits: wholeNumber(1, LARGEST_PAYLOAD_BITS).optional(),
    rnti: wholeNumber(0, 65535).default(1),
    allocation: section({
      start: wholeNumber(0, 109).default(0),
      count: wholeNumber(1, 110).optional(),
      last: wholeNumber(0, 109).optional(),
    }).prefault({}),
    mapping: mappingSchema,
    redundancyVersions: listOf(oneOf([0, 1, 2, 3]), 16, "redundancy versions, each 0 to 3").default(
      [0],
    ),
  }),
});

type PdschScenario = z.output<typeof pdschScenario>;

export type PdschSettings = Pick<PdschScenario, "link" | "pdsch" | keyof DownlinkSettings>;

export function pdschSettings(scenario: PdschScenario): PdschSettings {
  const { link, carrier, antennas, channel, receiver, interferers } = scenario;
  const { mapping } = scenario.pdsch;
  const pilots = withPilotDefaults(scenario, "even");
  const pdsch = {
    ...scenario.pdsch,
    mapping: mapping.method === "switched" ? withSwitchingDefaults(mapping) : mapping,
  };
  return { link, carrier, antennas, channel, receiver, pilots, interferers, pdsch };
}
