import { checkSize } from "../mathematics/sizes.js";

/** What is assumed of a coefficient, where the measurements say little of it. */
export interface CoefficientPrior {
  readonly mean: number;
  readonly deviation: number;
}

/** The floor and three coefficients. The sums are written out for this size, which makes them far faster. */
export const FIT_SIZE = 4;
/** The first pass weighs by the measured powers, with each group diluted by this many samples of the largest. */
const DILUTION = 8;
/** The second weighs by the fitted ones, but by no less than this share of what was measured. */
const LEAST_SHARE = 0.3;
/** A coefficient may take this share off a group's power. A bound of 0 would bias the floor in noise. */
const MOST_NEGATIVE = 0.3;
/** A floor that is hidden under the shapes is put at this share of the lowest power. */
const HIDDEN_FLOOR = 0.1;
/** On the diagonal. At a high SNR the priors are lost in rounding, and shapes that look alike would be singular. */
const LOADING = 1 + 1e-9;

/**
 * Explains measured powers as a noise floor plus three known shapes, by weighted least squares. The mean
 * power of n complex Gaussian values has a variance of its square over n.
 */
export class PowerFit {
  /** The caller fills these three. Groups × coefficients, with a 1 for the floor in column 0. */
  readonly shapes: Float64Array;
  /** By group: the mean power of so many values. A group of none is left out. */
  readonly powers: Float64Array;
  readonly counts: Float64Array;
  /** The floor first. */
  readonly coefficients = new Float64Array(FIT_SIZE);
  private readonly covariance = new Float64Array(FIT_SIZE ** 2);
  private readonly conditional = new Float64Array(FIT_SIZE ** 2);
  private readonly bounds = new Float64Array(FIT_SIZE);
  /** By coefficient: the inverse of its prior's variance, and that times its mean. */
  private readonly precisions: Float64Array;
  private readonly pulls: Float64Array;

  constructor(groups: number, priors: readonly CoefficientPrior[]) {
    checkSize(priors.length === FIT_SIZE - 1, `a fit has ${FIT_SIZE - 1} shapes`);
    this.shapes = new Float64Array(groups * FIT_SIZE);
    this.powers = new Float64Array(groups);
    this.counts = new Float64Array(groups);
    this.precisions = Float64Array.of(0, ...priors.map(({ deviation }) => 1 / deviation ** 2));
    this.pulls = Float64Array.of(0, ...priors.map(({ mean, deviation }) => mean / deviation ** 2));
  }

  /** `largest` is the group with the most values. All powers must be above 0. */
  solve(largest: number): void {
    this.pass(this.powers[largest]);
    this.pass(0);
    this.keepInBounds();
  }

  /** The power that the coefficients give for a shape at some place of an array. */
  powerOf(shapes: Float64Array, at = 0): number {
    const values = this.coefficients;
    return (
      values[0] +
      values[1] * shapes[at + 1] +
      values[2] * shapes[at + 2] +
      values[3] * shapes[at + 3]
    );
  }

  /** Of that power. */
  varianceOf(shapes: Float64Array, at = 0): number {
    const c = this.covariance;
    const x = shapes[at + 1];
    const y = shapes[at + 2];
    const z = shapes[at + 3];
    return (
      c[0] +
      x * (2 * c[1] + c[5] * x) +
      y * (2 * (c[2] + c[6] * x) + c[10] * y) +
      z * (2 * (c[3] + c[7] * x + c[11] * y) + c[15] * z)
    );
  }

