// The closed forms of a block's first transmission, in either direction.
import type { Propagation } from "../../../../channels/propagation.js";
import type { Branch } from "../../../../channels/theory/branches.js";
import { bitErrorRate, outage } from "../../../../channels/theory/data-errors.js";
import type { Numerology } from "../../../../phy/ofdm/numerology.js";
import { BITS_PER_SYMBOL } from "../../../../phy/modulation/qam.js";
import type { ClosedForm, Theory, TheoryContext } from "../contract/theory.js";
import { changeWithin, commonDiversityName, isFlat, matters, meanRate } from "../radio/theory.js";
import type { DataPlan } from "./plan.js";

/** How a link's data meets the channel. */
export interface DataChannel {
  readonly plan: DataPlan & { readonly propagation: Propagation };
  readonly numerology: Numerology;
  /** What both forms leave out. */
  readonly leavesOut: readonly string[];
  /** The branches of the mean gain over the block's elements. */
  readonly block: readonly Branch[];
  /** Whether all elements are sent alike: with one power, from the same ports. */
  readonly isEven: boolean;
}

/** The symbols of a block that have the same branches, by their number. */
export type SymbolKinds = readonly { weight: number; branches: readonly Branch[] }[];

export function rawBerForm(
  { plan: { modulation }, leavesOut }: DataChannel,
  symbols: SymbolKinds,
): ClosedForm {
  const name = commonDiversityName(symbols.map(({ branches }) => branches));
  const channel = name ?? "correlated Rayleigh";
  return {
    metric: "rawBer",
    label: channel,
    subject: `Gray-coded ${modulation} on ${channel}, with a known channel and maximum-ratio combining`,
    leavesOut,
    isBound: true,
    rateAt: meanRate(
      symbols.map(({ weight, branches }) => ({
        weight,
        rateAt: bitErrorRate(modulation, branches),
      })),
    ),
  };
}

/**
 * A block's capacity is the mean of log₂(1 + SNR) over its elements. If they differ, it is at most
 * that of their mean SNR (Jensen's inequality), so the outage at the mean is a lower bound.
 */
function outageForm(channel: DataChannel, { highestSnr }: TheoryContext): ClosedForm {
  const { plan, numerology, block, isEven, leavesOut } = channel;
  const { coding, modulation, propagation } = plan;
  const rate = (coding.payloadBits * BITS_PER_SYMBOL[modulation]) / coding.codedBits;
  const change = changeWithin(numerology.gridSeconds, propagation.dopplerHz);
  const hasOneSnr = isEven && isFlat(propagation) && !matters(change, highestSnr);
  const capacity = hasOneSnr ? "capacity" : "capacity at the allocation's mean SNR";
  return {
    metric: "bler",
    label: hasOneSnr ? "outage" : "outage bound",
    standsAlone: true,
    subject: `The probability that the ${capacity} is below the block's ${Number(rate.toPrecision(3))} bits an element`,
    leavesOut: [
      ...(hasOneSnr ? [] : ["the SNR's variation within the block"]),
      "what a real code and constellation lose",
      ...leavesOut,
    ],
    isBound: true,
    rateAt: (snr) => outage(block, rate, snr),
  };
}

/** `rawBer` is its form, or why there is none. */
export function dataTheory(
  channel: DataChannel,
  rawBer: ClosedForm | string,
  context: TheoryContext,
): Theory {
  const { propagation, backToBack, redundancyVersions } = channel.plan;
  if (propagation.fading && backToBack && redundancyVersions.length > 1) {
    const reason =
      "with backToBack and retransmissions, more blocks start on a good channel than on a bad one; blocks with one redundancy version, or without backToBack, have one";
    return { forms: [], lacking: { bler: reason, rawBer: reason } };
  }
  return {
    forms: [
      ...(propagation.fading ? [outageForm(channel, context)] : []),
      ...(typeof rawBer === "string" ? [] : [rawBer]),
    ],
    lacking: {
      ...(!propagation.fading && { bler: "its form is the outage, which needs a fading channel" }),
      ...(typeof rawBer === "string" && { rawBer }),
    },
  };
}
