import { rmsDelaySpreadNs } from "../../../channels/profiles.js";
import { resourceBlockUse } from "../../../phy/mapping/channel-table.js";
import { codingFacts } from "../coding-facts.js";
import type { LinkDescription } from "../description.js";
import { radioWarnings } from "../radio.js";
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
      dopplerHz: Number(propagation.dopplerHz.toFixed(1)),
      delaySpreadNs: Math.round(rmsDelaySpreadNs(propagation.taps)),
      fftSize: carrier.fftSize,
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
    workPerTrial:
      carrier.symbols * carrier.subcarriers * propagation.receiveAntennas + 4 * coding.codedBits,
  };
}
