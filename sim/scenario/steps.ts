// The values of a range. The rounding keeps 0.1 + 0.2 from becoming 0.30000000000000004.

export function stepCount(from: number, step: number, to: number): number {
  return Math.floor((to - from) / step + 1e-9) + 1;
}

export function stepsOf(from: number, step: number, to: number): number[] {
  const length = stepCount(from, step, to);
  return Array.from({ length }, (_, index) => Number((from + index * step).toFixed(9)) + 0);
}
