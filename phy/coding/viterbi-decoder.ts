import { tabulate } from "../mathematics/sequences.js";
import type { Bits, Floats, Integers, Shorts, Workspace } from "../memory/workspace.js";
import {
  branchBits,
  type ConvolutionalConfig,
  sendingOrder,
  STREAMS,
} from "./convolutional-code.js";

const STATES = 64;
const LANES = 8;
/** The largest soft bit. It leaves room in 16 bits for `BARRED` and for the metrics' growth. */
const SOFT_LIMIT = 256;
/** A start that no path recovers from: any state can be reached from any other in six steps. */
const BARRED = -(2 * 6 * STREAMS * SOFT_LIMIT + 1);
/** Passes round the block before single states are tried. */
const CIRCULAR_PASSES = 3;

/**
 * Maximum-likelihood decoding of the tail-biting code: the best path that ends where it starts.
 *
 * Whatever a Viterbi pass starts from, what a state's metric gains in it is an upper bound for the
 * codewords of that state. So passes go on until the state with the highest bound has a path that
 * meets it. The first ones run round the block, and later ones start from that state alone.
 */
export class ViterbiDecoder {
  /** The latest decisions. */
  readonly block: Bits;
  private readonly order: Integers;
  private readonly signs: Shorts;
  private readonly combined: Floats;
  private readonly quantised: Shorts;
  private readonly metrics: Shorts;
  private readonly decisions: Integers;
  /** By state. */
  private readonly starts = new Int32Array(STATES);
  private readonly bounds = new Int32Array(STATES);

  constructor(
    private readonly workspace: Workspace,
    { blockBits, mostCodedBits }: ConvolutionalConfig,
  ) {
    const softLength = 16 * Math.ceil((STREAMS * blockBits) / 16);
    this.block = workspace.bits(blockBits);
    this.order = workspace.integersFrom(sendingOrder(blockBits, mostCodedBits));
    this.signs = workspace.shorts((STREAMS * STATES) / 2);
    this.signs.set(
      tabulate(this.signs.length, (index) => {
        const vector = Math.floor(index / LANES);
        const state = LANES * Math.floor(vector / STREAMS) + (index % LANES);
        return 1 - 2 * branchBits(2 * state)[vector % STREAMS];
      }),
    );
    this.combined = workspace.floats(softLength);
    this.quantised = workspace.shorts(softLength);
    this.metrics = workspace.shorts(2 * STATES);
    this.decisions = workspace.integers(2 * blockBits);
  }

  /** Descrambles and decodes `count` soft bits, from `start` on. */
  decode(softBits: Floats, scrambling: Bits, start: number, count: number): void {
    const { kernels } = this.workspace;
    const { combined } = this;
    kernels.clearFloats(combined.byteOffset, combined.length);
    kernels.accumulateSoftBits(
      combined.byteOffset,
      this.order.byteOffset,
      softBits.byteOffset + Float32Array.BYTES_PER_ELEMENT * start,
      scrambling.byteOffset + start,
      count,
    );
    const quantised = this.quantised.byteOffset;
    kernels.quantise(
      quantised,
      combined.byteOffset,
      combined.length,
      1,
      SOFT_LIMIT / 2,
      SOFT_LIMIT,
    );
    this.search();
  }

  private search(): void {
    const { kernels } = this.workspace;
    const { block, metrics, starts, bounds } = this;
    const decisions = this.decisions.byteOffset;
    bounds.fill(2 ** 31 - 1);
    for (let pass = 0, best = 0; ; pass++) {
      const circular = pass < CIRCULAR_PASSES;
      for (let state = 0, first = metrics[0]; state < STATES; state++) {
        if (circular) starts[state] = pass === 0 ? 0 : metrics[state] - first;
        else starts[state] = state === best ? 0 : BARRED;
        metrics[state] = starts[state];
      }
      const removed = kernels.extendPaths(
        metrics.byteOffset,
        decisions,
        this.quantised.byteOffset,
        this.signs.byteOffset,
        block.length,
      );
      for (let state = 0; state < STATES; state++)
        bounds[state] = Math.min(bounds[state], removed + metrics[state] - starts[state]);
      for (let state = 0; state < STATES; state++) if (bounds[state] > bounds[best]) best = state;
      if (kernels.tracePath(block.byteOffset, decisions, block.length, best) === best) return;
    }
  }
}
