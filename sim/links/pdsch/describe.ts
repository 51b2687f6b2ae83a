import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import { withoutHoles } from "../../../phy/lte/downlink/holes.js";
import { pdschElements } from "../../../phy/lte/downlink/pdsch-layout.js";
import { resourceBlockUse } from "../../../phy/mapping/channel-table.js";
import { BITS_PER_SYMBOL } from "../../../phy/modulation/qam.js";
import { codingFacts, dataRateTerms } from "../shared/contract/coding-facts.js";
import type { LinkDescription } from "../shared/contract/description.js";
import { BACK_TO_BACK_TRANSMISSIONS, codeRateWarnings } from "../shared/data/plan.js";
import {
  describePilots,
  downlinkFacts,
  downlinkWork,
  gridRows,
} from "../shared/downlink/describe.js";
import { downlinkWarnings } from "../shared/downlink/warnings.js";
import { planPdsch } from "./plan.js";
import type { PdschSettings } from "./schema.js";

export function describePdsch(settings: PdschSettings, snrDb: readonly number[]): LinkDescription {
  const [subframe] = ORDINARY_SUBFRAMES;
  const {
    carrier,
    propagation,
    method,
    switchedBecause,
    mapping,
    allocation,
    elements: { [subframe]: elements },
    modulation,
    coding,
  } = planPdsch(settings, subframe);
  const { resourceBlocks } = carrier;
  const channels = mapping.table.slice(allocation.start, allocation.start + allocation.count);
  const offered = pdschElements(withoutHoles(carrier), mapping, allocation, subframe).length;
  const pilots = describePilots(settings, carrier, offered - elements.length);
  const warnings = [
    ...downlinkWarnings(settings, snrDb),
    ...pilots.warnings,
    ...codeRateWarnings(coding),
  ];
  return {
    derived: {
      mapping: switchedBecause ? `${method} (switched: ${switchedBecause})` : method,
      modulation,
      resourceElements: elements.length,
      ...codingFacts(coding),
      redundancyVersions: settings.pdsch.redundancyVersions.join(" "),
      ...downlinkFacts(settings, propagation, carrier),
      ...pilots.derived,
    },
    mapping: {
      method,
      resourceBlocks,
      split: mapping.split,
      table: mapping.table,
      allocation,
      use: resourceBlockUse(channels, resourceBlocks),
    },
    symbolPowersDb: pilots.symbolPowersDb,
    grid: gridRows(carrier, { firstUser: elements }),
    warnings,
    terms: {
      // Holes raise the code rate, but not the data rate.
      ...dataRateTerms(modulation, { ...coding, codedBits: offered * BITS_PER_SYMBOL[modulation] }),
      ...pilots.terms,
    },
    workPerTrial:
      (settings.pdsch.backToBack ? BACK_TO_BACK_TRANSMISSIONS.counted : 1) *
      (downlinkWork(settings, carrier) + 4 * coding.codedBits),
  };
}
