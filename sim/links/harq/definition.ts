import { pdschGridSource } from "../pdsch/transmitter.js";
import { puschGridSource } from "../pusch/transmitter.js";
import type { LinkDefinition } from "../shared/contract/definition.js";
import { describeHarq } from "./describe.js";
import { idleHarqKeys } from "./idle-keys.js";
import { pdschLeg, puschLeg } from "./legs.js";
import { type HarqScenario, harqScenario, type HarqSettings, harqSettings } from "./schema.js";
import { HARQ_SIMULATION } from "./simulation.js";
import { harqTheory } from "./theory.js";

export const HARQ_LINK: LinkDefinition<HarqScenario, HarqSettings> = {
  simulation: HARQ_SIMULATION,
  purpose: "data with its real grants and ACK/NACKs, in either direction",
  schema: harqScenario,
  settingsOf: harqSettings,
  describe: describeHarq,
  idleKeys: idleHarqKeys,
  gridSource: (workspace, settings, subframe) =>
    settings.harq.direction === "downlink"
      ? pdschGridSource(workspace, pdschLeg(settings), subframe)
      : puschGridSource(workspace, puschLeg(settings), subframe),
  theory: harqTheory,
};
