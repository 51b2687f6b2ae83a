import type { Propagation } from "../../../channels/propagation.js";
import type { Allocation, Carrier } from "../../../phy/lte/frame/carrier.js";
import { type PuschLayout, puschLayout } from "../../../phy/lte/uplink/pusch-signal.js";
import { isTransformSize } from "../../../phy/mathematics/sizes.js";
import { SettingError, withinSection } from "../../../phy/setting-error.js";
import { type DataPlan, planData, resolveAllocation } from "../shared/data/plan.js";
import { createUplinkCarrier } from "../shared/lte/carrier.js";
import { createPropagation } from "../shared/radio/propagation.js";
import type { PuschSettings } from "./schema.js";

export interface PuschPlan extends DataPlan {
  readonly carrier: Carrier;
  readonly propagation: Propagation;
  readonly layout: PuschLayout;
}

/** Throws a `SettingError` for settings that cannot be met. */
export function planPusch(settings: PuschSettings): PuschPlan {
  const carrier = createUplinkCarrier(settings);
  const { resourceBlocks } = carrier;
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
