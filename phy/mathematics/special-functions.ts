import { tabulate } from "./lists.js";

/** sin(πx) / (πx) */
export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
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
