import { resourceBlockUse } from "../../../phy/mapping/channel-table.js";
import { codingFacts, dataRateTerms } from "../coding-facts.js";
import type { LinkDescription } from "../description.js";
import { downlinkWork, radioFacts } from "../radio.js";
import { radioWarnings } from "../radio-warnings.js";
import { planPdsch } from "./plan.js";
import type { PdschSettings } from "./schema.js";

/** A terminal may skip decoding a first transmission above this rate (TS 36.213 7.1.7). */
const HIGHEST_DECODED_RATE = 0.93;

export function describePdsch(settings: PdschSettings, snrDb: readonly number[]): LinkDescription {
  const {
    carrier,
    propagation,
    method,
    switchedBecause,
    mapping,
    allocation,
    elements,
    modulation,
    coding,
  } = planPdsch(settings);
  const { resourceBlocks } = carrier;
  const channels = mapping.table.slice(allocation.start, allocation.start + allocation.count);
  const warnings = radioWarnings(settings, snrDb);
  if (coding.codeRate > HIGHEST_DECODED_RATE) {
    warnings.push(
      `The code rate is ${coding.codeRate.toFixed(3)}. LTE terminals need not decode above ${HIGHEST_DECODED_RATE}.`,
    );
  }
  return {
    derived: {
      mapping: switchedBecause ? `${method} (switched: ${switchedBecause})` : method,
      modulation,
      resourceElements: elements.length,
      ...codingFacts(coding),
      redundancyVersions: coding.redundancyVersions.join(" "),
      ...radioFacts(settings, propagation, carrier),
    },
    mapping: {
      method,
      resourceBlocks,
      split: mapping.split,
      table: mapping.table,
      allocation,
      use: resourceBlockUse(channels, resourceBlocks),
    },
    warnings,
    terms: dataRateTerms(modulation, coding),
    workPerTrial: downlinkWork(settings, carrier) + 4 * coding.codedBits,
  };
}
