import type { Bits, Floats, Integers, Shorts, Workspace } from "../memory/workspace.js";
import type { CrcPolynomial } from "./crc.js";
import { codewordBits, qppInterleaver, TAIL_BITS } from "./turbo-code.js";
import {
  LANES,
  type RowInterleaver,
  rowInterleaver,
  storedPlaces,
  storedSyndromeTerms,
  windowedIndex,
} from "./turbo-windows.js";

// Fixed-point ranges. Path costs span three steps of input and parity, and two such spans and
// one more parity must fit 16 bits: 6 · (2 · 1023 + 1535) + 1023 < 32768.
const SOFT_BIT_LIMIT = 1023;
/** Before it is scaled by three quarters, to 1535. */
const EXTRINSIC_LIMIT = 2047;
/**
 * The level of the K-th strongest soft bit. K bits take K good ones to decode, so the outcome
 * depends on those near that rank: the weakest ones at a high code rate, strong ones at a low rate.
 */
const DECISIVE_SOFT_BIT = 64;
const STORED_STATES = 7;

export interface TurboDecoderConfig {
  /** Code block size K, 40 to 6144 (TS 36.212 5.1.3.2). */
  readonly blockBits: number;
  /** The CRC that ends the block. With one, decoding stops as soon as it passes. */
  readonly crc: CrcPolynomial | undefined;
}

export interface DecodingEffort {
  readonly maximumIterations: number;
  /** The highest rate the block is sent at. */
  readonly codeRate: number;
}

interface Constituent {
  readonly parity: Shorts;
  readonly tail: Shorts;
  readonly memo: Shorts;
  readonly places: Integers;
  readonly syndromeTerms: readonly Shorts[];
}

/**
 * The fewer parity bits are sent, the longer the trellis takes to forget an unknown start. Short
 * blocks are nearly all window edges, and need more too.
 */
function warmUpSteps(blockBits: number, codeRate: number): number {
  const forRate = Math.min(12 / Math.max(1 - codeRate, 0), 256);
  return Math.round(Math.max(forRate, blockBits < 256 ? 32 : 16));
}

/** The length of the soft buffer that `TurboDecoder.decode` takes. */
export function softBufferLength(blockBits: number): number {
  return Math.ceil(codewordBits(blockBits) / 16) * 16;
}

/** Iterative max-log-MAP decoding with extrinsic scaling, in 16-bit fixed point. */
export class TurboDecoder {
  private readonly rows: number;
  private readonly quantised: Shorts;
  private readonly input: Shorts;
  private readonly extrinsic: Shorts;
  private readonly history: Shorts;
  private readonly decisions: Bits;
  private readonly interleaver: RowInterleaver;
  private readonly constituents: readonly Constituent[];

  constructor(
    private readonly workspace: Workspace,
    private readonly config: TurboDecoderConfig,
  ) {
    const { blockBits, crc } = config;
    const interleaved = qppInterleaver(blockBits);
    const natural = interleaved.map((_, bit) => bit);
    this.rows = blockBits / LANES;
    this.quantised = workspace.shorts(softBufferLength(blockBits));
    this.input = workspace.shorts(blockBits);
    this.extrinsic = workspace.shorts(blockBits);
    this.history = workspace.shorts(STORED_STATES * blockBits);
    this.decisions = workspace.bits(blockBits);
    this.interleaver = rowInterleaver(workspace, interleaved);
    this.constituents = [natural, interleaved].map((order, index) => {
      const places = storedPlaces(workspace, order);
      return {
        parity: this.quantised.subarray((index + 1) * blockBits),
        tail: this.quantised.subarray(3 * blockBits + (index * TAIL_BITS) / 2),
        memo: workspace.shorts(3 * STORED_STATES * LANES),
        places,
        syndromeTerms: crc ? storedSyndromeTerms(workspace, places, crc) : [],
      };
    });
  }

  /**
   * Decodes soft bits laid out by `softBufferIndex` into a block that starts with `fillerBits`
   * zeros. Returns whether its CRC passed: false if it has none.
   */
  decode(softBuffer: Floats, fillerBits: number, block: Bits, effort: DecodingEffort): boolean {
    const { kernels } = this.workspace;
    const { rows } = this;
    const input = this.input.byteOffset;
    const extrinsic = this.extrinsic.byteOffset;
    const warmUp = warmUpSteps(this.config.blockBits, effort.codeRate);
    this.start(softBuffer, fillerBits);
    for (let half = 0; ; half++) {
      const constituent = this.constituents[half % 2];
      const parity = constituent.parity.byteOffset;
      const memo = constituent.memo.byteOffset;
      const history = this.history.byteOffset;
      // The first input is the systematic soft bits alone.
      const source = half === 0 ? this.quantised.byteOffset : input;
      kernels.decodeConstituent(extrinsic, source, parity, memo, history, rows, warmUp);
      const passed = this.crcPasses(constituent, source);
      if (passed || half + 1 >= 2 * effort.maximumIterations) {
        const decisions = this.decisions.byteOffset;
        kernels.hardDecisions(decisions, source, extrinsic, rows);
        kernels.gatherBits(
          block.byteOffset,
          decisions,
          constituent.places.byteOffset,
          block.length,
        );
        return passed;
      }
      this.exchange(half % 2 === 0);
    }
  }

  private start(softBuffer: Floats, fillerBits: number): void {
    const { kernels } = this.workspace;
    const { quantised } = this;
    const { blockBits } = this.config;
    kernels.quantise(
      quantised.byteOffset,
      softBuffer.byteOffset,
      quantised.length,
      blockBits,
      DECISIVE_SOFT_BIT,
      SOFT_BIT_LIMIT,
    );
    // Filler bits are zeros, and so is the first encoder's parity for them.
    for (let bit = 0; bit < fillerBits; bit++) {
      const index = windowedIndex(blockBits, bit);
      quantised[index] = quantised[blockBits + index] = SOFT_BIT_LIMIT;
    }
    for (const { memo, tail } of this.constituents) {
      kernels.startConstituent(memo.byteOffset, tail.byteOffset);
    }
  }

  private crcPasses({ syndromeTerms }: Constituent, input: number): boolean {
    const { kernels } = this.workspace;
    for (const terms of syndromeTerms) {
      if (kernels.syndrome(input, this.extrinsic.byteOffset, terms.byteOffset, this.rows) !== 0)
        return false;
    }
    return syndromeTerms.length > 0;
  }

  private exchange(toSecond: boolean): void {
    const { kernels } = this.workspace;
    const { rowOffsets, shuffles, inverseShuffles } = this.interleaver;
    kernels[toSecond ? "interleaveExtrinsic" : "deinterleaveExtrinsic"](
      this.input.byteOffset,
      this.extrinsic.byteOffset,
      this.quantised.byteOffset,
      rowOffsets.byteOffset,
      (toSecond ? shuffles : inverseShuffles).byteOffset,
      this.rows,
      EXTRINSIC_LIMIT,
    );
  }
}