  /** Solves the normal equations. Without a `typical` power, it weighs by the present fit. */
  private pass(typical: number): void {
    const { shapes, powers, counts, coefficients, covariance: c, precisions, pulls } = this;
    // prettier-ignore
    let ww = 0, wx = 0, wy = 0, wz = 0, xy = 0, xz = 0, yz = 0,
      xx = precisions[1], yy = precisions[2], zz = precisions[3],
      wp = 0, xp = pulls[1], yp = pulls[2], zp = pulls[3];
    for (let group = 0, at = 0; group < powers.length; group++, at += FIT_SIZE) {
      const count = counts[group];
      if (count === 0) continue;
      const p = powers[group];
      const level =
        typical > 0
          ? (count * p + DILUTION * typical) / (count + DILUTION)
          : Math.max(this.powerOf(shapes, at), LEAST_SHARE * p);
      const w = count / (level * level);
      const x = shapes[at + 1];
      const y = shapes[at + 2];
      const z = shapes[at + 3];
      // prettier-ignore
      {
        ww += w; wx += w * x; wy += w * y; wz += w * z;
        xx += w * x * x; xy += w * x * y; xz += w * x * z;
        yy += w * y * y; yz += w * y * z; zz += w * z * z;
        wp += w * p; xp += w * x * p; yp += w * y * p; zp += w * z * p;
      }
    }
    ww *= LOADING;
    xx *= LOADING;
    yy *= LOADING;
    zz *= LOADING;
    // The matrix is [A B; Bᵀ D] in blocks of 2 × 2. Its inverse follows from G = A⁻¹B and D − BᵀG.
    const first = 1 / (ww * xx - wx * wx);
    const g00 = first * (xx * wy - wx * xy);
    const g01 = first * (xx * wz - wx * xz);
    const g10 = first * (ww * xy - wx * wy);
    const g11 = first * (ww * xz - wx * wz);
    yy -= wy * g00 + xy * g10;
    yz -= wy * g01 + xy * g11;
    zz -= wz * g01 + xz * g11;
    const second = 1 / (yy * zz - yz * yz);
    c[10] = second * zz;
    c[11] = c[14] = -second * yz;
    c[15] = second * yy;
    c[2] = c[8] = -(g00 * c[10] + g01 * c[11]);
    c[3] = c[12] = -(g00 * c[11] + g01 * c[15]);
    c[6] = c[9] = -(g10 * c[10] + g11 * c[11]);
    c[7] = c[13] = -(g10 * c[11] + g11 * c[15]);
    c[0] = first * xx - c[2] * g00 - c[3] * g01;
    c[1] = c[4] = -first * wx - c[2] * g10 - c[3] * g11;
    c[5] = first * ww - c[6] * g10 - c[7] * g11;
    for (let row = 0, at = 0; row < FIT_SIZE; row++, at += FIT_SIZE)
      coefficients[row] = c[at] * wp + c[at + 1] * xp + c[at + 2] * yp + c[at + 3] * zp;
  }

  /** Holds each coefficient that is too low at its bound, and lets the others follow. */
  private keepInBounds(): void {
    const { shapes, powers, counts, coefficients, covariance, conditional, bounds } = this;
    // prettier-ignore
    let w = 0, x = 0, y = 0, z = 0;
    for (let group = 0, at = 0; group < powers.length; group++, at += FIT_SIZE) {
      const inverse = counts[group] > 0 ? 1 / powers[group] : 0;
      if (inverse > w) w = inverse;
      if (inverse * shapes[at + 1] > x) x = inverse * shapes[at + 1];
      if (inverse * shapes[at + 2] > y) y = inverse * shapes[at + 2];
      if (inverse * shapes[at + 3] > z) z = inverse * shapes[at + 3];
    }
    bounds[0] = HIDDEN_FLOOR / w;
    bounds[1] = -MOST_NEGATIVE / x;
    bounds[2] = -MOST_NEGATIVE / y;
    bounds[3] = -MOST_NEGATIVE / z;
    for (let index = FIT_SIZE - 1, held = 0; index >= 0; index--) {
      const lack = bounds[index] - coefficients[index];
      if (!(lack > 0) || held & (1 << index)) continue;
      if (held === 0) conditional.set(covariance);
      held |= 1 << index;
      const start = index * FIT_SIZE;
      for (let row = 0; row < FIT_SIZE; row++) {
        if (held & (1 << row)) continue;
        const share = conditional[start + row] / conditional[start + index];
        coefficients[row] += share * lack;
        for (let column = 0; column < FIT_SIZE; column++)
          conditional[row * FIT_SIZE + column] -= share * conditional[start + column];
      }
      coefficients[index] = bounds[index];
      // Another one may have fallen too low by that.
      index = FIT_SIZE;
    }
  }
}
