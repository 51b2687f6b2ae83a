/**
 * base to the power of exponent, for a base that is not negative. The last bits of `**` differ
 * between Node versions, and those of `Math.exp` and `Math.log` do not.
 */
export function raised(base: number, exponent: number): number {
  if (!Number.isInteger(exponent)) return Math.exp(exponent * Math.log(base));
  let product = 1;
  for (
    let left = Math.abs(exponent), factor = base;
    left > 0;
    left = Math.floor(left / 2), factor *= factor
  )
    if (left % 2 === 1) product *= factor;
  return exponent < 0 ? 1 / product : product;
}
