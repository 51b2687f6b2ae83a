const DISCARDED_BITS = 1600;

/** The pseudo-random sequence c(n) of TS 36.211 7.2, for a c_init of 31 bits. */
export function goldSequence(initialState: number, length: number): Uint8Array {
  const bits = new Uint8Array(length);
  let first = 1;
  let second = initialState;
  for (let index = -DISCARDED_BITS; index < length; index++) {
    if (index >= 0) bits[index] = (first ^ second) & 1;
    first = (first >>> 1) | (((first ^ (first >>> 3)) & 1) << 30);
    second =
      (second >>> 1) | (((second ^ (second >>> 1) ^ (second >>> 2) ^ (second >>> 3)) & 1) << 30);
  }
  return bits;
}

/** The sequence as numbers of eight bits, lowest first. Cyclic shifts hop by them (TS 36.211 5.4, 5.5.2.1.1). */
export function goldBytes(initialState: number, count: number): number[] {
  const bits = goldSequence(initialState, 8 * count);
  return Array.from({ length: count }, (_, index) =>
    bits.subarray(8 * index, 8 * index + 8).reduceRight((byte, bit) => 2 * byte + bit),
  );
}
