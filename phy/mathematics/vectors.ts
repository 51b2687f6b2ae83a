// Complex vectors in double precision, for set-up work that is too large for `Complex` objects.
import { type Complex, complex, scaled } from "./complex.js";

export interface Vector {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

export function zeroVector(length: number): Vector {
  return { real: new Float64Array(length), imaginary: new Float64Array(length) };
}

export function vectorOf(length: number, valueAt: (index: number) => Complex): Vector {
  const vector = zeroVector(length);
  for (let index = 0; index < length; index++) setEntry(vector, index, valueAt(index));
  return vector;
}

export function entryOf({ real, imaginary }: Vector, index: number): Complex {
  return complex(real[index], imaginary[index]);
}

export function setEntry(vector: Vector, index: number, value: Complex): void {
  vector.real[index] = value.real;
  vector.imaginary[index] = value.imaginary;
}

/** Σ left[k] · right[k]*, for k from `start` up to `end`. */
export function innerProduct(
  left: Vector,
  right: Vector,
  start = 0,
  end = left.real.length,
): Complex {
  const { real: a, imaginary: b } = left;
  const { real: c, imaginary: d } = right;
  let real = 0;
  let imaginary = 0;
  for (let k = start; k < end; k++) {
    real += a[k] * c[k] + b[k] * d[k];
    imaginary += b[k] * c[k] - a[k] * d[k];
  }
  return complex(real, imaginary);
}

/** target += factor · source */
export function addMultiple(target: Vector, factor: Complex, source: Vector): void {
  const { real, imaginary } = target;
  const { real: a, imaginary: b } = source;
  const { real: c, imaginary: d } = factor;
  for (let k = 0; k < a.length; k++) {
    real[k] += a[k] * c - b[k] * d;
    imaginary[k] += b[k] * c + a[k] * d;
  }
}

/**
 * Orthonormal axes for the span of some vectors, by Gram–Schmidt. A vector adds none if the part
 * of it that is new has less energy than `tolerance`.
 */
export function orthonormalAxes(vectors: readonly Vector[], tolerance: number): Vector[] {
  const axes: Vector[] = [];
  for (const { real, imaginary } of vectors) {
    if (axes.length === real.length) break;
    const rest = { real: real.slice(), imaginary: imaginary.slice() };
    // A second pass takes out what rounding left of the first.
    for (const axis of [...axes, ...axes])
      addMultiple(rest, scaled(innerProduct(rest, axis), -1), axis);
    const energy = innerProduct(rest, rest).real;
    if (energy < tolerance) continue;
    axes.push(
      vectorOf(real.length, (index) => scaled(entryOf(rest, index), 1 / Math.sqrt(energy))),
    );
  }
  return axes;
}
