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
 * One constituent encoder of the turbo code (TS 36.212 5.1.3.2.1). `tail` gets the three
 * systematic and parity pairs that end its trellis (5.1.3.2.2).
 */
export function encodeConstituent(parity: usize, tail: usize, bits: usize, count: usize): void {
  let first: u32 = 0;
  let second: u32 = 0;
  let third: u32 = 0;
  for (let at: usize = 0; at < count; at++) {
    const feedback = load<u8>(bits + at) ^ third ^ second;
    store<u8>(parity + at, feedback ^ first ^ third);
    third = second;
    second = first;
    first = feedback;
  }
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
  for (let at: usize = 0; at < count; at++) {
    store<u8>(target + at, load<u8>(source + load<u32>(indices + at * 4)));
  }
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
