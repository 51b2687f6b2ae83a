import { CYCLIC_SHIFTS } from "../../mapping/code-mapping.js";
import { tabulate } from "../../mathematics/lists.js";
import { mean, sum } from "../../mathematics/sums.js";
import type { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { CodeSpace } from "./code-space.js";
import type { DelayWindow } from "./delay-windows.js";
import type { Footprint } from "./footprints.js";
import type { Part } from "./pucch-layout.js";

/** Unused codes this far above their expected power show leakage that the statistics do not explain. */
const SURPRISE = 2;
/** The shifts next to a user's own are too full of its own signal to tell of others. */
const NEAREST_UNUSED = 2;

/** Some bins, at all antennas, and the mean power that the users should leave in them. */
interface Probe {
  readonly indices: Int32Array;
  readonly expected: number;
}

/** A user that may be silent, and its own data bins. `probe.expected` is the others' power there. */
interface Candidate {
  readonly user: number;
  readonly probe: Probe;
  readonly signal: number;
  readonly logOdds: number;
}

/** Measures, in each subframe, how much the other users leak into each user's window. */
export class LeakageMeter {
  /** By user: the probability that it sends in this subframe. */
  private readonly presence: Float64Array;
  private readonly candidates: readonly Candidate[];
  /** By user: unused codes of its row on either side, if there are any. */
  private readonly flanks: readonly Record<Part, readonly Probe[]>[];
  private noiseVariance = 1;

  /** `bins` is antennas × bins. */
  constructor(
    space: CodeSpace,
    users: readonly Footprint[],
    private readonly bins: ComplexMatrix,
  ) {
    const probeOf = (own: readonly number[], senders: readonly Footprint[]): Probe => ({
      indices: Int32Array.from(
        tabulate(bins.rows, (antenna) => own.map((bin) => antenna * bins.pitch + bin)).flat(),
      ),
      expected: sum(
        senders.map(({ powers, activity }) =>
          activity > 0 ? mean(own.map((bin) => powers[bin])) : 0,
        ),
      ),
    });
    this.presence = Float64Array.from(users, ({ activity }) => activity);
    this.candidates = users.flatMap(({ codes, activity, powers }, user) => {
      if (activity === 0 || activity === 1) return [];
      const own = codes.map((slotCodes, slot) => space.bin(slot, slotCodes, "data", 0));
      const probe = probeOf(own, users.toSpliced(user, 1));
      return {
        user,
        probe,
        signal: mean(own.map((bin) => powers[bin])),
        logOdds: Math.log(activity / (1 - activity)),
      };
    });
    this.flanks = users.map((own) => {
      const probesOf = (part: Part): Probe[] => {
        const sides = [-1, 1].map((direction) => unusedBins(space, users, own, part, direction));
        return sides[0].length === 0 ? [] : sides.map((side) => probeOf(side, users));
      };
      return { data: probesOf("data"), pilot: probesOf("pilot") };
    });
  }

  measure(noiseVariance: number): void {
    this.noiseVariance = noiseVariance;
    for (const { user, probe, signal, logOdds } of this.candidates) {
      // The likelihood ratio of Gaussian bins with and without the user.
      const silent = noiseVariance + probe.expected;
      const evidence =
        this.powerIn(probe) * (1 / silent - 1 / (silent + signal)) - Math.log1p(signal / silent);
      this.presence[user] = 1 / (1 + Math.exp(-logOdds - probe.indices.length * evidence));
    }
  }

  /** The leakage into a window as a multiple of its mean, going by who seems to send. */
  scaleFor({ shares }: DelayWindow): number {
    if (this.candidates.length === 0) return 1;
    let scale = 0;
    for (let user = 0; user < shares.length; user++) scale += this.presence[user] * shares[user];
    return scale;
  }

  /**
   * The noise in a user's bins, and the leakage that only the unused codes tell of. That falls
   * with the distance from its source, so the geometric mean of both sides is about what lies between.
   */
  floorFor(user: number, part: Part): number {
    const { noiseVariance } = this;
    const flanks = this.flanks[user][part];
    if (flanks.length === 0) return noiseVariance;
    const measured = Math.sqrt(this.powerIn(flanks[0]) * this.powerIn(flanks[1]));
    const expected = Math.sqrt(
      (noiseVariance + flanks[0].expected) * (noiseVariance + flanks[1].expected),
    );
    return noiseVariance + Math.max(measured - SURPRISE * expected, 0);
  }

  private powerIn({ indices }: Probe): number {
    const { real, imaginary } = this.bins;
    let energy = 0;
    for (const at of indices) energy += real[at] * real[at] + imaginary[at] * imaginary[at];
    return energy / indices.length;
  }
}

/**
 * In each slot, the nearest bin of a user's row on a shift that nobody has. A row that no other
 * user is in has none: delay cannot leak into it.
 */
function unusedBins(
  space: CodeSpace,
  users: readonly Footprint[],
  own: Footprint,
  part: Part,
  direction: number,
): number[] {
  return own.codes.flatMap((codes, slot) => {
    const isHome = (among: readonly Footprint[], delayShifts: number, row?: number): boolean => {
      const bin = space.bin(slot, codes, part, delayShifts, row);
      return among.some(({ home }) => home[bin]);
    };
    const others = users.filter((user) => user !== own);
    if (!tabulate(CYCLIC_SHIFTS, (delayShifts) => isHome(others, delayShifts)).includes(true))
      return [];
    const distances = tabulate(
      CYCLIC_SHIFTS + 1 - 2 * NEAREST_UNUSED,
      (index) => direction * (NEAREST_UNUSED + index),
    );
    const free = distances.find((delayShifts) =>
      space.layout[part].covers.every((_, row) => !isHome(users, delayShifts, row)),
    );
    return free === undefined ? [] : space.bin(slot, codes, part, free);
  });
}
