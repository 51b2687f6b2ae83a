// Hard bits, one a byte.
import { VECTOR_BYTES } from "./matrix";

/** Eight bits as a byte, first bit highest: one multiplication moves each to its place. */
export function packByte(bits: usize): u32 {
  return <u32>((load<u64>(bits) * (((<u64>0x80402010) << 32) | 0x08040201)) >> 56);
}

/** The CRC register, left-aligned in 32 bits. `table` has its step for each of 256 bytes. */
export function crcRemainder(bits: usize, count: usize, table: usize): u32 {
  let register: u32 = 0;
  let at: usize = 0;
  for (; at + 8 <= count; at += 8) {
    const packed = packByte(bits + at);
    register = (register << 8) ^ load<u32>(table + ((register >> 24) ^ packed) * 4);
  }
  for (; at < count; at++) {
    register = (register << 1) ^ load<u32>(table + ((register >> 31) ^ load<u8>(bits + at)) * 4);
  }
  return register;
}

/**
 * One constituent encoder of the turbo code (TS 36.212 5.1.3.2.1), for a multiple of 8 bits. `tail` gets the three
 * systematic and parity pairs that end its trellis (5.1.3.2.2).
 */
export function encodeConstituent(parity: usize, tail: usize, bits: usize, count: usize): void {
  // Eight steps at a time, one a byte. The feedback is the input convolved with the impulse response
  // of 1 / (1 + D² + D³), and multiplying two such words convolves them.
  const response: u64 = ((<u64>0x01000001) << 32) | 0x01010001;
  const ones: u64 = ((<u64>0x01010101) << 32) | 0x01010101;
  let earlier: u64 = 0;
  for (let at: usize = 0; at < count; at += 8) {
    const feedback = ((load<u64>(bits + at) ^ (earlier >> 48) ^ (earlier >> 40)) * response) & ones;
    const delayed = (feedback << 8) ^ (earlier >> 56) ^ (feedback << 24) ^ (earlier >> 40);
    store<u64>(parity + at, feedback ^ delayed);
    earlier = feedback;
  }
  let first = <u32>(earlier >> 56);
  let second = (<u32>(earlier >> 48)) & 1;
  let third = (<u32>(earlier >> 40)) & 1;
  for (let at: usize = 0; at < 6; at += 2) {
    store<u8>(tail + at, second ^ third);
    store<u8>(tail + at, first ^ third, 1);
    third = second;
    second = first;
    first = 0;
  }
}

/** target[i] = source[indices[i]]. */
export function gatherBits(target: usize, source: usize, indices: usize, count: usize): void {
  const end = target + count;
  for (; target + 4 <= end; target += 4, indices += 16) {
    store<u8>(target, load<u8>(source + load<u32>(indices)));
    store<u8>(target + 1, load<u8>(source + load<u32>(indices + 4)));
    store<u8>(target + 2, load<u8>(source + load<u32>(indices + 8)));
    store<u8>(target + 3, load<u8>(source + load<u32>(indices + 12)));
  }
  for (; target < end; target++, indices += 4)
    store<u8>(target, load<u8>(source + load<u32>(indices)));
}

/** Writes up to 15 bytes of padding. */
export function xorBits(target: usize, left: usize, right: usize, count: usize): void {
  for (let at: usize = 0; at < count; at += VECTOR_BYTES) {
    v128.store(target + at, v128.xor(v128.load(left + at), v128.load(right + at)));
  }
}

export function countBitErrors(left: usize, right: usize, count: usize): u32 {
  let errors: u32 = 0;
  let at: usize = 0;
  for (; at + 8 <= count; at += 8)
    errors += <u32>popcnt(load<u64>(left + at) ^ load<u64>(right + at));
  for (; at < count; at++) errors += load<u8>(left + at) ^ load<u8>(right + at);
  return errors;
}
