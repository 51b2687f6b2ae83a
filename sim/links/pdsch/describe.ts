import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import { withoutHoles } from "../../../phy/lte/downlink/holes.js";
import { pdschElements } from "../../../phy/lte/downlink/pdsch-layout.js";
import { resourceBlockUse } from "../../../phy/mapping/channel-table.js";
import { BITS_PER_SYMBOL } from "../../../phy/modulation/qam.js";
import { type LinkDescription, rounded } from "../shared/contract/description.js";
import { describeData } from "../shared/data/describe.js";
import { BACK_TO_BACK_TRANSMISSIONS, HIGHEST_DECODED_RATE } from "../shared/data/plan.js";
import {
  describePilots,
  downlinkFacts,
  downlinkWork,
  gridRows,
} from "../shared/downlink/describe.js";
import { downlinkWarnings } from "../shared/downlink/warnings.js";
import { createPropagation } from "../shared/radio/propagation.js";
import { neighbourMappings } from "./neighbours.js";
import { layOutPdsch, type PdschLayout, planPdsch, planPdschData } from "./plan.js";
import type { PdschSettings } from "./schema.js";
import { firstSubframes } from "./subframes.js";

/** All that follows from the user's elements alone. */
interface LayoutDescription extends Pick<PdschLayout, "carrier" | "allocation" | "elementCount"> {
  readonly mappingName: string;
  /** The elements that the user would have without holes. */
  readonly offered: number;
  readonly pilots: ReturnType<typeof describePilots>;
  readonly pictures: Pick<LinkDescription, "mapping" | "symbolPowersDb" | "grid">;
}

/** A layout takes 10 ms on a wide carrier, and a sweep meets each one again at every MCS or speed. */
const recentLayouts = new Map<string, LayoutDescription>();
const MOST_RECENT_LAYOUTS = 128;

function recentLayout(settings: PdschSettings): LayoutDescription {
  const { mapping, allocation } = settings.pdsch;
  const channel = mapping.method === "switched" ? settings.channel : undefined;
  const key = JSON.stringify({ ...settings, channel, pdsch: { mapping, allocation } });
  // From a copy, as the settings go on to callers who may change them.
  const layout = recentLayouts.get(key) ?? describeLayout(structuredClone(settings));
  if (recentLayouts.size >= MOST_RECENT_LAYOUTS) recentLayouts.clear();
  recentLayouts.set(key, layout);
  return layout;
}

function describeLayout(settings: PdschSettings): LayoutDescription {
  const [subframe] = ORDINARY_SUBFRAMES;
  const { carrier, method, switchedBecause, mapping, allocation, elements, elementCount } =
    layOutPdsch(settings, subframe);
  // It refuses one that does not fit.
  neighbourMappings(settings);
  const { resourceBlocks } = carrier;
  const channels = mapping.table.slice(allocation.start, allocation.start + allocation.count);
  const offered = pdschElements(withoutHoles(carrier), mapping, allocation, subframe).length;
  const pilots = describePilots(settings, carrier, offered - elements[subframe].length);
  return {
    carrier,
    allocation,
    elementCount,
    mappingName: switchedBecause ? `${method} (switched: ${switchedBecause})` : method,
    offered,
    pilots,
    pictures: {
      mapping: {
        method,
        resourceBlocks,
        split: mapping.split,
        table: mapping.table,
        allocation,
        use: resourceBlockUse(channels, resourceBlocks),
      },
      symbolPowersDb: pilots.symbolPowersDb,
      grid: gridRows(carrier, { firstUser: elements[subframe] }),
    },
  };
}

function describeSubframes(settings: PdschSettings): Pick<LinkDescription, "derived" | "warnings"> {
  const named = firstSubframes(settings.pdsch);
  const plan = named || settings.pilots.hopping ? planPdsch(settings) : undefined;
  if (!plan?.codings) return { derived: {}, warnings: [] };
  const { coding, codings } = plan;
  const firsts = named ?? ORDINARY_SUBFRAMES;
  const rateIn = (subframe: number): number => codings[subframe].codeRate;
  const tooHigh = Math.max(HIGHEST_DECODED_RATE, coding.codeRate);
  return {
    derived: {
      ...(named && { firstSubframes: named.join(" ") }),
      highestCodeRate: rounded(Math.max(...firsts.map(rateIn)), 4),
    },
    warnings: [...new Set(firsts)]
      .filter((subframe) => rateIn(subframe) > tooHigh)
      .map(
        (subframe) =>
          `The code rate is ${rateIn(subframe).toFixed(3)} in subframe ${subframe}. LTE terminals need not decode above ${HIGHEST_DECODED_RATE}.`,
      ),
  };
}

export function describePdsch(settings: PdschSettings, snrDb: readonly number[]): LinkDescription {
  const layout = recentLayout(settings);
  const { carrier, pilots } = layout;
  const propagation = createPropagation(settings);
  const plan = planPdschData(settings, layout);
  const offeredBits = layout.offered * BITS_PER_SYMBOL[plan.modulation];
  const data = describeData(plan, settings.pdsch, settings.antennas.rx, offeredBits);
  const subframes = describeSubframes(settings);
  return {
    derived: {
      mapping: layout.mappingName,
      ...data.derived,
      ...subframes.derived,
      ...downlinkFacts(settings, propagation, carrier),
      ...pilots.derived,
    },
    ...structuredClone(layout.pictures),
    warnings: [
      ...downlinkWarnings(settings, snrDb),
      ...pilots.warnings,
      ...data.warnings,
      ...subframes.warnings,
    ],
    terms: { ...data.terms, ...pilots.terms },
    workPerTrial:
      (settings.pdsch.backToBack ? BACK_TO_BACK_TRANSMISSIONS.counted : 1) *
      (downlinkWork(settings, carrier) + 4 * plan.coding.codedBits),
  };
}
