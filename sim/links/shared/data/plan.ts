import { BlockModem } from "../../../../phy/coding/block-modem.js";
import { type CodingPlan, planCoding } from "../../../../phy/coding/coding-plan.js";
import { TurboCodec } from "../../../../phy/coding/turbo-codec.js";
import type { Allocation, Carrier } from "../../../../phy/lte/frame/carrier.js";
import type { TransportFormat } from "../../../../phy/lte/tables/mcs.js";
import type { Workspace } from "../../../../phy/memory/workspace.js";
import { BITS_PER_SYMBOL } from "../../../../phy/modulation/qam.js";
import { SettingError } from "../../../../phy/setting-error.js";
import { checkCodeRate } from "../contract/coding-facts.js";
import type { DataSettings, SoftBufferSettings } from "./schema.js";
import { withSoftBuffer } from "./soft-buffer.js";
import { chooseFormat, HIGHEST_DECODED_RATE } from "./transport-format.js";

export { HIGHEST_DECODED_RATE };

type DataCarrier = Carrier & { readonly ports?: number };

/** How a transport block becomes symbols. */
export interface BlockFormat {
  readonly modulation: TransportFormat["modulation"];
  readonly coding: CodingPlan;
}

/** What transmitter and receiver agree on: in a real cell, the grant tells them. */
export interface DataPlan extends BlockFormat {
  readonly allocation: Allocation;
  readonly elementCount: number;
  /** By subframe, if some have fewer than `elementCount` elements: the same block in those. */
  readonly codings?: readonly CodingPlan[];
  /** The code rate that `cqi` or `codeRate` asks for. */
  readonly wantedRate?: number;
  readonly rnti: number;
  readonly redundancyVersions: readonly number[];
  readonly backToBack: boolean;
  /** The most transmissions of a trial. */
  readonly transmissions: number;
}

/** After a warm-up, count 12 transmissions: a multiple of 1 to 4, so no HARQ process is cut short. */
export const BACK_TO_BACK_TRANSMISSIONS = { warmUp: 4, counted: 12 };

export function blockFormat(
  { modulation, transportBlockBits }: TransportFormat,
  { ports }: DataCarrier,
  elements: number,
): BlockFormat {
  const bitsPerSymbol = BITS_PER_SYMBOL[modulation];
  const coding = planCoding({
    payloadBits: transportBlockBits,
    crc: true,
    codedBits: elements * bitsPerSymbol,
    // N_L is 2 with transmit diversity (TS 36.212 5.1.4.1.2).
    bitsPerSymbol: bitsPerSymbol * Math.min(ports ?? 1, 2),
  });
  return { modulation, coding };
}

/** The transport format and HARQ schedule. Throws a `SettingError`, by its path in the link's section. */
export function planData(
  settings: DataSettings & SoftBufferSettings,
  carrier: DataCarrier,
  allocation: Allocation,
  elements: number,
): DataPlan {
  const chosen = chooseFormat(settings, carrier.direction, allocation.count, elements);
  const { sizeKey, wantedRate } = chosen;
  const format = blockFormat(chosen, carrier, elements);
  const more = carrier.direction === "downlink" ? ", or fewer control symbols" : "";
  // At a wanted rate, only the smallest block of all can be too large.
  const remedy =
    wantedRate === undefined ? `another ${sizeKey} or allocation` : "a larger allocation";
  checkCodeRate(format.coding, [sizeKey], `choose ${remedy}${more}`);
  const { rnti, redundancyVersions, backToBack = false } = settings;
  const { warmUp, counted } = BACK_TO_BACK_TRANSMISSIONS;
  if (backToBack && redundancyVersions.length > warmUp) {
    const message = `has ${redundancyVersions.length} transmissions; allowed: up to ${warmUp} with backToBack`;
    throw new SettingError(["redundancyVersions"], message);
  }
  const transmissions = backToBack ? warmUp + counted : redundancyVersions.length;
  return {
    modulation: format.modulation,
    coding: withSoftBuffer(format.coding, settings),
    allocation,
    elementCount: elements,
    wantedRate,
    rnti,
    redundancyVersions,
    backToBack,
    transmissions,
  };
}

export function codeRateWarnings({ codeRate }: CodingPlan): string[] {
  if (codeRate <= HIGHEST_DECODED_RATE) return [];
  return [
    `The code rate is ${codeRate.toFixed(3)}. LTE terminals need not decode above ${HIGHEST_DECODED_RATE}.`,
  ];
}

export function resolveAllocation(
  { start, count, last }: DataSettings["allocation"],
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

export function modemOf(
  workspace: Workspace,
  { coding, modulation }: BlockFormat,
  turboIterations: number,
  transmissions?: number,
): BlockModem<TurboCodec> {
  return new BlockModem(
    workspace,
    new TurboCodec(workspace, coding, turboIterations),
    modulation,
    transmissions,
  );
}
