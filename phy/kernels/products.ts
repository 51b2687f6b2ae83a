import { imaginaryOfProduct, Matrix, realOfProduct, selectedAt, VECTOR_BYTES } from "./matrix";

/** product = left × right. */
export function multiplyMatrices(product: Matrix, left: Matrix, right: Matrix): void {
  const widthBytes = right.columns * 4;
  const rightPitch = right.pitchBytes;
  const rightPlane = right.imaginary - right.real;
  const leftPlane = left.imaginary - left.real;
  const productPlane = product.imaginary - product.real;
  for (let row: usize = 0; row < left.rows; row++) {
    const leftStart = left.real + row * left.pitchBytes;
    const leftEnd = leftStart + left.columns * 4;
    const target = product.real + row * product.pitchBytes;
    // Two vectors at a time share the left factor's loads and hide the additions' latency.
    for (let column: usize = 0; column < widthBytes; column += 2 * VECTOR_BYTES) {
      let firstReal = f32x4.splat(0);
      let firstImaginary = firstReal;
      let secondReal = firstReal;
      let secondImaginary = firstReal;
      let source = right.real + column;
      for (let factor = leftStart; factor < leftEnd; factor += 4) {
        const a = v128.load32_splat(factor);
        const b = v128.load32_splat(factor + leftPlane);
        let c = v128.load(source);
        let d = v128.load(source + rightPlane);
        firstReal = f32x4.add(firstReal, realOfProduct(a, b, c, d));
        firstImaginary = f32x4.add(firstImaginary, imaginaryOfProduct(a, b, c, d));
        c = v128.load(source, 16);
        d = v128.load(source + rightPlane, 16);
        secondReal = f32x4.add(secondReal, realOfProduct(a, b, c, d));
        secondImaginary = f32x4.add(secondImaginary, imaginaryOfProduct(a, b, c, d));
        source += rightPitch;
      }
      v128.store(target + column, firstReal);
      v128.store(target + column + productPlane, firstImaginary);
      if (column + VECTOR_BYTES < widthBytes) {
        v128.store(target + column, secondReal, 16);
        v128.store(target + column + productPlane, secondImaginary, 16);
      }
    }
  }
}

/** product = left ⊙ right. A `right` of one row applies to every row of `left`. */
export function multiplyElements(product: Matrix, left: Matrix, right: Matrix): void {
  const rightPitch = right.rows == 1 ? <usize>0 : right.pitchBytes;
  const leftPlane = left.imaginary - left.real;
  const rightPlane = right.imaginary - right.real;
  const productPlane = product.imaginary - product.real;
  for (let row: usize = 0; row < left.rows; row++) {
    // V8 works out a row's start again in every pass, unless the pointer itself moves on.
    let first = left.real + row * left.pitchBytes;
    let second = right.real + row * rightPitch;
    let target = product.real + row * product.pitchBytes;
    for (const end = first + left.columns * 4; first < end; first += VECTOR_BYTES) {
      const a = v128.load(first);
      const b = v128.load(first + leftPlane);
      const c = v128.load(second);
      const d = v128.load(second + rightPlane);
      v128.store(target, realOfProduct(a, b, c, d));
      v128.store(target + productPlane, imaginaryOfProduct(a, b, c, d));
      second += VECTOR_BYTES;
      target += VECTOR_BYTES;
    }
  }
}

/**
 * sum += (left × right) ⊙ sent, at the selected vectors, with the rows of `left` from `firstRow` on.
 * The other three have one pitch.
 */
export function addFaded(
  sum: Matrix,
  left: Matrix,
  firstRow: usize,
  right: Matrix,
  sent: Matrix,
  vectors: usize,
  count: usize,
): void {
  const pitch = sum.pitchBytes;
  const rightPlane = right.imaginary - right.real;
  const leftPlane = left.imaginary - left.real;
  const leftBytes = left.columns * 4;
  let leftRow = left.real + firstRow * left.pitchBytes;
  let rowStart: usize = 0;
  for (let index: usize = 0; index < count; index++) {
    const at = selectedAt(vectors, index);
    for (; at >= rowStart + pitch; rowStart += pitch) leftRow += left.pitchBytes;
    let next = index + 1 < count ? selectedAt(vectors, index + 1) : at;
    if (next >= rowStart + pitch) next = at;
    let firstReal = f32x4.splat(0);
    let firstImaginary = firstReal;
    let secondReal = firstReal;
    let secondImaginary = firstReal;
    let source = right.real + at - rowStart;
    for (let factor = leftRow; factor < leftRow + leftBytes; factor += 4, source += pitch) {
      const a = v128.load32_splat(factor);
      const b = v128.load32_splat(factor + leftPlane);
      let c = v128.load(source);
      let d = v128.load(source + rightPlane);
      firstReal = f32x4.add(firstReal, realOfProduct(a, b, c, d));
      firstImaginary = f32x4.add(firstImaginary, imaginaryOfProduct(a, b, c, d));
      c = v128.load(source + (next - at));
      d = v128.load(source + (next - at) + rightPlane);
      secondReal = f32x4.add(secondReal, realOfProduct(a, b, c, d));
      secondImaginary = f32x4.add(secondImaginary, imaginaryOfProduct(a, b, c, d));
    }
    inline.always(addProduct(sum, sent, at, firstReal, firstImaginary));
    if (next == at) continue;
    inline.always(addProduct(sum, sent, next, secondReal, secondImaginary));
    index++;
  }
}

function addProduct(sum: Matrix, sent: Matrix, at: usize, real: v128, imaginary: v128): void {
  const c = v128.load(sent.real + at);
  const d = v128.load(sent.imaginary + at);
  const sumReal = sum.real + at;
  const sumImaginary = sum.imaginary + at;
  v128.store(sumReal, f32x4.add(v128.load(sumReal), realOfProduct(real, imaginary, c, d)));
  v128.store(
    sumImaginary,
    f32x4.add(v128.load(sumImaginary), imaginaryOfProduct(real, imaginary, c, d)),
  );
}

/**
 * product = left × right, with only the first `count` columns of `left`, and the rows of `right` that
 * `chosen` lists for them. It fills the first `rows` rows.
 */
export function multiplyChosen(
  product: Matrix,
  rows: usize,
  left: Matrix,
  count: usize,
  right: Matrix,
  chosen: usize,
): void {
  const rightPitch = right.pitchBytes;
  const rightPlane = right.imaginary - right.real;
  const leftPlane = left.imaginary - left.real;
  const productPlane = product.imaginary - product.real;
  for (let row: usize = 0; row < rows; row++) {
    const factors = left.real + row * left.pitchBytes;
    const target = product.real + row * product.pitchBytes;
    for (let column: usize = 0; column < rightPitch; column += VECTOR_BYTES) {
      let real = f32x4.splat(0);
      let imaginary = real;
      for (let term: usize = 0; term < 4 * count; term += 4) {
        const a = v128.load32_splat(factors + term);
        const b = v128.load32_splat(factors + term + leftPlane);
        const source = right.real + <usize>load<u32>(chosen + term) * rightPitch + column;
        const c = v128.load(source);
        const d = v128.load(source + rightPlane);
        real = f32x4.add(real, realOfProduct(a, b, c, d));
        imaginary = f32x4.add(imaginary, imaginaryOfProduct(a, b, c, d));
      }
      v128.store(target + column, real);
      v128.store(target + column + productPlane, imaginary);
    }
  }
}
