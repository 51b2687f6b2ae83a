import type { Branch } from "../../../channels/theory/branches.js";
import { branchesOf } from "../../../channels/theory/diversity.js";
import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import type { Theory, TheoryContext } from "../shared/contract/theory.js";
import { dataTheory, rawBerForm, type SymbolKinds } from "../shared/data/theory.js";
import {
  hasUnknownPowers,
  leftOutOfDownlink,
  UNKNOWN_POWERS,
  usesByPlace,
} from "../shared/downlink/theory.js";
import { isFlat, kindsOf, those } from "../shared/radio/theory.js";
import { type PdschPlan, planPdsch } from "./plan.js";
import type { PdschSettings } from "./schema.js";
import { losesElements } from "./subframes.js";

/** All that does not depend on the transport format. */
interface Diversity {
  readonly block: readonly Branch[];
  readonly symbols: SymbolKinds;
  readonly isEven: boolean;
  readonly hasUnknownPowers: boolean;
}

function diversityOf(settings: PdschSettings, plan: PdschPlan): Diversity {
  const { carrier, propagation } = plan;
  const { numerology, ports } = carrier;
  const places = usesByPlace(carrier, { elements: plan.elements[ORDINARY_SUBFRAMES[0]] });
  const uses = places.flat();
  // With transmit diversity a symbol leaves one port on its own element, and the other on its partner's.
  const bySymbol = ports === 1 ? places : places.map(([own], place) => [own, places[place ^ 1][1]]);
  const kinds = kindsOf(
    bySymbol,
    ([own, other = own]) => `${own.power} ${Math.abs(other.element - own.element)}`,
    () => 1,
  );
  const shares = uses.map((use) => ({ ...use, power: use.power / places.length }));
  return {
    block: branchesOf(propagation, numerology, shares),
    symbols: kinds.map(({ item, weight }) => ({
      weight,
      branches: branchesOf(propagation, numerology, item),
    })),
    isEven: ports < 4 && uses.every(({ power }) => power === uses[0].power),
    hasUnknownPowers: hasUnknownPowers(settings, uses),
  };
}

export function pdschTheory(settings: PdschSettings, context: TheoryContext): Theory {
  const plan = planPdsch(settings);
  if (losesElements(plan)) {
    const reason =
      "the user's elements differ between subframes; without pdsch.subframes and pilots.hopping there is one";
    return { forms: [], lacking: { bler: reason, rawBer: reason } };
  }
  const { carrier, propagation, allocation, modulation } = plan;
  const diversity = context.shared(
    ["pdsch", settings.carrier, settings.pilots, settings.pdsch.mapping, allocation, propagation],
    () => diversityOf(settings, plan),
  );
  const leavesOut = leftOutOfDownlink(settings, plan, context.highestSnr);
  const channel = { ...diversity, plan, numerology: carrier.numerology, leavesOut };
  // At a low SNR, thresholds that lie too far out make fewer errors than the right ones.
  const misplacesThresholds = diversity.hasUnknownPowers && modulation !== "QPSK";
  const rawBer = {
    ...rawBerForm(channel, diversity.symbols),
    leavesOut: [
      ...leavesOut,
      ...those({
        "the crosstalk within a pair of transmit diversity":
          carrier.ports > 1 && !isFlat(propagation),
        [UNKNOWN_POWERS]: misplacesThresholds,
      }),
    ],
    isBound: !misplacesThresholds,
  };
  return dataTheory(channel, rawBer, context);
}
