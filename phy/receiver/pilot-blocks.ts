// Cuts the pilots into blocks that all look alike, so that one short filter fits every one.
import { tabulate } from "../mathematics/lists.js";
import { mean, sum } from "../mathematics/sums.js";
import type { Numerology } from "../ofdm/numerology.js";
import type { PilotPattern } from "../ofdm/pilots.js";

/** A longer filter gains little, and its cost grows with the square of its length. */
const MOST_SUBCARRIERS = 300;
const MOST_PILOTS = 150;
/** One path and the noise need this many. */
const FEWEST_PILOTS = 3;

/** Consecutive pilots of one OFDM symbol. */
export interface PilotBlock {
  /** Its first pilot, among all of its port. */
  readonly firstPilot: number;
  /** In subcarrier spacings. */
  readonly centre: number;
}

export interface PilotBlocks {
  /** Of any block's pilots, in spacings from its centre. They are symmetric about it. */
  readonly offsets: readonly number[];
  /** By port, band and pilot symbol. A band is a part of the carrier, and may overlap the next. */
  readonly blocks: readonly (readonly (readonly PilotBlock[])[])[];
}

export function pilotBlocks(numerology: Numerology, pattern: PilotPattern): PilotBlocks {
  const { frequencies, subcarriers } = numerology;
  // A gap such as the DC null is no trouble if it lies in the middle of a block.
  const gaps = tabulate(subcarriers, (index) => index).filter(
    (index) => index > 0 && frequencies[index] - frequencies[index - 1] > 1,
  );
  const blocks =
    blocksWithin(numerology, pattern, [0, subcarriers]) ??
    blocksWithin(numerology, pattern, [0, ...gaps, subcarriers]);
  if (blocks) return blocks;
  throw new RangeError(
    `the practical estimator needs ${FEWEST_PILOTS} or more evenly spaced pilots in each pilot symbol`,
  );
}

/** No block crosses one of the `edges`, which are subcarriers. */
function blocksWithin(
  { frequencies }: Numerology,
  pattern: PilotPattern,
  edges: readonly number[],
): PilotBlocks | undefined {
  const symbols = pattern.flat();
  const countBelow = (subcarriers: readonly number[], edge: number): number =>
    subcarriers.filter((subcarrier) => subcarrier < edge).length;
  const runs = edges
    .slice(1)
    .map((end, index) => {
      const start = edges[index];
      const counts = symbols.map(
        ({ subcarriers }) => countBelow(subcarriers, end) - countBelow(subcarriers, start),
      );
      return { start, end, fewest: Math.min(...counts), most: Math.max(...counts) };
    })
    .filter(({ most }) => most > 0);
  const [first, second] = symbols[0].subcarriers;
  const longest = Math.min(MOST_PILOTS, Math.ceil(MOST_SUBCARRIERS / (second - first)));
  const length = Math.min(
    ...runs.map(({ fewest }) => Math.ceil(fewest / Math.ceil(fewest / longest))),
  );
  if (!(length >= FEWEST_PILOTS)) return undefined;
  const bands = runs.flatMap(({ start, end, fewest }) => {
    const count = Math.ceil(fewest / length);
    return tabulate(count, (band) => ({ start, end, share: count > 1 ? band / (count - 1) : 0 }));
  });
  const shapes = new Map<string, number[]>();
  const blocks = pattern.map((own) =>
    bands.map(({ start, end, share }) =>
      own.map(({ subcarriers }, index) => {
        const low = countBelow(subcarriers, start);
        const from = low + Math.round(share * (countBelow(subcarriers, end) - low - length));
        const places = subcarriers.slice(from, from + length).map((one) => frequencies[one]);
        const centre = (places[0] + places[length - 1]) / 2;
        const offsets = places.map((place) => place - centre);
        shapes.set(offsets.join(), offsets);
        const earlier = sum(own.slice(0, index).map((one) => one.subcarriers.length));
        return { firstPilot: earlier + from, centre };
      }),
    ),
  );
  const [offsets] = shapes.values();
  const isSymmetric = offsets.every((offset, index) => offset === -offsets[length - 1 - index]);
  return shapes.size === 1 && isSymmetric ? { offsets, blocks } : undefined;
}

/** Where a band's channel is referred to: the middle of its staggered blocks. */
export function bandCentre(blocks: readonly PilotBlock[]): number {
  return mean(blocks.map(({ centre }) => centre));
}
