import { CYCLIC_SHIFTS } from "../../mapping/code-mapping.js";
import { complex, phasor, squaredMagnitude } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { sum } from "../../mathematics/sums.js";
import { gaussianThreshold } from "../../mathematics/thresholds.js";
import { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { Workspace } from "../../memory/workspace.js";
import { CodeFilter } from "./code-filter.js";
import {
  acrossCovers,
  acrossShifts,
  AXES,
  type Axis,
  entriesOf,
  type SignalledPucch,
  slopeResponse,
  takenBins,
} from "./code-responses.js";
import type { OwnCodes } from "./own-codes.js";
import { Correlations } from "./pucch-correlator.js";
import { PARTS } from "./pucch-layout.js";

/**
 * The corrections to choose from, in µs and Hz, and the largest move that needs no second look. Further
 * out, a late user looks like an early one on the next shift, and a turning ACK like a NACK.
 */
const GRIDS: Record<Axis, { step: number; steps: number; linearSteps: number }> = {
  delay: { step: 0.125, steps: 32, linearSteps: 6 },
  frequency: { step: 25, steps: 56, linearSteps: 8 },
};
const MOST_LOOKS = 3;
/**
 * Noise may start a correction at this share of the DTX→ACK rate, times the square of the users that it
 * rests on. Each of them then gains too little by it for that rate to feel it.
 */
const FALSE_START_SHARE = 0.005;
/** Users count alike, down to this share of their mean energy. */
const WEAK_USER = 0.2;
/** The offsets are taken from this many of the strongest users. More would cost time, and add little. */
const MOST_WITNESSES = 6;
/** One shift on either side. */
const WEAKEST_TAP = 0.3;
/** An offset is left alone while it moves less energy than this, over the unused codes' power. */
const HARMLESS = 0.1;
/**
 * A user of this share of the mean strength is harmed if a correction leaves it only this share of its energy.
 * The correction is undone if such users lose more than this share of what all gain.
 */
const HARM = { strength: 0.5, kept: 0.65, ofGain: 0.2 };
/** A correction that ends real leakage leaves less than this share of the mismatches. */
const MISMATCH_KEPT = 0.65;

/**
 * From a slope's output over that of the own codes. With the offset, the two go about as the sine and the
 * cosine of an angle. `gain` is the slope filter's.
 */
export function offsetOf(ratio: number, gain: number): number {
  return Math.atan(ratio) / Math.sqrt(gain);
}

interface Search {
  readonly grid: (typeof GRIDS)[Axis];
  /** By user. */
  readonly filters: readonly CodeFilter[];
  /** By user: how much of its slope is still there once the users' own signals are taken out. */
  readonly keptShares: Float64Array;
  /** By step, from the lowest. */
  readonly corrections: readonly ComplexMatrix[];
  steps: number;
}

/**
 * Finds the timing and frequency offset that the users have in common, and takes both out of the bins.
 * That also ends the leakage which they cause. An offset is a slope of the channel that is in step with
 * the channel itself, and a slope shows in what the users' own signals leave unexplained.
 */
export class CommonOffsets {
  private readonly searches: readonly Search[];
  private readonly corrected: Correlations;
  private readonly scratch: Correlations;
  /** The rows of all antennas and places × shifts, of the received, the corrected and the scratch bins. */
  private readonly stacks: readonly ComplexMatrix[];
  /** In standard deviations. */
  private readonly significance: number;
  /** The strongest users, the strongest first. */
  private readonly witnesses: Int32Array;
  /** By user: its energy and its mismatch without a correction. */
  private readonly before: Float64Array;
  private readonly mismatchesBefore: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    signalled: SignalledPucch,
    private readonly received: Correlations,
    private readonly own: OwnCodes,
  ) {
    const { space, users, falseAlarm = 0.01 } = signalled;
    const antennas = received.all.rows;
    const taken = takenBins(signalled);
    const keptOn = (bin: number): number =>
      taken[bin] ? 1 - space.layout[taken[bin]].symbols.length / space.carrier.symbolsPerSlot : 1;
    this.searches = AXES.map((axis) => {
      const filters = users.map(
        (codes) => new CodeFilter(slopeResponse(space, codes, axis), antennas, WEAKEST_TAP),
      );
      const keptShares = Float64Array.from(
        filters,
        ({ taps }) =>
          sum(entriesOf(taps).map(({ bin, value }) => keptOn(bin) * squaredMagnitude(value))) /
          taps.length,
      );
      const { step, steps } = GRIDS[axis];
      const corrections = tabulate(2 * steps + 1, (index) =>
        CORRECTIONS[axis](workspace, space, (index - steps) * step),
      );
      return { grid: GRIDS[axis], filters, keptShares, corrections, steps: 0 };
    });
    this.corrected = new Correlations(workspace, space, antennas);
    this.scratch = new Correlations(workspace, space, antennas);
    this.stacks = [received, this.corrected, this.scratch].map(({ all }) =>
      all.view(0, all.real.length / CYCLIC_SHIFTS, CYCLIC_SHIFTS),
    );
    this.witnesses = new Int32Array(Math.min(users.length, MOST_WITNESSES));
    this.before = new Float64Array(users.length);
    this.mismatchesBefore = new Float64Array(users.length);
    this.significance = gaussianThreshold(
      FALSE_START_SHARE * this.witnesses.length ** 2 * falseAlarm,
    );
  }

  /** What was taken out last on one of `AXES`, in µs or Hz. */
  offset(axis: number): number {
    return this.searches[axis].steps * this.searches[axis].grid.step;
  }

  /**
   * Returns the corrected bins, which `own` has then read. It must have read the received ones, whose
   * unused codes have the power `unusedPower`.
   */
  correct(unusedPower: number): ComplexMatrix {
    const { searches, own } = this;
    let bins = this.received.all;
    for (const search of searches) search.steps = 0;
    for (let look = 0, isFar = true; isFar && look < MOST_LOOKS; look++) {
      const rest = this.unexplained(bins);
      this.chooseWitnesses();
      let hasMoved = (isFar = false);
      for (const search of searches) {
        const { step, steps, linearSteps } = search.grid;
        // Once there is an offset, its refinement needs no proof.
        const move = Math.round(this.measure(search, rest, search.steps ? 0 : unusedPower) / step);
        search.steps = Math.max(-steps, Math.min(search.steps + move, steps));
        hasMoved ||= move !== 0;
        isFar ||= Math.abs(move) > linearSteps;
      }
      if (!hasMoved) break;
      if (look === 0) {
        this.before.set(own.energies);
        this.mismatchesBefore.set(own.mismatches);
      }
      bins = this.rotate();
      own.read(bins);
    }
    if (bins === this.received.all || this.isShared()) return bins;
    for (const search of searches) search.steps = 0;
    own.read(this.received.all);
    return this.received.all;
  }

  /** Users with opposite offsets have a mean too, and taking that out would cost some of them their signal. */
  private isShared(): boolean {
    const { before, mismatchesBefore } = this;
    const { energies, mismatches } = this.own;
    let total = 0;
    let squares = 0;
    let gain = 0;
    let excess = 0;
    for (let user = 0; user < before.length; user++) {
      total += before[user];
      squares += before[user] * before[user];
      gain += energies[user] - before[user];
      excess += mismatches[user] - MISMATCH_KEPT * mismatchesBefore[user];
    }
    // The mean of the users who send, whatever their number.
    const strong = (HARM.strength * squares) / total;
    let lost = 0;
    for (let user = 0; user < before.length; user++) {
      // Energy that was only leakage may go too, but the mismatches then go with it.
      const isWorse = excess > 0 || mismatches[user] > mismatchesBefore[user];
      if (isWorse && before[user] > strong && energies[user] < HARM.kept * before[user])
        lost += before[user] - energies[user];
    }
    return lost <= HARM.ofGain * gain;
  }

  private unexplained(bins: ComplexMatrix): ComplexMatrix {
    const { all } = this.scratch;
    this.workspace.kernels.addScaled(all.handle, bins.handle, bins.handle, 0);
    this.own.subtract(all);
    return all;
  }

  private chooseWitnesses(): void {
    const { witnesses } = this;
    const { energies } = this.own;
    for (let user = 0; user < energies.length; user++) {
      let place = Math.min(user, witnesses.length);
      for (; place > 0 && energies[witnesses[place - 1]] < energies[user]; place--)
        if (place < witnesses.length) witnesses[place] = witnesses[place - 1];
      if (place < witnesses.length) witnesses[place] = user;
    }
  }

  /** The offset that is left, or 0 if a disturbance of that power could have made it up, or hides its harm. */
  private measure({ filters, keptShares }: Search, rest: ComplexMatrix, power: number): number {
    const { own, witnesses } = this;
    const { energies } = own;
    let meanEnergy = 0;
    for (let user = 0; user < energies.length; user++) meanEnergy += energies[user];
    meanEnergy /= energies.length;
    let score = 0;
    let slope = 0;
    let weights = 0;
    let variance = 0;
    for (let place = 0; place < witnesses.length; place++) {
      const user = witnesses[place];
      const filter = filters[user];
      filter.apply(rest);
      const weight = 1 / (energies[user] + WEAK_USER * meanEnergy);
      const expected = weight * filter.gain * keptShares[user] * energies[user];
      score +=
        weight * Math.sqrt(filter.gain) * filter.correlation(own.filters[user], own.symbolOf(user));
      slope += expected;
      weights += weight * keptShares[user] * energies[user];
      variance += (weight * expected * power) / 2;
    }
    const gain = slope / weights;
    const ratio = (score / slope) * Math.sqrt(gain);
    const isReal = score * score > this.significance ** 2 * variance;
    const isHarmful = ratio * ratio * meanEnergy > HARMLESS * own.branches * power;
    return isReal && isHarmful ? offsetOf(ratio, gain) : 0;
  }

  private rotate(): ComplexMatrix {
    const { kernels } = this.workspace;
    const { searches, stacks, corrected, scratch } = this;
    const delay = searches[0];
    const frequency = searches[1];
    if (delay.steps !== 0 || frequency.steps === 0) {
      const { handle } = delay.corrections[delay.steps + GRIDS.delay.steps];
      kernels.multiplyMatrices(stacks[frequency.steps ? 2 : 1].handle, stacks[0].handle, handle);
    }
    if (frequency.steps === 0) return corrected.all;
    const { blocks } = delay.steps ? scratch : this.received;
    const { handle } = frequency.corrections[frequency.steps + GRIDS.frequency.steps];
    for (let antenna = 0; antenna < blocks.length; antenna++) {
      for (let place = 0; place < blocks[antenna].length; place++) {
        const target = corrected.blocks[antenna][place];
        kernels.multiplyMatrices(target.handle, handle, blocks[antenna][place].handle);
      }
    }
    return corrected.all;
  }
}

/** Shifts × shifts for a delay in µs, and cover rows × cover rows for a frequency in Hz. Both are unitary. */
const CORRECTIONS: Record<
  Axis,
  (workspace: Workspace, space: SignalledPucch["space"], offset: number) => ComplexMatrix
> = {
  delay(workspace, _, delayUs) {
    const gains = tabulate(CYCLIC_SHIFTS, (delayShifts) =>
      acrossShifts(delayShifts, (hertz) => phasor(hertz * delayUs * 1e-6)),
    );
    return ComplexMatrix.from(
      workspace,
      CYCLIC_SHIFTS,
      CYCLIC_SHIFTS,
      (from, to) => gains[(from - to + CYCLIC_SHIFTS) % CYCLIC_SHIFTS],
    );
  },
  frequency(workspace, space, hertz) {
    const rows = PARTS.flatMap((part) =>
      space.layout[part].covers.map((_, row) => ({ part, row })),
    );
    return ComplexMatrix.from(workspace, rows.length, rows.length, (to, from) => {
      const { part, row } = rows[to];
      return part === rows[from].part
        ? acrossCovers(space, part, rows[from].row, row, (seconds) => phasor(-hertz * seconds))
        : complex(0);
    });
  },
};
