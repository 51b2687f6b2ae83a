// Orthogonal least squares over a grid of delays. `PathSearch` explains the method.
import { Matrix, multiplyAdd, VECTOR_BYTES } from "./matrix";

/** A delay with less of its own than this is too near those found to be told from them. */
const LEAST_NORM: f32 = 1e-3;

/**
 * The delay that would explain the most energy: the largest Σ |correlation|² / norm over the rows.
 * It is −1 if none explains any.
 */
export function strongestDelay(correlations: Matrix, norms: usize): i32 {
  const pitch = correlations.pitchBytes;
  const plane = correlations.imaginary - correlations.real;
  const planeBytes = correlations.rows * pitch;
  let highest = f32x4.splat(0);
  let best = i32x4.splat(-1);
  let delays = i32x4(0, 1, 2, 3);
  for (let column: usize = 0; column < pitch; column += VECTOR_BYTES) {
    let energy = f32x4.splat(0);
    const start = correlations.real + column;
    for (let at = start; at < start + planeBytes; at += pitch) {
      const real = v128.load(at);
      const imaginary = v128.load(at + plane);
      energy = f32x4.add(energy, multiplyAdd(real, real, f32x4.mul(imaginary, imaginary)));
    }
    const norm = v128.load(norms + column);
    const score = v128.and(f32x4.div(energy, norm), f32x4.gt(norm, f32x4.splat(LEAST_NORM)));
    best = v128.bitselect(delays, best, f32x4.gt(score, highest));
    highest = f32x4.pmax(highest, score);
    delays = i32x4.add(delays, i32x4.splat(4));
  }
  const swapped = v128.shuffle<f32>(highest, highest, 2, 3, 0, 1);
  const halves = f32x4.pmax(highest, swapped);
  const top = f32x4.pmax(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2));
  const winners = v128.bitselect(best, i32x4.splat(-1), f32x4.eq(highest, top));
  return max(
    max(i32x4.extract_lane(winners, 0), i32x4.extract_lane(winners, 1)),
    max(i32x4.extract_lane(winners, 2), i32x4.extract_lane(winners, 3)),
  );
}

/**
 * Makes a delay the next axis, and takes that axis out of the correlations and the norms. `axes`
 * has a row of the correlations' pitch for each earlier one, and `overlaps` is the delay's overlap with
 * every other. The rows' projections on the axis go to column `axis`. Returns their energy.
 */
export function removeDelay(
  correlations: Matrix,
  norms: usize,
  axes: usize,
  axis: usize,
  delay: usize,
  overlaps: usize,
  projections: Matrix,
): f64 {
  const pitch = correlations.pitchBytes;
  const plane = correlations.imaginary - correlations.real;
  const own = axes + axis * pitch;
  const scale = <f32>1 / Mathf.sqrt(load<f32>(norms + 4 * delay));
  for (let column: usize = 0; column < pitch; column += VECTOR_BYTES) {
    let rest = v128.load(overlaps + column);
    for (let earlier = axes; earlier < own; earlier += pitch)
      rest = f32x4.sub(
        rest,
        f32x4.mul(v128.load32_splat(earlier + 4 * delay), v128.load(earlier + column)),
      );
    rest = f32x4.mul(rest, f32x4.splat(scale));
    v128.store(own + column, rest);
    v128.store(norms + column, f32x4.sub(v128.load(norms + column), f32x4.mul(rest, rest)));
  }
  let energy: f64 = 0;
  for (let row: usize = 0; row < correlations.rows; row++) {
    let at = correlations.real + row * pitch;
    const real = scale * load<f32>(at + 4 * delay);
    const imaginary = scale * load<f32>(at + 4 * delay + plane);
    const target = row * projections.pitchBytes + 4 * axis;
    store<f32>(projections.real + target, real);
    store<f32>(projections.imaginary + target, imaginary);
    energy += <f64>real * <f64>real + <f64>imaginary * <f64>imaginary;
    const lessReal = f32x4.splat(-real);
    const lessImaginary = f32x4.splat(-imaginary);
    for (let source = own; source < own + pitch; source += VECTOR_BYTES, at += VECTOR_BYTES) {
      const overlap = v128.load(source);
      v128.store(at, multiplyAdd(overlap, lessReal, v128.load(at)));
      v128.store(at + plane, multiplyAdd(overlap, lessImaginary, v128.load(at + plane)));
    }
  }
  return energy;
}

/** Σ |value|² over the columns in use. */
export function energyOf(values: Matrix): f64 {
  let energy: f64 = 0;
  for (let row: usize = 0; row < values.rows; row++) {
    const start = row * values.pitchBytes;
    for (let at = start; at < start + 4 * values.columns; at += 4) {
      const real = <f64>load<f32>(values.real + at);
      const imaginary = <f64>load<f32>(values.imaginary + at);
      energy += real * real + imaginary * imaginary;
    }
  }
  return energy;
}
