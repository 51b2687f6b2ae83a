import type { Bits, Integers, Workspace } from "../memory/workspace.js";
import { qppInterleaver, TAIL_BITS } from "./turbo-code.js";

/** TS 36.212 5.1.3.2. */
export class TurboEncoder {
  private readonly interleaver: Integers;
  private readonly interleaved: Bits;

  constructor(
    private readonly workspace: Workspace,
    private readonly blockBits: number,
  ) {
    this.interleaver = workspace.integersFrom(qppInterleaver(blockBits));
    this.interleaved = workspace.bits(blockBits);
  }

  /** Completes a codeword whose systematic bits are in place. */
  encode(codeword: Bits): void {
    const { kernels } = this.workspace;
    const count = this.blockBits;
    const block = codeword.byteOffset;
    const interleaved = this.interleaved.byteOffset;
    const tail = block + 3 * count;
    kernels.encodeConstituent(block + count, tail, block, count);
    kernels.gatherBits(interleaved, block, this.interleaver.byteOffset, count);
    kernels.encodeConstituent(block + 2 * count, tail + TAIL_BITS / 2, interleaved, count);
  }
}
