import type { z } from "zod";
import { flag, oneOf, section } from "../../scenario/fields.js";
import { runKeys } from "../../scenario/run-schema.js";
import {
  neighbourMapping as grantMapping,
  pdcchKeys,
  type PdcchSettings,
  withIdentities,
} from "../pdcch/schema.js";
import { mappingSchema } from "../pdsch/mapping-schema.js";
import { downlinkDataKeys, withMappingDefaults } from "../pdsch/schema.js";
import {
  neighbourMapping as ackNackMapping,
  phichKeys,
  users as phichUsers,
} from "../phich/schema.js";
import { pucchKeys, resource, userKeys, usersOf } from "../pucch/schema.js";
import { dataKeys, redundancyVersions, rnti } from "../shared/data/schema.js";
import { downlinkSettings } from "../shared/downlink/carriers.js";
import {
  downlinkKeys,
  type DownlinkSettings,
  interferersWith,
  ownMapping,
  withPhichDefaults,
} from "../shared/downlink/schema.js";
import { powerDb, receiverSchema } from "../shared/radio/schema.js";
import { HARQ_METRICS } from "./metrics.js";

const loopKeys = {
  ...dataKeys,
  rnti: rnti.optional(),
  redundancyVersions: redundancyVersions.default([0, 2, 3, 1]),
};

const pucch = section({
  ...pucchKeys,
  format: oneOf(["1a"]).default("1a"),
  users: usersOf(section({ ...userKeys, resource: resource.optional() })).default(1),
});
const phich = section({ ...phichKeys, users: phichUsers.default(1) });

export const harqScenario = section({
  link: oneOf(["harq"]),
  ...runKeys(HARQ_METRICS),
  ...downlinkKeys,
  interferers: interferersWith({
    mapping: ownMapping(mappingSchema),
    pdcch: section({ mapping: grantMapping }).optional().describe("On link harq, its grants"),
    phich: section({ mapping: ackNackMapping }).optional().describe("On link harq, its ACK/NACKs"),
  }),
  receiver: receiverSchema,
  harq: section({
    direction: oneOf(["downlink", "uplink"])
      .default("downlink")
      .describe("The direction of the data"),
    feedback: oneOf(["real", "ideal"])
      .default("real")
      .describe("With ideal, no grant or ACK/NACK is ever wrong"),
    returnSnrOffsetDb: powerDb.default(0).describe("The other direction's SNR over the data's"),
  })
    .prefault({})
    .describe("Data with its real grants and ACK/NACKs"),
  pdcch: section({ ...pdcchKeys, blind: flag().default(true) }).prefault({}),
  pdsch: section({ ...loopKeys, ...downlinkDataKeys, mapping: mappingSchema }).optional(),
  pucch: pucch.optional(),
  pusch: section(loopKeys).optional(),
  phich: phich.optional(),
});

export type HarqScenario = z.output<typeof harqScenario>;

export type HarqSettings = Pick<
  HarqScenario,
  "link" | "harq" | "pdsch" | "pucch" | "pusch" | "phich" | keyof DownlinkSettings
> &
  Pick<PdcchSettings, "pdcch">;

export function harqSettings(scenario: HarqScenario): HarqSettings {
  const { link, harq, pdsch, pusch } = scenario;
  const isDownlink = harq.direction === "downlink";
  const [first, ...others] = scenario.pdcch.users;
  const users = withIdentities([
    { ...first, rnti: first.rnti ?? (isDownlink ? pdsch : pusch)?.rnti },
    ...others,
  ]);
  const sections = {
    pdsch: pdsch && { ...pdsch, mapping: withMappingDefaults(pdsch.mapping) },
    pucch: scenario.pucch ?? (isDownlink ? pucch.parse({}) : undefined),
    pusch,
    phich: scenario.phich ?? (isDownlink ? undefined : phich.parse({})),
  };
  const method =
    !isDownlink && sections.phich?.mapping.method === "lte" ? "lte" : scenario.pdcch.mapping.method;
  return {
    link,
    ...downlinkSettings(scenario, isDownlink ? "even" : "second-port"),
    carrier: withPhichDefaults(scenario.carrier, method),
    harq,
    pdcch: { ...scenario.pdcch, users },
    ...Object.fromEntries(Object.entries(sections).filter(([, given]) => given)),
  };
}
