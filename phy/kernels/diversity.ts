// The space-frequency block code of TS 36.211 6.3.4.3. Neighbouring lanes form a pair.
import { imaginaryOfProduct, Matrix, multiplyAdd, realOfProduct, VECTOR_BYTES } from "./matrix";

function partner(values: v128): v128 {
  return v128.shuffle<f32>(values, values, 1, 0, 3, 2);
}

/** The factor of the second port on the two elements of each pair. */
function secondScale(): v128 {
  return f32x4(-Mathf.SQRT1_2, Mathf.SQRT1_2, -Mathf.SQRT1_2, Mathf.SQRT1_2);
}

/** From symbols (x₀, x₁): first = (x₀, x₁)/√2 and second = (−x₁*, x₀*)/√2. */
export function encodePairs(first: Matrix, second: Matrix, symbols: Matrix): void {
  const scale = f32x4.splat(Mathf.SQRT1_2);
  const signedScale = secondScale();
  for (let at: usize = 0; at < symbols.pitchBytes; at += VECTOR_BYTES) {
    const real = v128.load(symbols.real + at);
    const imaginary = v128.load(symbols.imaginary + at);
    v128.store(first.real + at, f32x4.mul(real, scale));
    v128.store(first.imaginary + at, f32x4.mul(imaginary, scale));
    v128.store(second.real + at, f32x4.mul(partner(real), signedScale));
    v128.store(second.imaginary + at, f32x4.mul(f32x4.neg(partner(imaginary)), signedScale));
  }
}

/**
 * As `combine`, for elements y = a·x + b·x̃*, where x̃ is the partner's symbol, and a and b follow
 * from the channels of the two ports. Matching gives m = g·x + c·x̃*. The crosstalk c is 0 if both
 * elements see one channel; what there is of it is taken out by the pair's MMSE filter.
 */
export function combinePairs(
  matched: Matrix,
  gains: usize,
  received: Matrix,
  first: Matrix,
  second: Matrix,
  weights: usize,
): void {
  const pitch = received.pitchBytes;
  const planeBytes = received.rows * pitch;
  const zero = f32x4.splat(0);
  const scale = f32x4.splat(Mathf.SQRT1_2);
  const signedScale = secondScale();
  for (let column: usize = 0; column < pitch; column += VECTOR_BYTES) {
    const weight = v128.load(weights + column);
    let real = zero;
    let imaginary = zero;
    let gain = zero;
    let crossReal = zero;
    let crossImaginary = zero;
    for (let at = column; at < planeBytes; at += pitch) {
      const aReal = f32x4.mul(v128.load(first.real + at), scale);
      const aConjugate = f32x4.neg(f32x4.mul(v128.load(first.imaginary + at), scale));
      const bReal = f32x4.mul(v128.load(second.real + at), signedScale);
      const bImaginary = f32x4.mul(v128.load(second.imaginary + at), signedScale);
      const yReal = v128.load(received.real + at);
      const yImaginary = v128.load(received.imaginary + at);
      const yConjugate = f32x4.neg(yImaginary);
      // a*·y of this element, and b·y* of its partner.
      const ownReal = realOfProduct(aReal, aConjugate, yReal, yImaginary);
      const otherReal = realOfProduct(bReal, bImaginary, yReal, yConjugate);
      real = f32x4.add(real, overPair(ownReal, otherReal, weight));
      const ownImaginary = imaginaryOfProduct(aReal, aConjugate, yReal, yImaginary);
      const otherImaginary = imaginaryOfProduct(bReal, bImaginary, yReal, yConjugate);
      imaginary = f32x4.add(imaginary, overPair(ownImaginary, otherImaginary, weight));
      gain = f32x4.add(gain, overPair(power(aReal, aConjugate), power(bReal, bImaginary), weight));
      const productReal = realOfProduct(aReal, aConjugate, bReal, bImaginary);
      crossReal = f32x4.add(crossReal, overPair(productReal, productReal, weight));
      const productImaginary = imaginaryOfProduct(aReal, aConjugate, bReal, bImaginary);
      crossImaginary = f32x4.add(
        crossImaginary,
        overPair(productImaginary, productImaginary, weight),
      );
    }
    const partnerLevel = f32x4.add(partner(gain), f32x4.splat(1));
    const shareReal = f32x4.div(crossReal, partnerLevel);
    const shareImaginary = f32x4.div(crossImaginary, partnerLevel);
    const partnerReal = partner(real);
    const partnerConjugate = f32x4.neg(partner(imaginary));
    const leakReal = realOfProduct(shareReal, shareImaginary, partnerReal, partnerConjugate);
    const leakImaginary = imaginaryOfProduct(
      shareReal,
      shareImaginary,
      partnerReal,
      partnerConjugate,
    );
    const lost = multiplyAdd(shareReal, crossReal, f32x4.mul(shareImaginary, crossImaginary));
    v128.store(matched.real + column, f32x4.sub(real, leakReal));
    v128.store(matched.imaginary + column, f32x4.sub(imaginary, leakImaginary));
    v128.store(gains + column, f32x4.pmax(f32x4.sub(gain, lost), zero));
  }
}

/** Each lane's own term and its partner's other term, under their elements' weights. */
function overPair(own: v128, other: v128, weight: v128): v128 {
  return multiplyAdd(own, weight, partner(f32x4.mul(other, weight)));
}

function power(real: v128, imaginary: v128): v128 {
  return multiplyAdd(real, real, f32x4.mul(imaginary, imaginary));
}
