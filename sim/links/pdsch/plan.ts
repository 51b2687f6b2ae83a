import { rmsDelaySpreadNs } from "../../../channels/profiles.js";
import type { Propagation } from "../../../channels/propagation.js";
import type { Carrier } from "../../../phy/carrier.js";
import { type CodingPlan, planCoding } from "../../../phy/coding/coding-plan.js";
import { ORDINARY_SUBFRAMES } from "../../../phy/downlink/common-signals.js";
import { type Allocation, pdschElements } from "../../../phy/downlink/pdsch-layout.js";
import { createDataMapping, type DataMapping } from "../../../phy/mapping/data-mapping.js";
import { mapDistinct } from "../../../phy/mathematics/sequences.js";
import { BITS_PER_SYMBOL, type Modulation } from "../../../phy/modulation.js";
import { SettingError, withinSection } from "../../../phy/setting-error.js";
import {
  downlinkTransportFormat,
  HIGHEST_MCS,
  type TransportFormat,
} from "../../../phy/tables/mcs.js";
import { checkCodeRate } from "../coding-facts.js";
import { type Cell, createCell } from "../downlink/cell.js";
import { createPropagation } from "../radio.js";
import type { PdschSettings } from "./schema.js";
import { chooseMapping } from "./switching.js";

/** What transmitter and receiver agree on: in a real cell, the grant tells the receiver. */
export interface PdschPlan {
  readonly cell: Cell;
  /** In the subframe that was planned. */
  readonly carrier: Carrier;
  readonly propagation: Propagation;
  /** The mapping method in effect, and for `switched` why. */
  readonly method: string;
  readonly switchedBecause?: string;
  readonly mapping: DataMapping;
  readonly allocation: Allocation;
  /** By subframe, the user's grid elements in the order they are filled. */
  readonly elements: readonly (readonly number[])[];
  readonly modulation: Modulation;
  readonly rnti: number;
  readonly coding: CodingPlan;
}

/**
 * One plan holds for all ordinary subframes. For another, it leaves out that subframe's common
 * signals. Throws a `SettingError` if there is none.
 */
export function planPdsch(settings: PdschSettings, subframe = ORDINARY_SUBFRAMES[0]): PdschPlan {
  const cell = createCell(settings);
  const carrier = cell[subframe];
  const propagation = createPropagation(settings);
  const { pdsch } = settings;
  const { config, reason, mapping } = withinSection(["pdsch", "mapping"], () => {
    const inputs = {
      resourceBlocks: carrier.resourceBlocks,
      // Rounded as it is shown, so that a profile scaled to the threshold is at it.
      delaySpreadNs: Math.round(rmsDelaySpreadNs(propagation.taps)),
    };
    const choice =
      pdsch.mapping.method === "switched"
        ? chooseMapping(pdsch.mapping, inputs)
        : { config: pdsch.mapping, reason: undefined };
    return { ...choice, mapping: createDataMapping(carrier, choice.config) };
  });
  const allocation = withinSection(["pdsch", "allocation"], () =>
    resolveAllocation(
      pdsch.allocation,
      mapping.table.length,
      `${config.method} on ${carrier.resourceBlocks} RB`,
    ),
  );
  const { modulation, transportBlockBits } = withinSection(["pdsch"], () =>
    transportFormat(pdsch, allocation),
  );
  const carriers = ORDINARY_SUBFRAMES.includes(subframe) ? cell : cell.map(() => carrier);
  const elements = mapDistinct(carriers, (shifted) =>
    pdschElements(shifted, mapping, allocation, subframe),
  );
  const elementCount = elements[subframe].length;
  if (elements.some(({ length }) => length !== elementCount)) {
    const message =
      "would change the number of the user's elements from one subframe to the next; allowed: false, split: time, or whole RBs";
    throw new SettingError(["pilots", "hopping"], message);
  }
  if (elementCount === 0) {
    const message =
      "leaves no pair of subcarriers for transmit diversity; allowed: wider sub-blocks, or antennas.tx: 1";
    throw new SettingError(["pdsch", "mapping"], message);
  }
  const bitsPerSymbol = BITS_PER_SYMBOL[modulation];
  const coding = planCoding({
    payloadBits: transportBlockBits,
    crc: true,
    codedBits: elementCount * bitsPerSymbol,
    // N_L is 2 with transmit diversity (TS 36.212 5.1.4.1.2).
    bitsPerSymbol: bitsPerSymbol * Math.min(carrier.ports, 2),
    redundancyVersions: pdsch.redundancyVersions,
  });
  const sizeKey = pdsch.mcs === undefined ? "transportBlockBits" : "mcs";
  checkCodeRate(
    coding,
    ["pdsch", sizeKey],
    `choose another ${sizeKey} or allocation, or fewer control symbols`,
  );
  const { rnti } = pdsch;
  return {
    cell,
    carrier,
    propagation,
    method: config.method,
    switchedBecause: reason,
    mapping,
    allocation,
    elements,
    modulation,
    rnti,
    coding,
  };
}

function resolveAllocation(
  { start, count, last }: PdschSettings["pdsch"]["allocation"],
  channels: number,
  mappingName: string,
): Allocation {
  if (count !== undefined && last !== undefined) {
    throw new SettingError(["last"], "is given together with count; allowed: one of the two");
  }
  if (last !== undefined && last < start) {
    throw new SettingError(
      ["last"],
      `${last} is before start; allowed: ${start} to ${channels - 1}`,
    );
  }
  const end = count === undefined ? (last ?? Math.max(channels - 1, start)) : start + count - 1;
  if (end >= channels) {
    throw new SettingError(
      [start >= channels ? "start" : count === undefined ? "last" : "count"],
      `channels ${start} to ${end} reach outside the carrier; allowed: channels 0 to ${channels - 1} (${mappingName})`,
    );
  }
  return { start, count: end - start + 1 };
}

function transportFormat(
  { mcs, modulation, transportBlockBits }: PdschSettings["pdsch"],
  allocation: Allocation,
): TransportFormat {
  const allowed = `allowed: mcs (0 to ${HIGHEST_MCS}), or modulation with transportBlockBits`;
  if (mcs !== undefined) {
    if (modulation === undefined && transportBlockBits === undefined)
      return downlinkTransportFormat(mcs, allocation.count);
    throw new SettingError(
      [modulation ? "modulation" : "transportBlockBits"],
      `is given together with mcs; ${allowed}`,
    );
  }
  if (modulation !== undefined && transportBlockBits !== undefined)
    return { modulation, transportBlockBits };
  const missing = modulation ? "transportBlockBits" : transportBlockBits ? "modulation" : "mcs";
  throw new SettingError([missing], `is missing; ${allowed}`);
}
