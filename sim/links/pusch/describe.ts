import { correctableHz } from "../../../phy/receiver/pilot-repetition.js";
import { codingFacts, dataRateTerms } from "../shared/contract/coding-facts.js";
import type { LinkDescription } from "../shared/contract/description.js";
import { BACK_TO_BACK_TRANSMISSIONS, codeRateWarnings } from "../shared/data/plan.js";
import { channelWarnings } from "../shared/radio/channel-warnings.js";
import { estimatorWarnings } from "../shared/radio/estimator-warnings.js";
import { radioFacts } from "../shared/radio/propagation.js";
import { aliasWarnings } from "./alias-warnings.js";
import { planPusch } from "./plan.js";
import type { PuschSettings } from "./schema.js";

export function describePusch(settings: PuschSettings, snrDb: readonly number[]): LinkDescription {
  const { carrier, propagation, layout, allocation, modulation, coding, redundancyVersions } =
    planPusch(settings);
  const { numerology } = carrier;
  const rangeHz = correctableHz(numerology, [layout.pilots]);
  return {
    derived: {
      allocation: `${allocation.count} RB from ${allocation.start}`,
      modulation,
      resourceElements: layout.elements.length,
      ...codingFacts(coding),
      redundancyVersions: redundancyVersions.join(" "),
      ...radioFacts(settings, propagation, numerology),
    },
    warnings: [
      ...channelWarnings(settings, snrDb, [{ propagation, powerDb: 0 }], numerology),
      ...estimatorWarnings(settings, snrDb, numerology, layout.pilots, rangeHz),
      ...aliasWarnings(settings, propagation, layout.pilots, rangeHz),
      ...codeRateWarnings(coding),
    ],
    terms: dataRateTerms(modulation, coding),
    workPerTrial:
      (settings.pusch.backToBack ? BACK_TO_BACK_TRANSMISSIONS.counted : 1) *
      (numerology.symbols * numerology.subcarriers * settings.antennas.rx + 4 * coding.codedBits),
  };
}
