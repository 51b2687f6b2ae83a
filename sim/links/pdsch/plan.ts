import { rmsDelaySpreadNs } from "../../../channels/profiles.js";
import type { Propagation } from "../../../channels/propagation.js";
import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import type { DownlinkCarrier } from "../../../phy/lte/downlink/downlink-carrier.js";
import { dataRegionOf, pdschElements } from "../../../phy/lte/downlink/pdsch-layout.js";
import { createDataMapping, type DataMapping } from "../../../phy/mapping/data-mapping.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import { SettingError, withinSection } from "../../../phy/setting-error.js";
import { checkCodeRate } from "../shared/contract/coding-facts.js";
import { blockFormat, type DataPlan, planData, resolveAllocation } from "../shared/data/plan.js";
import { createCarriers, type SubframeCarriers } from "../shared/downlink/carriers.js";
import { createPropagation } from "../shared/radio/propagation.js";
import type { MappingSettings } from "./mapping-schema.js";
import type { PdschSettings } from "./schema.js";
import { aroundCommonSignals, checkSubframes, usedSubframes } from "./subframes.js";
import { chooseMapping } from "./switching.js";

/** Where the user's data go, whatever block they carry. */
export interface PdschLayout extends Pick<DataPlan, "allocation" | "elementCount"> {
  readonly carriers: SubframeCarriers;
  /** The entry of `carriers` for the subframe that was planned. */
  readonly carrier: DownlinkCarrier;
  readonly propagation: Propagation;
  /** The mapping method in effect, and for `switched` why. */
  readonly method: string;
  readonly switchedBecause?: string;
  readonly mapping: DataMapping;
  /** By subframe, the user's grid elements in the order they are filled. */
  readonly elements: readonly (readonly number[])[];
}

export type PdschPlan = PdschLayout & DataPlan;

/**
 * The user's elements and transport format. One plan holds for all ordinary subframes; that of
 * subframe 0 or 5 leaves out its common signals. With `pdsch.subframes`, one plan holds for all that
 * are used. Throws a `SettingError` for settings that cannot be met.
 */
export function planPdsch(settings: PdschSettings, subframe = ORDINARY_SUBFRAMES[0]): PdschPlan {
  const { pdsch } = settings;
  const layout = layOutPdsch(settings, pdsch.subframes ? ORDINARY_SUBFRAMES[0] : subframe);
  const plan = { ...layout, ...planPdschData(settings, layout) };
  const fewest = Math.min(...layout.elements.map(({ length }) => length));
  if (fewest < layout.elementCount) {
    const { coding } = blockFormat(
      { modulation: plan.modulation, transportBlockBits: plan.coding.payloadBits },
      plan.carrier,
      fewest,
    );
    checkCodeRate(coding, ["pilots", "hopping"], "choose a smaller block, or other shifts");
    if (!pdsch.subframes) return aroundCommonSignals(plan, []);
  }
  if (!pdsch.subframes) return plan;
  const framePlan = aroundCommonSignals(plan, [...usedSubframes(pdsch), subframe]);
  withinSection(["pdsch"], () => checkSubframes(pdsch, framePlan));
  return framePlan;
}

export function planPdschData(
  { pdsch }: PdschSettings,
  {
    carrier,
    allocation,
    elementCount,
  }: Pick<PdschLayout, "carrier" | "allocation" | "elementCount">,
): DataPlan {
  return withinSection(["pdsch"], () => planData(pdsch, carrier, allocation, elementCount));
}

export function layOutPdsch(settings: PdschSettings, subframe: number): PdschLayout {
  const carriers = createCarriers(settings);
  const carrier = carriers[subframe];
  const propagation = createPropagation(settings);
  const { pdsch } = settings;
  const mapped = withinSection(["pdsch", "mapping"], () =>
    planMapping(pdsch.mapping, carrier, propagation),
  );
  const { method, mapping } = mapped;
  const allocation = withinSection(["pdsch", "allocation"], () =>
    resolveAllocation(
      pdsch.allocation,
      mapping.table.length,
      `${method} on ${carrier.resourceBlocks} RB`,
    ),
  );
  const planned = ORDINARY_SUBFRAMES.includes(subframe) ? carriers : carriers.map(() => carrier);
  const elements = mapDistinct(planned, (shifted) =>
    pdschElements(shifted, mapping, allocation, subframe),
  );
  // Hopping pilots, and the holes that they meet, may leave the user more elements in some subframes.
  const counts = elements.map(({ length }) => length);
  const elementCount = Math.max(...counts);
  checkHasElements(Math.min(...counts), "pdsch");
  return { ...mapped, carriers, carrier, propagation, allocation, elements, elementCount };
}

export function checkHasElements(elements: number, section: string | number): void {
  if (elements > 0) return;
  const message =
    "leaves no pair of subcarriers for transmit diversity; allowed: wider sub-blocks, or antennas.tx: 1";
  throw new SettingError([section, "mapping"], message);
}

/** The mapping of a `mapping` section, with the method in effect and for `switched` why. */
export function planMapping(
  settings: MappingSettings,
  carrier: DownlinkCarrier,
  { taps }: Propagation,
): Pick<PdschLayout, "method" | "switchedBecause" | "mapping"> {
  const inputs = {
    resourceBlocks: carrier.resourceBlocks,
    // Rounded as it is shown, so that a profile scaled to the threshold is at it.
    delaySpreadNs: Math.round(rmsDelaySpreadNs(taps)),
  };
  const { config, reason } =
    settings.method === "switched"
      ? chooseMapping(settings, inputs)
      : { config: settings, reason: undefined };
  return {
    method: config.method,
    switchedBecause: reason,
    mapping: createDataMapping(dataRegionOf(carrier), config),
  };
}
