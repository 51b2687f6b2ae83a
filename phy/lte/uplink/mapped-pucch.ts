// The PUCCH with its resources laid out by one of our own methods.
import { type CodeMethodConfig, dataCodes, pilotCodes } from "../../mapping/code-mapping.js";
import { complex } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { SettingError } from "../../setting-error.js";
import type { Carrier } from "../frame/carrier.js";
import { lteBaseSequence, zadoffChu } from "./base-sequences.js";
import { type CoverConfig, hoppingBlock, type PucchLayout, slotSpreading } from "./pucch-layout.js";

interface Sequences extends CoverConfig {
  readonly sequence: "zadoff-chu" | "lte";
  /** Of the Zadoff-Chu sequence. Default: 1. */
  readonly root?: number;
}

export type CodeMappingConfig = Sequences & CodeMethodConfig;

/** All resources are in one block, with one base sequence, and keep their codes in both slots. */
export function createCodeMapping(carrier: Carrier, config: CodeMappingConfig): PucchLayout {
  const { coverLength, sequence, root } = config;
  if (coverLength >= carrier.symbolsPerSlot)
    throw new SettingError(
      ["coverLength"],
      `${coverLength} leaves no pilot in a slot of ${carrier.symbolsPerSlot} symbols; allowed: 2 to ${carrier.symbolsPerSlot - 1}`,
    );
  if (sequence === "lte" && root !== undefined)
    throw new SettingError(
      ["root"],
      "has no effect on sequence lte; allowed: only with sequence: zadoff-chu",
    );
  const spreading = slotSpreading(carrier, config);
  const codes = dataCodes(config, coverLength);
  const pilots = pilotCodes(config, codes, spreading.pilot.covers.length);
  const base = sequence === "lte" ? lteBaseSequence(carrier.cellId) : zadoffChu(root ?? 1);
  return {
    ...spreading,
    resourcesPerBlock: codes.length,
    resources: codes.length,
    codesOf: (resource) =>
      [0, 1].map((slot) => ({
        block: hoppingBlock(carrier, 0, slot),
        data: codes[resource],
        pilot: pilots[resource],
        dataPhase: complex(1),
      })),
    baseSequences: () => tabulate(carrier.numerology.symbols, () => base),
  };
}
