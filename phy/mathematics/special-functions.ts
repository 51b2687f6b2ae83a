import { tabulate } from "./lists.js";

/** sin(πx) / (πx) */
export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

export function gaussianDensity(x: number): number {
  return Math.exp(-(x ** 2) / 2) / Math.sqrt(2 * Math.PI);
}

/** Up to here the Gaussian tail's power series keeps 13 digits. */
const SERIES_REACH = 3;

/** Q(x), with all its digits far into the tail. jStat's erfc is 1 − erf, which has none there. */
export function gaussianTail(x: number): number {
  if (x < 0) return 1 - gaussianTail(-x);
  if (x < SERIES_REACH) {
    let series = 0;
    for (let term = x, odd = 3; term > 1e-17 * series; term *= x ** 2 / odd, odd += 2)
      series += term;
    return 0.5 - gaussianDensity(x) * series;
  }
  // Laplace's continued fraction, x + 1/(x + 2/(x + …)), from its far end.
  let fraction = x;
  for (let depth = Math.ceil(10 + 400 / x ** 2); depth > 0; depth--)
    fraction = x + depth / fraction;
  return gaussianDensity(x) / fraction;
}

/** An order from which J_order(x) is negligible: below 1e-12. */
function negligibleBesselOrder(x: number): number {
  return Math.ceil(Math.abs(x) + 10 * Math.cbrt(Math.abs(x)) + 12);
}

/** Bessel functions J_0(x) … J_(count−1)(x), by Miller's downward recurrence. */
export function besselSeries(x: number, count: number): Float64Array {
  const values = new Float64Array(count);
  if (Math.abs(x) < 1e-9) return values.fill(1, 0, 1);
  let above = 0;
  let current = 1e-280;
  let norm = 0;
  for (let order = negligibleBesselOrder(x) + 4; order >= 0; order--) {
    if (order < count) values[order] = current;
    // J_0 + 2 J_2 + 2 J_4 + … = 1
    if (order % 2 === 0) norm += order === 0 ? current : 2 * current;
    [above, current] = [current, ((2 * order) / x) * current - above];
  }
  return values.map((value) => value / norm);
}

export function besselJ0(x: number): number {
  return besselSeries(x, 1)[0];
}

/** The fewest terms for which J_0² + 2 J_1² + 2 J_2² + …, which is 1, lacks at most `tolerance`. */
export function besselTermsNeeded(x: number, tolerance: number): number {
  const values = besselSeries(x, negligibleBesselOrder(x));
  let count = values.length;
  for (let lacking = 0; count > 1; count--) {
    lacking += 2 * values[count - 1] ** 2;
    if (lacking > tolerance) break;
  }
  return count;
}

/** Legendre polynomials P_0(x) … P_(count−1)(x). */
export function legendreSeries(x: number, count: number): number[] {
  const values = [1, x];
  for (let order = 2; order < count; order++) {
    values.push(
      ((2 * order - 1) * x * values[order - 1] - (order - 1) * values[order - 2]) / order,
    );
  }
  return values.slice(0, count);
}

/** Gauss–Legendre nodes on −1 … 1, with weights that sum to 1: a rule for a function's mean. */
export function gaussNodes(count: number): { position: number; weight: number }[] {
  return tabulate(count, (node) => {
    let position = Math.cos((Math.PI * (node + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      const series = legendreSeries(position, count + 1);
      slope = (count * (position * series[count] - series[count - 1])) / (position ** 2 - 1);
      position -= series[count] / slope;
    }
    return { position, weight: 1 / ((1 - position ** 2) * slope ** 2) };
  });
}
