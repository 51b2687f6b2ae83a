// Spatial whitening, with an antenna × antenna matrix in each column: entry (i, j) is in row i · antennas + j.
import { imaginaryOfProduct, Matrix, realOfProduct, VECTOR_BYTES } from "./matrix";

/** In float32, a pivot below this share of its diagonal entry is rounding. */
const LEAST_PIVOT: f32 = 1e-6;

/** Replaces the lower triangle of each covariance by its Cholesky factor L, with 1 / L on the diagonal. */
export function factoriseCovariances(covariances: Matrix, antennas: usize): void {
  const pitch = covariances.pitchBytes;
  const plane = covariances.imaginary - covariances.real;
  for (let column: usize = 0; column < pitch; column += VECTOR_BYTES) {
    for (let i: usize = 0; i < antennas; i++) {
      const rowI = covariances.real + column + i * antennas * pitch;
      for (let j: usize = 0; j <= i; j++) {
        const rowJ = covariances.real + column + j * antennas * pitch;
        const entry = rowI + j * pitch;
        let real = v128.load(entry);
        let imaginary = v128.load(entry + plane);
        for (let at: usize = 0; at < j * pitch; at += pitch) {
          const a = v128.load(rowI + at);
          const b = v128.load(rowI + at + plane);
          const c = v128.load(rowJ + at);
          const d = f32x4.neg(v128.load(rowJ + at + plane));
          real = f32x4.sub(real, realOfProduct(a, b, c, d));
          imaginary = f32x4.sub(imaginary, imaginaryOfProduct(a, b, c, d));
        }
        if (j < i) {
          const reciprocal = v128.load(rowJ + j * pitch);
          v128.store(entry, f32x4.mul(real, reciprocal));
          v128.store(entry + plane, f32x4.mul(imaginary, reciprocal));
        } else {
          // The last term keeps a row's padding finite.
          const least = f32x4.add(
            f32x4.mul(v128.load(entry), f32x4.splat(LEAST_PIVOT)),
            f32x4.splat(1e-30),
          );
          v128.store(entry, f32x4.div(f32x4.splat(1), f32x4.sqrt(f32x4.pmax(real, least))));
        }
      }
    }
  }
}

/** whitened = L⁻¹ · values, for each column and each run of `antennas` rows. All three have one pitch. */
export function whiten(whitened: Matrix, values: Matrix, factors: Matrix, antennas: usize): void {
  const pitch = values.pitchBytes;
  const plane = whitened.imaginary - whitened.real;
  const factorPlane = factors.imaginary - factors.real;
  for (let first: usize = 0; first < values.rows; first += antennas) {
    for (let column: usize = 0; column < pitch; column += VECTOR_BYTES) {
      const start = first * pitch + column;
      const target = whitened.real + start;
      for (let i: usize = 0; i < antennas; i++) {
        const row = factors.real + column + i * antennas * pitch;
        let real = v128.load(values.real + start + i * pitch);
        let imaginary = v128.load(values.imaginary + start + i * pitch);
        for (let at: usize = 0; at < i * pitch; at += pitch) {
          const a = v128.load(row + at);
          const b = v128.load(row + at + factorPlane);
          const c = v128.load(target + at);
          const d = v128.load(target + at + plane);
          real = f32x4.sub(real, realOfProduct(a, b, c, d));
          imaginary = f32x4.sub(imaginary, imaginaryOfProduct(a, b, c, d));
        }
        const reciprocal = v128.load(row + i * pitch);
        v128.store(target + i * pitch, f32x4.mul(real, reciprocal));
        v128.store(target + i * pitch + plane, f32x4.mul(imaginary, reciprocal));
      }
    }
  }
}

/** covariances += power · g gᴴ in the lower triangle, for each run g of `antennas` rows of `gains`. */
export function addCovariances(
  covariances: Matrix,
  gains: Matrix,
  powers: usize,
  antennas: usize,
): void {
  const pitch = gains.pitchBytes;
  const plane = covariances.imaginary - covariances.real;
  for (let row: usize = 0; row < gains.rows; row++) {
    const i = row % antennas;
    for (let j: usize = 0; j <= i; j++) {
      const entry = covariances.real + (i * antennas + j) * pitch;
      for (let column: usize = 0; column < pitch; column += VECTOR_BYTES) {
        const power = v128.load(powers + column);
        const first = row * pitch + column;
        const second = (row - i + j) * pitch + column;
        const a = f32x4.mul(v128.load(gains.real + first), power);
        const b = f32x4.mul(v128.load(gains.imaginary + first), power);
        const c = v128.load(gains.real + second);
        const d = f32x4.neg(v128.load(gains.imaginary + second));
        const at = entry + column;
        v128.store(at, f32x4.add(v128.load(at), realOfProduct(a, b, c, d)));
        v128.store(at + plane, f32x4.add(v128.load(at + plane), imaginaryOfProduct(a, b, c, d)));
      }
    }
  }
}
