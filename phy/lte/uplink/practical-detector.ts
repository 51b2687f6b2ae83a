import type { Complex } from "../../mathematics/complex.js";
import type { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { Workspace } from "../../memory/workspace.js";
import type { AirQuantities } from "../../receiver/measured.js";
import { CodeFilter } from "./code-filter.js";
import { AXES, type SignalledPucch, slopeResponse, takenBins } from "./code-responses.js";
import { CommonOffsets, offsetOf } from "./common-offsets.js";
import { type AckNackDetector, DTX, falseSymbolRate } from "./detection.js";
import { DisturbanceMeter } from "./disturbance-meter.js";
import { CAUSES, type Sources, sourcesInto, spreadsOf } from "./leakage-paths.js";
import { OwnCodes } from "./own-codes.js";
import type { Correlations } from "./pucch-correlator.js";
import { SlopeBank, WIDEST_ENTRY } from "./slope-bank.js";

/** The correlator's timing, whatever the channel. No path is early, so it is a little late. */
export const ASSUMED_DELAY_US = 0.25;

/** By axis: the mean square of the offset, in µs² and Hz², that a user may have beyond the measured spread. */
const OWN_OFFSETS = [2.5, 250 ** 2];
/** A user whose pilots and data agree this well needs no slopes to tell ACK from NACK. */
const CLEAR_MISMATCH = 0.25;
/** Two shifts on either side, and the one cover that most of a frequency offset goes to. */
const WEAKEST_TAP = 0.15;

/** One of a user's two slopes, as far as unused codes show it. */
interface Slope {
  readonly filter: CodeFilter;
  readonly sources: Sources;
  /** These two are of the present decision: its noise and leakage, and its entry of the bank. */
  level: number;
  entry: number;
}

/**
 * Decides ACK, NACK or DTX from the signalled resources and the received bins alone.
 *
 * It takes out the offsets that all users share, and measures noise and leakage. A user's energy is that on
 * its own codes, plus what its own offsets and spreads have moved into the slopes beside them.
 */
export class PracticalDetector implements AckNackDetector {
  private readonly own: OwnCodes;
  /** A lone user's offsets are all its own. */
  private readonly common: CommonOffsets | undefined;
  private readonly meter: DisturbanceMeter;
  private readonly bank: SlopeBank;
  /** By user, and the slopes also by axis. */
  private readonly sources: readonly Sources[];
  private readonly slopes: readonly (readonly Slope[])[];
  private bins: ComplexMatrix;

  constructor(
    workspace: Workspace,
    signalled: SignalledPucch,
    private readonly received: Correlations,
  ) {
    const { space, users } = signalled;
    const bins = (this.bins = received.all);
    const own = (this.own = new OwnCodes(signalled, bins));
    const spreads = spreadsOf(signalled);
    const taken = takenBins(signalled);
    this.common =
      users.length > 1 ? new CommonOffsets(workspace, signalled, received, own) : undefined;
    this.meter = new DisturbanceMeter(signalled, spreads, bins, own);
    this.bank = new SlopeBank(own.branches, falseSymbolRate(signalled));
    this.sources = own.filters.map(({ taps }, user) =>
      sourcesInto(taps, user, spreads, own.symbols),
    );
    this.slopes = users.map((codes, user) =>
      AXES.map((axis) => {
        const response = slopeResponse(space, codes, axis);
        const filter = new CodeFilter(response, bins.rows, WEAKEST_TAP, (bin) => !taken[bin]);
        return {
          filter,
          sources: sourcesInto(filter.taps, user, spreads, own.symbols),
          level: 1,
          entry: 0,
        };
      }),
    );
  }

  listen(): void {
    const { own, meter } = this;
    const { all } = this.received;
    own.read(all);
    meter.readUnused(all);
    this.bins = this.common?.correct(meter.unusedPower) ?? all;
    if (this.bins !== all) meter.readUnused(this.bins);
    meter.measure();
  }

  decide(user: number): number {
    const { own, meter, bank } = this;
    const energy = own.energies[user];
    const first = own.ackNacks[user];
    let level = meter.ownLevel(user, this.sources[user], first);
    if (
      own.mismatches[user] < CLEAR_MISMATCH * energy &&
      energy >= level * bank.threshold(WIDEST_ENTRY, WIDEST_ENTRY, meter.samples)
    )
      return first;

    const slopes = this.slopes[user];
    for (let axis = 0; axis < slopes.length; axis++) {
      const slope = slopes[axis];
      slope.level = meter.levelIn(slope.sources, first);
      // What leaks into a slope is in step with what leaks into the own codes, and would pass for an offset.
      const clean = Math.min(level / slope.level, 1);
      slope.entry = bank.entryFor(
        slope.filter.gain * (meter.spread(axis) + OWN_OFFSETS[axis]) * clean,
      );
      if (slope.entry > 0) slope.filter.apply(this.bins);
    }
    let ackNack = first;
    let bestOwn = 0;
    let bestSlopes = 0;
    for (let value = 0; value < own.symbols.length; value++) {
      const inOwn = own.energyFor(user, value);
      const inSlopes = this.inSlopes(user, own.symbols[value], inOwn);
      if (!(inOwn + level * inSlopes > bestOwn + level * bestSlopes)) continue;
      bestOwn = inOwn;
      bestSlopes = inSlopes;
      ackNack = value;
    }
    if (ackNack !== first) level = meter.ownLevel(user, this.sources[user], ackNack);
    const threshold = bank.threshold(slopes[0].entry, slopes[1].entry, meter.samples);
    return bestOwn / level + bestSlopes >= threshold ? ackNack : DTX;
  }

  /** What it finds of a user that sends. Where a slope is lost in noise, the values of all users stand in. */
  measure(user: number, found: AirQuantities): void {
    const { own, meter } = this;
    const { branches } = own;
    const energy = own.energies[user];
    const symbol = own.symbolOf(user);
    found.disturbance = meter.floor;
    for (let axis = 0; axis < AXES.length; axis++) {
      const { filter, sources } = this.slopes[user][axis];
      let offset = this.common?.offset(axis) ?? 0;
      let meanSquare = meter.spread(axis);
      if (filter.gain > 0) {
        filter.apply(this.bins);
        const level = meter.levelIn(sources, own.ackNacks[user]);
        const ratio = filter.correlation(own.filters[user], symbol) / energy;
        const rest = filter.energy - ratio * ratio * energy;
        const spread =
          ((rest / (branches - 1 / 2) - level) * branches) /
          (filter.gain * energy * (1 + ratio ** 2));
        const snr = (filter.gain * CAUSES[axis].prior.deviation * energy) / (branches * level);
        offset += offsetOf(ratio, filter.gain);
        meanSquare += (Math.max(spread, 0) - meanSquare) / (1 + 1 / (branches * snr * snr));
      }
      if (AXES[axis] === "delay") {
        found.meanDelayUs = ASSUMED_DELAY_US + offset;
        found.delaySpreadNs = 1000 * Math.sqrt(meanSquare);
      } else {
        found.frequencyShiftHz = offset;
        // The classical spectrum's mean square is half that of its largest shift.
        found.dopplerHz = Math.sqrt(2 * meanSquare);
      }
    }
  }

  /** The weighted energy of a user's slopes, each over its own level. */
  private inSlopes(user: number, symbol: Complex, ownEnergy: number): number {
    const slopes = this.slopes[user];
    let total = 0;
    for (let axis = 0; axis < slopes.length; axis++) {
      const { filter, level, entry } = slopes[axis];
      if (entry === 0) continue;
      const { offset, spread } = this.bank.weights[entry];
      const inStep = filter.correlation(this.own.filters[user], symbol) ** 2 / ownEnergy;
      total += (offset * inStep + spread * (filter.energy - inStep)) / level;
    }
    return total;
  }
}
