// The PHICH of TS 36.211 6.9, as bands. Channel c is sequence floor(c / groups) of group c mod groups.
import type { BandMapping } from "../../mapping/band-mapping.js";
import { grouped } from "../../mapping/band-methods.js";
import { tabulate } from "../../mathematics/lists.js";
import { elementGroups, pcfichElements } from "./control-region.js";
import type { DownlinkCarrier } from "./downlink-carrier.js";

const REPETITIONS = 3;
/** N_g, in sixths. */
const SIXTHS = { "1/6": 1, "1/2": 3, 1: 6, 2: 12 } as const;

export interface LtePhichConfig {
  readonly phichResource: keyof typeof SIXTHS;
  readonly phichDuration: "normal" | "extended";
}

export interface LtePhich extends BandMapping {
  readonly groups: number;
  /** In a group: each Walsh row on the real and on the imaginary axis. */
  readonly sequences: number;
}

export function phichConfigOf({
  phichResource = 1,
  phichDuration = "normal",
}: Partial<LtePhichConfig>): LtePhichConfig {
  return { phichResource, phichDuration };
}

export function ltePhich(carrier: DownlinkCarrier, config: LtePhichConfig): LtePhich {
  // With the extended prefix, two groups share the elements of one mapping unit (6.9.2).
  const groupsPerUnit = carrier.cyclicPrefix === "normal" ? 1 : 2;
  const spreading = 4 / groupsPerUnit;
  const units = Math.ceil((SIXTHS[config.phichResource] * carrier.resourceBlocks) / 48);
  const groups = units * groupsPerUnit;
  const pcfich = pcfichElements(carrier);
  const free = elementGroups(carrier).map((groups) =>
    groups.filter(([element]) => !pcfich.includes(element)),
  );
  const bands = tabulate(REPETITIONS, (repetition) => {
    const choices = free[config.phichDuration === "normal" ? 0 : repetition];
    const first =
      Math.floor((carrier.cellId * choices.length) / free[0].length) +
      Math.floor((repetition * choices.length) / REPETITIONS);
    return tabulate(groups, (group) => {
      const unit = Math.floor(group / groupsPerUnit);
      const start = (group % groupsPerUnit) * spreading;
      const elements = choices[(first + unit) % choices.length].slice(start, start + spreading);
      return { elements, repetition, portPair: (repetition + unit) % 2 };
    });
  }).flat();
  const sequences = 2 * spreading;
  const shape = { channels: groups * sequences, groups, repetitions: REPETITIONS };
  return { table: grouped(shape, (channel) => channel), bands, groups, sequences };
}

/** The channel that carries the ACK/NACK for an uplink grant (TS 36.213 9.1.2). `cyclicShift` is n_DMRS. */
export function ltePhichChannel(
  { groups, sequences }: LtePhich,
  lowestBlock: number,
  cyclicShift: number,
): number {
  const group = (lowestBlock + cyclicShift) % groups;
  const sequence = (Math.floor(lowestBlock / groups) + cyclicShift) % sequences;
  return sequence * groups + group;
}
