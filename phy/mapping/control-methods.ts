// Control elements interleaved symbol by symbol, in the order of pruned bit reversal.
import { prunedBitReversal } from "../bit-reversal.js";
import { type Carrier, SUBFRAMES_PER_FRAME } from "../carrier.js";
import { freeControlElements, pcfichElements } from "../downlink/control-region.js";
import { walshRow } from "../mathematics/codes.js";
import { sum, tabulate } from "../mathematics/sequences.js";
import { SettingError } from "../setting-error.js";
import { type ControlMapping, fixedPlaces, SYMBOLS_PER_ELEMENT } from "./control-mapping.js";
import { type OffsetConfig, offsetsFor } from "./control-offsets.js";

/** For each control element, each symbol's [OFDM symbol, index among its free elements]. */
export type ControlTable = readonly (readonly (readonly number[])[])[];

interface Sized {
  /** The control elements that a cell has. Default: as many as fit. */
  readonly elements?: number;
}

export type ControlMethodConfig =
  | (Sized & { readonly method: "common" })
  | (Sized & OffsetConfig & { readonly method: "cell-offset" | "cell-symbol-offset" })
  | { readonly method: "table"; readonly table: ControlTable };

/** The place of each index under the order PBRO(length), read from `offset` on. */
export function rotatedOrder(length: number, offset: number): number[] {
  const order = prunedBitReversal(length);
  return order.map((_, index) => order[(index + offset) % length]);
}

export function createControlMapping(
  carrier: Carrier,
  config: ControlMethodConfig,
): ControlMapping {
  // Every cell has its PCFICH where LTE's cell 0 has: cells are to differ by their offsets alone.
  const pcfich = pcfichElements(carrier, 0);
  const free = freeControlElements(carrier).map((all) =>
    all.filter((one) => !pcfich.includes(one)),
  );
  const sizes = free.map(({ length }) => length);
  const elements = free.flat();
  const region = { pcfich, free, layout: { elements, turns: portTurns(elements.length) } };
  return config.method === "table"
    ? { ...region, ...fixedPlaces(checkedPlaces(config.table, sizes)) }
    : { ...region, ...interleaved(carrier.cellId, config, sizes) };
}

/**
 * With four ports, pairs take turns by the parity of their number's ones. Bit reversal gives a
 * control element places with the same low bits, so plain alternation would keep it on two ports.
 */
function portTurns(length: number): number[] {
  const signs = walshRow(length, -1);
  return tabulate(length, (place) => (signs[place >> 1].real > 0 ? 0 : 1));
}

const startOf = (sizes: readonly number[], symbol: number): number => sum(sizes.slice(0, symbol));

function interleaved(
  cellId: number,
  config: Exclude<ControlMethodConfig, { method: "table" }>,
  sizes: readonly number[],
): Pick<ControlMapping, "elements" | "packed" | "place"> {
  const room = Math.floor(sum(sizes) / SYMBOLS_PER_ELEMENT);
  const { elements = room } = config;
  if (elements > room) {
    const message = `${elements} do not fit the ${sum(sizes)} free resource elements of the control region; allowed: up to ${room}, or more carrier.controlSymbols`;
    throw new SettingError(["elements"], message);
  }
  const bySubframe = tabulate(SUBFRAMES_PER_FRAME, (subframe) => {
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
  /** By the elements in use. Most numbers never occur. */
  const orders: (Int32Array | undefined)[] = [];
  return {
    elements,
    packed: true,
    place(subframe, inUse, places) {
      const { offset, targets } = bySubframe[subframe];
      const length = inUse * SYMBOLS_PER_ELEMENT;
      const order = (orders[inUse] ??= Int32Array.from(prunedBitReversal(length)));
      for (let symbol = 0; symbol < length; symbol++)
        places[symbol] = targets[order[(symbol + offset) % length]];
    },
  };
}

function checkedPlaces(table: ControlTable, sizes: readonly number[]): number[] {
  const owners = new Map<number, string>();
  return table.flatMap((row, element) => {
    if (row.length !== SYMBOLS_PER_ELEMENT) {
      const message = `has ${row.length} symbols; allowed: the ${SYMBOLS_PER_ELEMENT} of one control element`;
      throw new SettingError(["table", element], message);
    }
    return row.map(([symbol, index], number) => {
      const refuse = (message: string): never => {
        throw new SettingError(["table", element, number], message);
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
      owners.set(place, `symbol ${number} of control element ${element}`);
      return place;
    });
  });
}
