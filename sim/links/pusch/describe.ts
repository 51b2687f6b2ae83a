import { correctableHz } from "../../../phy/receiver/pilot-repetition.js";
import type { LinkDescription } from "../shared/contract/description.js";
import { describeData } from "../shared/data/describe.js";
import { BACK_TO_BACK_TRANSMISSIONS } from "../shared/data/plan.js";
import { channelWarnings } from "../shared/radio/channel-warnings.js";
import { estimatorWarnings } from "../shared/radio/estimator-warnings.js";
import { behindFrontEnd } from "../shared/radio/practical-warnings.js";
import { radioFacts } from "../shared/radio/propagation.js";
import { aliasWarnings } from "./alias-warnings.js";
import { planPusch } from "./plan.js";
import type { PuschSettings } from "./schema.js";

export function describePusch(settings: PuschSettings, snrDb: readonly number[]): LinkDescription {
  const plan = planPusch(settings);
  const { carrier, propagation, layout, allocation, coding } = plan;
  const data = describeData(plan, settings.pusch, settings.antennas.rx);
  const { numerology } = carrier;
  const rangeHz = correctableHz(numerology, [layout.pilots]);
  return {
    derived: {
      allocation: `${allocation.count} RB from ${allocation.start}`,
      ...data.derived,
      ...radioFacts(settings, propagation, numerology),
    },
    warnings: [
      ...channelWarnings(
        settings,
        snrDb,
        [{ propagation: behindFrontEnd(settings, propagation), powerDb: 0 }],
        numerology,
      ),
      ...estimatorWarnings(settings, snrDb, numerology, [layout.pilots]),
      ...aliasWarnings(settings, propagation, layout.pilots, rangeHz),
      ...data.warnings,
    ],
    terms: data.terms,
    workPerTrial:
      (settings.pusch.backToBack ? BACK_TO_BACK_TRANSMISSIONS.counted : 1) *
      (numerology.symbols * numerology.subcarriers * settings.antennas.rx + 4 * coding.codedBits),
  };
}
