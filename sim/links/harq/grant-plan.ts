import { type PdcchPlan, planPdcch } from "../pdcch/plan.js";
import { usedSubframes } from "../pdsch/subframes.js";
import { pdcchLeg, pdschLeg } from "./legs.js";
import type { HarqSettings } from "./schema.js";

/** The control region in every subframe that carries one of the loop's grants. */
export function planGrants(settings: HarqSettings): PdcchPlan {
  const isDownlink = settings.harq.direction === "downlink";
  const subframes = isDownlink ? usedSubframes(pdschLeg(settings).pdsch) : undefined;
  return planPdcch(pdcchLeg(settings), subframes);
}
