// Orthogonal least squares over a grid of delays. `PathSearch` explains the method.
import { Matrix, multiplyAdd, VECTOR_BYTES } from "./matrix";

/** A delay with less of its own than this is too near those found to be told from them. */
const LEAST_NORM: f32 = 1e-3;

function reversed(values: v128): v128 {
  return v128.shuffle<f32>(values, values, 3, 2, 1, 0);
}

/**
 * correlations[row][delay] = Σ blocks[row][pilot] · e^(jθ), where θ changes its sign with the pilot
 * about the block's middle, and with the delay about the middle one. So a quarter of the products
 * will do. `angles` has cos θ and sin θ, for the upper pilots and the upper delays. `blocks` is overwritten.
 */
export function correlateDelays(correlations: Matrix, blocks: Matrix, angles: Matrix): void {
  const halfBytes = angles.pitchBytes;
  const anglePlane = angles.imaginary - angles.real;
  const plane = blocks.imaginary - blocks.real;
  const outputPlane = correlations.imaginary - correlations.real;
  for (let row: usize = 0; row < blocks.rows; row++) {
    const start = blocks.real + row * blocks.pitchBytes;
    const end = start + 4 * blocks.columns;
    const middle = end - 4 * angles.rows;
    // The upper pilot of a pair takes their sum, and the lower their difference. A middle one has no sine.
    for (let lower = start, upper = end - 4; lower < upper; lower += 4, upper -= 4) {
      const real = load<f32>(lower);
      const imaginary = load<f32>(lower + plane);
      store<f32>(lower, load<f32>(upper) - real);
      store<f32>(lower + plane, load<f32>(upper + plane) - imaginary);
      store<f32>(upper, load<f32>(upper) + real);
      store<f32>(upper + plane, load<f32>(upper + plane) + imaginary);
    }
    const centre = correlations.real + row * correlations.pitchBytes + halfBytes;
    for (let column: usize = 0; column < halfBytes; column += VECTOR_BYTES) {
      let evenReal = f32x4.splat(0);
      let evenImaginary = evenReal;
      let oddReal = evenReal;
      let oddImaginary = evenReal;
      let angle = angles.real + column;
      let lower = start + end - 4 - middle;
      for (let upper = middle; upper < end; upper += 4, lower -= 4, angle += halfBytes) {
        const cosine = v128.load(angle);
        const sine = v128.load(angle + anglePlane);
        evenReal = multiplyAdd(v128.load32_splat(upper), cosine, evenReal);
        evenImaginary = multiplyAdd(v128.load32_splat(upper + plane), cosine, evenImaginary);
        oddReal = multiplyAdd(v128.load32_splat(lower), sine, oddReal);
        oddImaginary = multiplyAdd(v128.load32_splat(lower + plane), sine, oddImaginary);
      }
      const earlier = centre - column - VECTOR_BYTES;
      v128.store(centre + column, f32x4.sub(evenReal, oddImaginary));
      v128.store(centre + column + outputPlane, f32x4.add(evenImaginary, oddReal));
      v128.store(earlier, reversed(f32x4.add(evenReal, oddImaginary)));
      v128.store(earlier + outputPlane, reversed(f32x4.sub(evenImaginary, oddReal)));
    }
  }
}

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
