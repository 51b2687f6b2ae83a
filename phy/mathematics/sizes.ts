/** A block calls this when it is made, as its kernels would compute nonsense on a size that they cannot do. */
export function checkSize(holds: boolean, problem: string): void {
  if (!holds) throw new RangeError(problem);
}

const RADICES = [4, 2, 3, 5];

/** The radices of a mixed-radix transform, in order. Nothing if the size has another prime factor than 2, 3 and 5. */
export function radicesOf(size: number): number[] | undefined {
  if (size === 1) return [];
  const radix = size > 1 ? RADICES.find((candidate) => size % candidate === 0) : undefined;
  const rest = radix && radicesOf(size / radix);
  return rest ? [radix, ...rest] : undefined;
}

export function isTransformSize(size: number): boolean {
  return radicesOf(size) !== undefined;
}
