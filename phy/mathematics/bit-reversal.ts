/** Pruned bit-reversal order of 0 … length−1: neighbours end up as far apart as they can. */
export function prunedBitReversal(length: number): number[] {
  let order = [0];
  while (order.length < length) {
    order = [...order.map((value) => 2 * value), ...order.map((value) => 2 * value + 1)];
  }
  return order.filter((value) => value < length);
}
