// Which bands each downlink ACK/NACK channel is repeated on.
import seedrandom from "seedrandom";
import { tabulate } from "../mathematics/lists.js";

/** For each channel, the band of each repetition. */
export type BandTable = readonly (readonly number[])[];

export interface BandShape {
  readonly channels: number;
  readonly groups: number;
  readonly repetitions: number;
}

/** Group g uses the bands g + r · groups. */
export function grouped(
  { channels, groups, repetitions }: BandShape,
  groupOf: (channel: number) => number,
): number[][] {
  return tabulate(channels, (channel) =>
    tabulate(repetitions, (repetition) => (groupOf(channel) % groups) + repetition * groups),
  );
}

/** Two channels that have exchanged one band each. Every band keeps its load. */
interface Exchange {
  readonly channels: readonly [number, number];
  /** Takes the exchange back, or makes it again. */
  toggle(): void;
}

/** Nothing if the draw would give a channel one band twice. */
function exchangeBands(table: number[][], random: () => number): Exchange | undefined {
  const pick = (count: number): number => Math.floor(random() * count);
  const [a, b] = [pick(table.length), pick(table.length)];
  const [inA, inB] = [pick(table[a].length), pick(table[b].length)];
  if (table[a].includes(table[b][inB]) || table[b].includes(table[a][inA])) return undefined;
  const swap = (): void => {
    [table[a][inA], table[b][inB]] = [table[b][inB], table[a][inA]];
  };
  swap();
  return { channels: [a, b], toggle: swap };
}

const sortedRows = (table: number[][]): BandTable =>
  table.map((row) => row.toSorted((a, b) => a - b));

const SHUFFLES_PER_PLACE = 100;

/** Any table with equally loaded bands, all about equally likely. */
export function random(shape: BandShape, seed: number): BandTable {
  const table = grouped(shape, (channel) => channel);
  const draws = seedrandom(`bands ${seed}`);
  for (let step = SHUFFLES_PER_PLACE * shape.channels * shape.repetitions; step > 0; step--)
    exchangeBands(table, draws);
  return sortedRows(table);
}

// prettier-ignore
const VARIED_EIGHT: BandTable = [[0, 2], [1, 3], [0, 1], [2, 3], [0, 3], [1, 2], [0, 2], [1, 3]];
const SEARCH_STEPS = 30_000;
const FIRST_TEMPERATURE = 0.3;
/** Among tables with equally few such pairs, prefer those whose pairs share fewer bands. */
const TIE_BREAK = 0.01;

/**
 * Channels 2i and 2i + 1 share no band, and as few pairs as can be found share more than one.
 * It needs two groups or more.
 */
export function varied(shape: BandShape): BandTable {
  const { channels, groups, repetitions } = shape;
  if (channels === 8 && groups === 2 && repetitions === 2) return VARIED_EIGHT;
  const table = grouped(shape, (channel) => channel);
  const costOf = (channel: number): number => {
    let cost = 0;
    for (let other = 0; other < channels; other++) {
      let shared = 0;
      for (const band of table[channel]) if (table[other].includes(band)) shared++;
      if (shared > 0 && other === (channel ^ 1)) return Infinity;
      if (shared > 1 && other !== channel) cost += 1 + TIE_BREAK * shared ** 2;
    }
    return cost;
  };
  // Simulated annealing. An exchange leaves what its two channels share as it was.
  const draws = seedrandom("varied");
  let excess = tabulate(channels, costOf).reduce((total, cost) => total + cost / 2, 0);
  for (let step = SEARCH_STEPS; step > 0 && excess > TIE_BREAK; step--) {
    const exchange = exchangeBands(table, draws);
    if (!exchange) continue;
    const [a, b] = exchange.channels;
    const after = costOf(a) + costOf(b);
    exchange.toggle();
    const change = after - costOf(a) - costOf(b);
    if (change > (-Math.log(draws()) * FIRST_TEMPERATURE * step) / SEARCH_STEPS) continue;
    exchange.toggle();
    excess += change;
  }
  return sortedRows(table);
}
