import { codingFacts, dataRateTerms } from "../coding-facts.js";
import { BACK_TO_BACK_SLOTS, codeRateWarnings } from "../data/plan.js";
import type { LinkDescription } from "../description.js";
import { radioFacts } from "../radio.js";
import { radioWarnings } from "../radio-warnings.js";
import { planPusch } from "./plan.js";
import type { PuschSettings } from "./schema.js";

export function describePusch(settings: PuschSettings, snrDb: readonly number[]): LinkDescription {
  const { carrier, propagation, layout, allocation, modulation, coding, redundancyVersions } =
    planPusch(settings);
  return {
    derived: {
      allocation: `${allocation.count} RB from ${allocation.start}`,
      modulation,
      resourceElements: layout.elements.length,
      ...codingFacts(coding),
      redundancyVersions: redundancyVersions.join(" "),
      ...radioFacts(settings, propagation, carrier),
    },
    warnings: [...radioWarnings(settings, snrDb), ...codeRateWarnings(coding)],
    terms: dataRateTerms(modulation, coding),
    workPerTrial:
      (settings.pusch.backToBack ? BACK_TO_BACK_SLOTS.counted : 1) *
      (carrier.symbols * carrier.subcarriers * settings.antennas.rx + 4 * coding.codedBits),
  };
}
