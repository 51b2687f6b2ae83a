import type { Bits, Floats } from "../memory/workspace.js";
import type { CrcPolynomial } from "./crc.js";

/** Encoder and decoder of a channel code with its CRC and rate matching, for one block at a time. */
export interface Codec {
  readonly payloadBits: number;
  /** What `encode` takes: the payload, and after it any random bits that only fill the last symbol. */
  readonly inputBits: number;
  /** The bits of one transmission. */
  readonly codedBits: number;
  /** The latest decoded bits, payload first, whether or not the CRC passed. */
  readonly decisions: Bits;
  /** Encodes a new block, and keeps its codeword for all transmissions. */
  encode(input: Bits): void;
  /** Writes one transmission. A code without redundancy versions sends the same bits in each. */
  rateMatch(version: number, coded: Bits): void;
  /** Empties the soft buffer, for a new block. */
  reset(): void;
  /**
   * Descrambles a transmission's soft bits, which are ln P(0)/P(1), adds them to those since `reset`,
   * and decodes. Returns false if a CRC fails.
   */
  decode(version: number, softBits: Floats, scrambling: Bits): boolean;
}

/** For a code whose block is its payload and one CRC. */
export interface ShortBlockConfig {
  readonly payloadBits: number;
  readonly crc: CrcPolynomial | undefined;
  readonly codedBits: number;
}
