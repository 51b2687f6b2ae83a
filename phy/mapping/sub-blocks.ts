import { SettingError } from "../setting-error.js";

export const SPLITS = ["time", "frequency", "both"] as const;
export type Split = (typeof SPLITS)[number];

/** The sub-block that holds a data symbol's subcarrier of a resource block. */
export type SubBlockLayout = (symbol: number, subcarrier: number) => number;

/** Which of `runs` near-equal runs an item is in. Run r starts at item floor(r · items / runs). */
function runOf(item: number, items: number, runs: number): number {
  return Math.floor(((item + 1) * runs - 1) / items);
}

/** The grid that data channels share. */
export interface DataRegion {
  readonly resourceBlocks: number;
  readonly subcarriersPerBlock: number;
  readonly symbols: number;
  /** The symbols before the first data symbol. */
  readonly controlSymbols: number;
}

export function subBlockLayout(
  region: DataRegion,
  divisions: number,
  split: Split,
): SubBlockLayout {
  const { symbols, subcarriersPerBlock, controlSymbols } = region;
  const dataSymbols = symbols - controlSymbols;
  const most = {
    time: dataSymbols,
    frequency: subcarriersPerBlock,
    both: 2 * subcarriersPerBlock,
  }[split];
  if (divisions > most || (split === "both" && divisions % 2 !== 0)) {
    const allowed = split === "both" ? `an even number up to ${most}` : `1 to ${most}`;
    throw new SettingError(
      [],
      `split: ${split} cannot cut an RB into ${divisions} sub-blocks; allowed: ${allowed}`,
    );
  }
  const halfOf = (symbol: number): number => Math.floor((2 * symbol) / symbols);
  switch (split) {
    case "time":
      return divisions === 2
        ? halfOf
        : (symbol) => runOf(symbol - controlSymbols, dataSymbols, divisions);
    case "frequency":
      return (_, subcarrier) => runOf(subcarrier, subcarriersPerBlock, divisions);
    case "both":
      return (symbol, subcarrier) =>
        (halfOf(symbol) * divisions) / 2 + runOf(subcarrier, subcarriersPerBlock, divisions / 2);
  }
}
