import type { Propagation } from "../../../channels/propagation.js";
import { Carrier } from "../../../phy/carrier.js";
import type { Allocation } from "../../../phy/downlink/pdsch-layout.js";
import { dataScrambling } from "../../../phy/gold-sequence.js";
import { SettingError, withinSection } from "../../../phy/setting-error.js";
import {
  beforeInterleaving,
  type PuschLayout,
  puschLayout,
} from "../../../phy/uplink/pusch-signal.js";
import { isTransformSize } from "../../../phy/uplink/transform-precoding.js";
import { type DataPlan, planData, resolveAllocation } from "../data/plan.js";
import { createCarrier, createPropagation } from "../radio.js";
import type { PuschSettings } from "./schema.js";

export interface PuschPlan extends DataPlan {
  readonly carrier: Carrier;
  readonly propagation: Propagation;
  readonly layout: PuschLayout;
}

/** Throws a `SettingError` for settings that cannot be met. */
export function planPusch(settings: PuschSettings): PuschPlan {
  const { resourceBlocks } = createCarrier(settings);
  const carrier = new Carrier({ ...settings.carrier, direction: "uplink" });
  const propagation = createPropagation(settings);
  const allocation = withinSection(["pusch", "allocation"], () =>
    spreadable(settings.pusch.allocation, resourceBlocks),
  );
  const layout = puschLayout(carrier, allocation);
  const data = withinSection(["pusch"], () =>
    planData(settings.pusch, carrier, allocation, layout.elements.length),
  );
  return { ...data, carrier, propagation, layout };
}

/** Without an end, an allocation is the largest that the transform can take. */
function spreadable(
  given: PuschSettings["pusch"]["allocation"],
  resourceBlocks: number,
): Allocation {
  const { start, count } = resolveAllocation(given, resourceBlocks, "a channel is an RB");
  const nearest = (size: number, step: number): number =>
    isTransformSize(size) ? size : nearest(size + step, step);
  if (isTransformSize(count) || (given.count ?? given.last) === undefined)
    return { start, count: nearest(count, -1) };
  throw new SettingError(
    [given.count === undefined ? "last" : "count"],
    `${count} RB cannot be spread by the DFT; allowed: a product of 2, 3 and 5, such as ${nearest(count, -1)} or ${nearest(count, 1)} RB`,
  );
}

/** In the order of the coded bits. */
export function puschScrambling(
  { carrier, rnti, coding, layout }: PuschPlan,
  subframe: number,
): Uint8Array {
  return beforeInterleaving(
    dataScrambling(carrier.cellId, rnti, subframe, coding.codedBits),
    layout,
  );
}
