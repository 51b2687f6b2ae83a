import { type Carrier, SUBCARRIERS_PER_BLOCK } from "../carrier.js";
import { SettingError } from "../setting-error.js";

export const SPLITS = ["time", "frequency", "both"] as const;
export type Split = (typeof SPLITS)[number];

/** The sub-block that holds a data symbol's subcarrier (0 to 11) of a resource block. */
export type SubBlockLayout = (symbol: number, subcarrier: number) => number;

/** Which of `runs` near-equal runs an item is in. Run r starts at item floor(r · items / runs). */
function runOf(item: number, items: number, runs: number): number {
  return Math.floor(((item + 1) * runs - 1) / items);
}

export function subBlockLayout(carrier: Carrier, divisions: number, split: Split): SubBlockLayout {
  const { symbols, symbolsPerSlot, controlSymbols } = carrier;
  const dataSymbols = symbols - controlSymbols;
  const most = {
    time: dataSymbols,
    frequency: SUBCARRIERS_PER_BLOCK,
    both: 2 * SUBCARRIERS_PER_BLOCK,
  }[split];
  if (divisions > most || (split === "both" && divisions % 2 !== 0)) {
    const allowed = split === "both" ? `an even number up to ${most}` : `1 to ${most}`;
    throw new SettingError(
      [],
      `split: ${split} cannot cut an RB into ${divisions} sub-blocks; allowed: ${allowed}`,
    );
  }
  const slotOf = (symbol: number): number => Math.floor(symbol / symbolsPerSlot);
  switch (split) {
    case "time":
      return divisions === 2
        ? slotOf
        : (symbol) => runOf(symbol - controlSymbols, dataSymbols, divisions);
    case "frequency":
      return (_, subcarrier) => runOf(subcarrier, SUBCARRIERS_PER_BLOCK, divisions);
    case "both":
      return (symbol, subcarrier) =>
        (slotOf(symbol) * divisions) / 2 + runOf(subcarrier, SUBCARRIERS_PER_BLOCK, divisions / 2);
  }
}
