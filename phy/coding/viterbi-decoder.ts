import { tabulate } from "../mathematics/lists.js";
import type { Bits, Floats, Integers, Workspace } from "../memory/workspace.js";
import {
  branchBits,
  type ConvolutionalConfig,
  sendingOrder,
  STREAMS,
} from "./convolutional-code.js";

const STATES = 64;
const LANES = 4;
/** A step's 32 branch metrics and 64 decisions. */
const SCRATCH_FLOATS = STATES / 2 + 2;

/**
 * Maximum-likelihood decoding of the tail-biting code, by `kernels/convolutional.ts`. It works in
 * floats: a heavily punctured block needs even its most faded bits.
 */
export class ViterbiDecoder {
  /** The latest decisions. */
  readonly block: Bits;
  private readonly order: Integers;
  private readonly signs: Floats;
  private readonly combined: Floats;
  private readonly scratch: Floats;

  constructor(
    private readonly workspace: Workspace,
    { blockBits, mostCodedBits }: ConvolutionalConfig,
  ) {
    this.block = workspace.bits(blockBits);
    this.order = workspace.integersFrom(sendingOrder(blockBits, mostCodedBits));
    this.signs = workspace.floatsFrom(
      tabulate((STREAMS * STATES) / 2, (index) => {
        const vector = Math.floor(index / LANES);
        const state = LANES * Math.floor(vector / STREAMS) + (index % LANES);
        return 1 - 2 * branchBits(2 * state)[vector % STREAMS];
      }),
    );
    this.combined = workspace.floats(STREAMS * blockBits);
    this.scratch = workspace.floats(SCRATCH_FLOATS * blockBits);
  }

  /** Descrambles and decodes `count` soft bits, from `start` on. */
  decode(softBits: Floats, scrambling: Bits, start: number, count: number): void {
    this.reset();
    this.combine(softBits, scrambling, start, count);
  }

  reset(): void {
    this.workspace.kernels.clearFloats(this.combined.byteOffset, this.combined.length);
  }

  /** As `decode`, but together with the soft bits since `reset`. */
  combine(softBits: Floats, scrambling: Bits, start: number, count: number): void {
    const { kernels } = this.workspace;
    const { combined } = this;
    kernels.accumulateSoftBits(
      combined.byteOffset,
      this.order.byteOffset,
      softBits.byteOffset + Float32Array.BYTES_PER_ELEMENT * start,
      scrambling.byteOffset + start,
      count,
    );
    const { block, signs, scratch } = this;
    kernels.decodeTailBiting(
      block.byteOffset,
      combined.byteOffset,
      signs.byteOffset,
      scratch.byteOffset,
      block.length,
    );
  }
}
