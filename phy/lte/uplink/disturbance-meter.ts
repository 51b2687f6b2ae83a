import { checkSize } from "../../mathematics/sizes.js";
import { sum } from "../../mathematics/sums.js";
import type { ComplexMatrix } from "../../memory/complex-matrix.js";
import { FIT_SIZE, PowerFit } from "../../receiver/power-fit.js";
import type { SignalledPucch } from "./code-responses.js";
import {
  CAUSES,
  mismatchFilter,
  type Sources,
  sourcesInto,
  type Spreads,
  leakageIntoMismatches,
  unusedGroups,
} from "./leakage-paths.js";
import type { OwnCodes } from "./own-codes.js";

/** A user whose signal has this many times the unused codes' power is taken to send, and to be read correctly. */
const PRESENT = 2;
/** Below this share of the strong users' signal, it may still be only their leakage. */
const MORE_THAN_LEAKAGE = 0.1;
const FEW_USERS = 6;
/** Users' energies that scatter so many times more than fading explains are taken to be all alike, or all as they are. */
const SCATTER = { alike: 1.2, distinct: 3.2 };
/** One user's leakage may be this far from what is fitted for all: variances, where users are few and where they differ. */
const DOUBT = { ofFew: 5, ofDistinct: 0.3 };
/** The fit's variance for one user counts up to this many times that for all, as it ignores the fit's bounds. */
const MOST_EXTRAPOLATION = 3;
/** Where leakage outweighs the noise, a user's own mismatch has this share in its level. */
const OWN_SHARE = 0.2;

/**
 * Measures the noise, and how much the users leak, in one subframe. It has the codes that nobody has been
 * given, and the mismatch between pilots and data on those of the users who send. Their powers are fitted
 * by a white floor, and by the users' measured energies as each cause of leakage spreads them.
 */
export class DisturbanceMeter {
  /** Of the latest `ownLevel`: it is as uncertain as the mean power of so many complex values. */
  samples = 0;
  /** The mean over the unused codes. */
  unusedPower = 0;
  private readonly fit: PowerFit;
  /** By group of unused codes, the largest first: its places in the matrix of antennas × bins. */
  private readonly indices: readonly Int32Array[];
  /** By group, user and cause. The mismatches are a last group. */
  private readonly exposures: Float64Array;
  /** These two are by user. The second tells whose mismatches count in this subframe. */
  private readonly mismatchSources: readonly Sources[];
  private readonly isCounted: Uint8Array;
  /** By user: the energy of its signal on a branch. */
  private readonly strengths: Float64Array;
  /** These two are of the latest `levelIn`: what the fit sees of it, and the leakage of its main source. */
  private readonly shape = new Float64Array(FIT_SIZE);
  private dominant = 0;
  private doubt = 0;
  /** The users' strengths, weighted by themselves. */
  private strongMean = 0;
  /** What delay and Doppler together may leak to another shift and cover at once. The fit has no shape for it. */
  private crossLeakage = 0;
  /** How far the threshold rises with a level's relative variance, to first order. */
  private readonly caution: number;
  private typicalVariance = 0;

  constructor(
    signalled: SignalledPucch,
    spreads: Spreads,
    { rows, pitch }: ComplexMatrix,
    private readonly own: OwnCodes,
  ) {
    // Nothing leaks into a lone user, and its own leakage does not reach the largest group.
    const groups = unusedGroups(signalled, spreads).slice(0, spreads.length > 1 ? undefined : 1);
    checkSize(groups.length > 0, "no code is unused");
    this.indices = groups.map(({ bins }) =>
      Int32Array.from(
        { length: rows * bins.length },
        (_, at) => Math.floor(at / bins.length) * pitch + bins[at % bins.length],
      ),
    );
    const taps = own.filters.map((filter) => mismatchFilter(filter.taps));
    this.mismatchSources = taps.map((filter, user) =>
      sourcesInto(filter, user, spreads, own.symbols),
    );
    this.exposures = Float64Array.from(
      [...groups.map(({ energies }) => energies), leakageIntoMismatches(taps, spreads)].flat(2),
    );
    this.isCounted = new Uint8Array(spreads.length);
    this.strengths = new Float64Array(spreads.length);
    const priors = CAUSES.map(({ prior }) => prior);
    this.fit = new PowerFit(groups.length + 1, priors);
    priors.forEach(({ mean }, cause) => (this.fit.coefficients[1 + cause] = mean));
    this.indices.forEach(({ length }, group) => (this.fit.counts[group] = length));
    this.caution = -0.75 * Math.log(signalled.falseAlarm ?? 1);
    this.samples = sum(this.indices.map(({ length }) => length));
  }

