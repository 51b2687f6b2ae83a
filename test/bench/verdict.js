/** A missed target also fails the benchmark. */
export function verdict(isMet) {
  if (!isMet) process.exitCode = 1;
  return isMet ? "met" : "MISSED";
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
