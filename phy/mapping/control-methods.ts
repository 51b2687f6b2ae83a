// CCEs interleaved symbol by symbol, in the order of pruned bit reversal.
import { prunedBitReversal } from "../mathematics/bit-reversal.js";
import { tabulate } from "../mathematics/lists.js";
import { sum } from "../mathematics/sums.js";
import { walshRow } from "../modulation/spreading-codes.js";
import { SettingError } from "../setting-error.js";
import { type ControlMapping, fixedPlaces, SYMBOLS_PER_CCE } from "./control-mapping.js";
import { type OffsetConfig, offsetsFor } from "./control-offsets.js";

/** For each CCE, each symbol's [OFDM symbol, index among its free elements]. */
export type ControlTable = readonly (readonly (readonly number[])[])[];

export const DIRECTIONS = ["scatter", "gather"] as const;

interface Interleaver {
  /**
   * With `scatter`, the default, symbol i goes to the place that the order names. With `gather`, place i
   * takes the symbol that it names.
   */
  readonly direction?: (typeof DIRECTIONS)[number];
  /** The number of CCEs that a cell has. Default: as many as fit. */
  readonly elements?: number;
}

export type ControlMethodConfig =
  | (Interleaver & { readonly method: "common" })
  | (Interleaver & OffsetConfig & { readonly method: "cell-offset" | "cell-symbol-offset" })
  | { readonly method: "table"; readonly table: ControlTable };

/** The place of each index under the order PBRO(length), read from `offset` on. */
export function rotatedOrder(length: number, offset: number): number[] {
  const order = prunedBitReversal(length);
  return order.map((_, index) => order[(index + offset) % length]);
}

export interface ControlRegion extends Pick<ControlMapping, "pcfich" | "free"> {
  readonly cellId: number;
  /** After this many subframes, the offsets repeat. */
  readonly subframes: number;
}

export function createControlMapping(
  region: ControlRegion,
  config: ControlMethodConfig,
): ControlMapping {
  const { pcfich, free } = region;
  const sizes = free.map(({ length }) => length);
  const elements = free.flat();
  const shared = { pcfich, free, layout: { elements, portPairs: portPairsOf(elements.length) } };
  return config.method === "table"
    ? { ...shared, ...fixedPlaces(checkedPlaces(config.table, sizes)) }
    : { ...shared, ...interleaved(region, config, sizes) };
}

/**
 * With four antennas, two of them send each pair of symbols. Pair n goes on ports 0 and 2 if n has an
 * even number of binary ones, and on ports 1 and 3 if not. Plain alternation would not do: bit reversal
 * gives a CCE places with the same low bits, so all of it would go out on the same two ports.
 */
function portPairsOf(length: number): number[] {
  const signs = walshRow(length, -1);
  return tabulate(length, (place) => (signs[place >> 1].real > 0 ? 0 : 1));
}

const startOf = (sizes: readonly number[], symbol: number): number => sum(sizes.slice(0, symbol));

function interleaved(
  { cellId, subframes }: ControlRegion,
  config: Exclude<ControlMethodConfig, { method: "table" }>,
  sizes: readonly number[],
): Pick<ControlMapping, "cces" | "packed" | "place"> {
  const room = Math.floor(sum(sizes) / SYMBOLS_PER_CCE);
  const { elements: cces = room } = config;
  if (cces > room) {
    const message = `${cces} do not fit the ${sum(sizes)} free resource elements of the control region; allowed: up to ${room}, or more carrier.controlSymbols`;
    throw new SettingError(["elements"], message);
  }
  const bySubframe = tabulate(subframes, (subframe) => {
    const offsets =
      config.method === "common" ? undefined : offsetsFor(config, cellId, subframe, sizes.length);
    const spread = config.method === "cell-symbol-offset" ? offsets?.symbols : undefined;
    const targets = sizes.flatMap((size, symbol) => {
      const start = startOf(sizes, symbol);
      const order = spread ? rotatedOrder(size, spread[symbol]) : tabulate(size, (index) => index);
      return order.map((index) => start + index);
    });
    return { offset: offsets?.interleaver ?? 0, targets: Int32Array.from(targets) };
  });
  /** By the number of CCEs in use. Most numbers never occur. */
  const orders: (Int32Array | undefined)[] = [];
  const gathers = config.direction === "gather";
  return {
    cces,
    packed: true,
    place(subframe, ccesInUse, places) {
      const { offset, targets } = bySubframe[subframe];
      const length = ccesInUse * SYMBOLS_PER_CCE;
      const order = (orders[ccesInUse] ??= Int32Array.from(prunedBitReversal(length)));
      for (let index = 0; index < length; index++) {
        const named = order[(index + offset) % length];
        if (gathers) places[named] = targets[index];
        else places[index] = targets[named];
      }
    },
  };
}

function checkedPlaces(table: ControlTable, sizes: readonly number[]): number[] {
  const owners = new Map<number, string>();
  return table.flatMap((row, cce) => {
    if (row.length !== SYMBOLS_PER_CCE) {
      const message = `has ${row.length} symbols; allowed: the ${SYMBOLS_PER_CCE} of one control element`;
      throw new SettingError(["table", cce], message);
    }
    return row.map(([symbol, index], number) => {
      const refuse = (message: string): never => {
        throw new SettingError(["table", cce, number], message);
      };
      if (symbol >= sizes.length)
        refuse(
          `OFDM symbol ${symbol} is outside the control region; allowed: 0 to ${sizes.length - 1}`,
        );
      if (index >= sizes[symbol])
        refuse(
          `OFDM symbol ${symbol} has no free element ${index}; allowed: 0 to ${sizes[symbol] - 1}`,
        );
      const place = startOf(sizes, symbol) + index;
      const owner = owners.get(place);
      if (owner !== undefined)
        refuse(`[${symbol}, ${index}] collides with ${owner}; allowed: each place once`);
      owners.set(place, `symbol ${number} of control element ${cce}`);
      return place;
    });
  });
}