  readUnused({ real, imaginary }: ComplexMatrix): void {
    let total = 0;
    let count = 0;
    for (let group = 0; group < this.indices.length; group++) {
      const indices = this.indices[group];
      let first = 0;
      let second = 0;
      for (let index = 0; index < indices.length; index++) {
        const a = real[indices[index]];
        const b = imaginary[indices[index]];
        first += a * a;
        second += b * b;
      }
      this.fit.powers[group] = (first + second) / indices.length;
      total += first + second;
      count += indices.length;
    }
    this.unusedPower = total / count;
  }

  /** Goes after `readUnused`, on the bins that `own` has read. */
  measure(): void {
    const { fit, strengths, exposures } = this;
    const { shapes } = fit;
    if (strengths.length === 1) {
      fit.coefficients[0] = this.unusedPower;
      return;
    }
    this.readUsers();
    for (let start = 0, at = 0; start < shapes.length; start += FIT_SIZE) {
      let delay = 0;
      let frequency = 0;
      let echo = 0;
      for (let user = 0; user < strengths.length; user++, at += FIT_SIZE - 1) {
        delay += exposures[at] * strengths[user];
        frequency += exposures[at + 1] * strengths[user];
        echo += exposures[at + 2] * strengths[user];
      }
      shapes[start + 1] = delay;
      shapes[start + 2] = frequency;
      shapes[start + 3] = echo;
    }
    this.shapeFewMismatches();
    fit.solve(0);
    this.crossLeakage = this.strongMean * (this.moved(0) + this.moved(2)) * this.moved(1);
    const last = shapes.length - FIT_SIZE;
    this.typicalVariance = fit.varianceOf(shapes, last) / fit.powerOf(shapes, last) ** 2;
  }

  /** The power of noise, and of all interference that is as white as noise. */
  get floor(): number {
    return this.fit.coefficients[0];
  }

  /** The coefficient of one of `CAUSES`, for all users together. With one user it stays as assumed. */
  spread(cause: number): number {
    return Math.max(this.fit.coefficients[1 + cause], 0);
  }

  /** The power of noise and leakage on a branch of a filter that looks for an ACK/NACK value. */
  levelIn({ users, energies }: Sources, ackNack: number): number {
    const { shape, strengths, fit } = this;
    if (strengths.length === 1) return this.floor;
    const { symbols, ackNacks } = this.own;
    const values = symbols.length;
    const perDelay = this.spread(0);
    const perFrequency = this.spread(1);
    const perEcho = this.spread(2);
    let delay = 0;
    let frequency = 0;
    let echo = 0;
    let squares = 0;
    for (let source = 0; source < users.length; source++) {
      const user = users[source];
      const at = ((source * values + ackNacks[user]) * values + ackNack) * (FIT_SIZE - 1);
      const x = energies[at] * strengths[user];
      const y = energies[at + 1] * strengths[user];
      const z = energies[at + 2] * strengths[user];
      const ofUser = x * perDelay + y * perFrequency + z * perEcho;
      delay += x;
      frequency += y;
      echo += z;
      squares += ofUser * ofUser;
    }
    shape[1] = delay;
    shape[2] = frequency;
    shape[3] = echo;
    const leakage = delay * perDelay + frequency * perFrequency + echo * perEcho;
    this.dominant = leakage > 0 ? squares / leakage : 0;
    // A negative coefficient must not cancel the others.
    return Math.max(fit.powerOf(shape), (this.floor + leakage) / 2, this.crossLeakage);
  }

