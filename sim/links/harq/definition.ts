import { SettingError } from "../../../phy/setting-error.js";
import { commonGrid, PdschFrames } from "../pdsch/frames.js";
import { pdschGridSource } from "../pdsch/transmitter.js";
import { puschFrames } from "../pusch/frames.js";
import { puschGridSource } from "../pusch/transmitter.js";
import type { LinkDefinition } from "../shared/contract/definition.js";
import { describeHarq } from "./describe.js";
import { idleHarqKeys } from "./idle-keys.js";
import { pdschLeg, puschLeg } from "./legs.js";
import { type HarqScenario, harqScenario, type HarqSettings, harqSettings } from "./schema.js";
import { HARQ_SIMULATION } from "./simulation.js";
import { harqTheory } from "./theory.js";

const OWN_CONTROL_REGION =
  "The frames have LTE's own control region, with one assignment of DCI format 1A. Of the section pdcch, only the first user's rnti shapes them.";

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
  commonGrid(workspace, settings, frame, subframe) {
    if (settings.harq.direction === "downlink")
      return commonGrid(workspace, settings, frame, subframe);
    const message =
      "uplink has the grid of uplink data, without synchronisation signals; allowed: downlink";
    throw new SettingError(["harq", "direction"], message);
  },
  frameSource: (workspace, settings, seed) =>
    settings.harq.direction === "downlink"
      ? new PdschFrames(workspace, pdschLeg(settings), seed, [OWN_CONTROL_REGION])
      : puschFrames(workspace, puschLeg(settings), seed),
  theory: harqTheory,
};
