import { imaginaryOfProduct, Matrix, realOfProduct, VECTOR_BYTES } from "./matrix";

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
  const widthBytes = left.columns * 4;
  const rightPitch = right.rows == 1 ? <usize>0 : right.pitchBytes;
  for (let row: usize = 0; row < left.rows; row++) {
    const leftReal = left.real + row * left.pitchBytes;
    const leftImaginary = left.imaginary + row * left.pitchBytes;
    const rightReal = right.real + row * rightPitch;
    const rightImaginary = right.imaginary + row * rightPitch;
    const productReal = product.real + row * product.pitchBytes;
    const productImaginary = product.imaginary + row * product.pitchBytes;
    for (let at: usize = 0; at < widthBytes; at += VECTOR_BYTES) {
      const a = v128.load(leftReal + at);
      const b = v128.load(leftImaginary + at);
      const c = v128.load(rightReal + at);
      const d = v128.load(rightImaginary + at);
      v128.store(productReal + at, realOfProduct(a, b, c, d));
      v128.store(productImaginary + at, imaginaryOfProduct(a, b, c, d));
    }
  }
}

/** sum += left ⊙ right, for matrices of one shape and pitch. */
export function addProducts(sum: Matrix, left: Matrix, right: Matrix): void {
  const planeBytes = sum.rows * sum.pitchBytes;
  const sumReal = sum.real;
  const sumImaginary = sum.imaginary;
  const leftReal = left.real;
  const leftImaginary = left.imaginary;
  const rightReal = right.real;
  const rightImaginary = right.imaginary;
  for (let at: usize = 0; at < planeBytes; at += VECTOR_BYTES) {
    const a = v128.load(leftReal + at);
    const b = v128.load(leftImaginary + at);
    const c = v128.load(rightReal + at);
    const d = v128.load(rightImaginary + at);
    const imaginary = imaginaryOfProduct(a, b, c, d);
    v128.store(sumReal + at, f32x4.add(v128.load(sumReal + at), realOfProduct(a, b, c, d)));
    v128.store(sumImaginary + at, f32x4.add(v128.load(sumImaginary + at), imaginary));
  }
}