  /** The same on a user's own codes. It also sets `samples`. */
  ownLevel(user: number, sources: Sources, ackNack: number): number {
    if (this.strengths.length === 1) return this.floor;
    const { mismatches, branches } = this.own;
    const level = this.levelIn(sources, ackNack);
    const squared = level * level;
    const ofFit = Math.min(
      this.fit.varianceOf(this.shape),
      MOST_EXTRAPOLATION * this.typicalVariance * squared,
    );
    this.samples = squared / ofFit;
    const share = OWN_SHARE * Math.max(1 - this.floor / level, 0);
    const margin = this.caution * this.doubt * this.dominant;
    return level + share * (mismatches[user] / branches - level) + margin / branches;
  }

  /** The mean over all users and values is no guide to what leaks into the mismatches of a few. */
  private shapeFewMismatches(): void {
    const { shape, isCounted, own } = this;
    const { shapes, counts } = this.fit;
    const users = counts[this.indices.length] / own.branches;
    if (users === 0 || users > FEW_USERS) return;
    const last = shapes.length - FIT_SIZE;
    shapes[last + 1] = shapes[last + 2] = shapes[last + 3] = 0;
    for (let user = 0; user < isCounted.length; user++) {
      if (!isCounted[user]) continue;
      this.levelIn(this.mismatchSources[user], own.ackNacks[user]);
      for (let column = 1; column < FIT_SIZE; column++)
        shapes[last + column] += shape[column] / users;
    }
  }

  private moved(cause: number): number {
    return CAUSES[cause].largestShare * this.spread(cause);
  }

  /**
   * What a user leaks follows its mean power, and does not fade with its own codes. So energies that
   * differ no more than fading explains are drawn to their mean.
   */
  private readUsers(): void {
    const { strengths, unusedPower } = this;
    const { energies, branches } = this.own;
    const least = PRESENT * unusedPower;
    let present = 0;
    let total = 0;
    let squares = 0;
    for (let user = 0; user < strengths.length; user++) {
      const strength = (strengths[user] = Math.max(energies[user] / branches - unusedPower, 0));
      if (strength <= least) continue;
      present++;
      total += strength;
      squares += strength * strength;
    }
    this.strongMean = present > 0 ? squares / total : 0;
    this.readMismatches(Math.max(least, MORE_THAN_LEAKAGE * this.strongMean));
    this.doubt = DOUBT.ofFew + DOUBT.ofDistinct;
    if (present < 2) return;

    const mean = total / present;
    const scatter = (branches * (squares / (mean * mean) - present)) / (present - 1);
    const { alike, distinct } = SCATTER;
    const pull = Math.max(0, Math.min((distinct - scatter) / (distinct - alike), 1));
    // The more users send, the likelier it is that a weak one is only in a fade.
    const faded = pull * (present / strengths.length) ** 2;
    for (let user = 0; user < strengths.length; user++)
      strengths[user] += (strengths[user] > least ? pull : faded) * (mean - strengths[user]);
    this.doubt = DOUBT.ofFew / present ** 2 + DOUBT.ofDistinct * (1 - pull);
  }

  /** Only of users above that strength: the value that fits silence best leaves too small a mismatch. */
  private readMismatches(least: number): void {
    const { fit, strengths, indices } = this;
    const { mismatches, branches } = this.own;
    let count = 0;
    let energy = 0;
    for (let user = 0; user < strengths.length; user++) {
      this.isCounted[user] = strengths[user] > least ? 1 : 0;
      if (!this.isCounted[user]) continue;
      count += branches;
      energy += mismatches[user];
    }
    fit.counts[indices.length] = energy > 0 ? count : 0;
    fit.powers[indices.length] = energy / count;
  }
}
