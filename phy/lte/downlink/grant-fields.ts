// What a grant's bits say: the fields of DCI formats 0 and 1A that a loop needs (TS 36.212 5.3.3.1).
import type { Allocation } from "../frame/carrier.js";

/** For a block size that both ends know without the grant. */
export const AGREED_FORMAT = 31;

export interface GrantFields extends Allocation {
  /** 1 for a downlink assignment, and 0 for an uplink grant. */
  readonly downlink: number;
  readonly mcs: number;
  readonly version: number;
}

export function allocationBits(resourceBlocks: number): number {
  return Math.ceil(Math.log2((resourceBlocks * (resourceBlocks + 1)) / 2));
}

/** The resource indication value of TS 36.213 7.1.6.3. */
export function resourceIndication({ start, count }: Allocation, blocks: number): number {
  return count - 1 <= Math.floor(blocks / 2)
    ? blocks * (count - 1) + start
    : blocks * (blocks - count + 1) + blocks - 1 - start;
}

/** Each value has its highest bit first. Zeros fill up to `bits`. */
export function bitsOfFields(
  values: readonly number[],
  widths: readonly number[],
  bits: number,
): number[] {
  const text = values.map((value, field) => value.toString(2).padStart(widths[field], "0"));
  return Array.from(text.join("").padEnd(bits, "0"), Number);
}

/** Direction, allocation, MCS and redundancy version. */
function fieldWidths(resourceBlocks: number): number[] {
  return [1, allocationBits(resourceBlocks), 5, 2];
}

export function grantBitsNeeded(resourceBlocks: number): number {
  return fieldWidths(resourceBlocks).reduce((total, width) => total + width);
}

export function packGrant(fields: GrantFields, blocks: number, bits: number): number[] {
  const { downlink, mcs, version } = fields;
  const values = [downlink, resourceIndication(fields, blocks), mcs, version];
  return bitsOfFields(values, fieldWidths(blocks), bits);
}

export function unpackGrant(bits: ArrayLike<number>, blocks: number): GrantFields {
  let next = 0;
  const [downlink, indication, mcs, version] = fieldWidths(blocks).map((width) => {
    let value = 0;
    for (const end = next + width; next < end; next++) value = 2 * value + bits[next];
    return value;
  });
  const [quotient, remainder] = [Math.floor(indication / blocks), indication % blocks];
  return quotient + remainder < blocks
    ? { downlink, start: remainder, count: quotient + 1, mcs, version }
    : { downlink, start: blocks - 1 - remainder, count: blocks + 1 - quotient, mcs, version };
}
