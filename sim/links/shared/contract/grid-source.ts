// The first user's channel alone, as `linksim grid` prints it.
import { fromDb } from "../../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../../phy/mathematics/lists.js";
import type { Grid } from "../../../../phy/ofdm/grid.js";

export type GridEntry = [
  port: number,
  symbol: number,
  subcarrier: number,
  real: number,
  imaginary: number,
];

export interface GridSource {
  readonly payloadBits: number;
  send(payload: readonly number[]): GridEntry[];
}

/** What a cell sends in one grid for all terminals, without its pilots. */
export interface CommonGrid {
  readonly entries: readonly GridEntry[];
  /** Dotted keys that shape it, even where they change nothing in a run. */
  readonly honouredKeys: readonly string[];
}

/** The elements that are not zero. `numberOf` gives a grid's subcarrier its number on the whole band. */
export function entriesOf(
  ports: readonly Grid[],
  powerDb = 0,
  numberOf = (subcarrier: number): number => subcarrier,
): GridEntry[] {
  const scaled = (value: number): number => Number((value * Math.sqrt(fromDb(powerDb))).toFixed(6));
  return ports.flatMap(({ symbols }, port) =>
    symbols.flatMap(({ real, imaginary, columns }, symbol) =>
      tabulate(columns, (at) => at)
        .filter((at) => real[at] !== 0 || imaginary[at] !== 0)
        .map((at): GridEntry => [
          port,
          symbol,
          numberOf(at),
          scaled(real[at]),
          scaled(imaginary[at]),
        ]),
    ),
  );
}
