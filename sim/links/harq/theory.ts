import { pdschTheory } from "../pdsch/theory.js";
import { puschTheory } from "../pusch/theory.js";
import type { Theory, TheoryContext } from "../shared/contract/theory.js";
import { those } from "../shared/radio/theory.js";
import { pdschLeg, puschLeg } from "./legs.js";
import type { HarqSettings } from "./schema.js";

/** Of its data's forms, the loop counts only the first transmission's block errors. */
export function harqTheory(settings: HarqSettings, context: TheoryContext): Theory {
  const { direction, feedback } = settings.harq;
  const { forms, lacking } =
    direction === "downlink"
      ? pdschTheory(pdschLeg(settings), context)
      : puschTheory(puschLeg(settings), context);
  const ofLoop = those({ "missed grants": feedback === "real" });
  return {
    forms: forms
      .filter(({ metric }) => metric === "bler")
      .map((form) => ({ ...form, leavesOut: [...form.leavesOut, ...ofLoop] })),
    lacking,
  };
}
