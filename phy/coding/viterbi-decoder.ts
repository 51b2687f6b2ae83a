import { tabulate } from "../mathematics/sequences.js";
import type { Bits, Floats, Integers, Workspace } from "../memory/workspace.js";
import {
  branchBits,
  type ConvolutionalConfig,
  sendingOrder,
  STREAMS,
} from "./convolutional-code.js";

const STATES = 64;
const LANES = 4;
/** Passes round the block before single states are tried. */
const CIRCULAR_PASSES = 3;

/**
 * Maximum-likelihood decoding of the tail-biting code: the best path that ends where it starts.
 *
 * Whatever a Viterbi pass starts from, what a state's metric gains in it is an upper bound for the
 * codewords of that state. So passes go on until the state with the highest bound has a path that
 * meets it. The first ones run round the block, and later ones start from that state alone.
 *
 * It works in floats: a heavily punctured block needs even its most faded bits.
 */
export class ViterbiDecoder {
  /** The latest decisions. */
  readonly block: Bits;
  private readonly order: Integers;
  private readonly signs: Floats;
  private readonly combined: Floats;
  private readonly metrics: Floats;
  private readonly decisions: Integers;
  /** By state. */
  private readonly starts = new Float64Array(STATES);
  private readonly bounds = new Float64Array(STATES);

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
    this.metrics = workspace.floats(2 * STATES);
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
    this.search();
  }

  private search(): void {
    const { kernels } = this.workspace;
    const { block, metrics, starts, bounds } = this;
    const decisions = this.decisions.byteOffset;
    bounds.fill(Infinity);
    for (let pass = 0, best = 0; ; pass++) {
      const circular = pass < CIRCULAR_PASSES;
      for (let state = 0, first = metrics[0]; state < STATES; state++) {
        if (circular) metrics[state] = pass === 0 ? 0 : metrics[state] - first;
        else metrics[state] = state === best ? 0 : -Infinity;
        starts[state] = metrics[state];
      }
      const removed = kernels.extendPaths(
        metrics.byteOffset,
        decisions,
        this.combined.byteOffset,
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
