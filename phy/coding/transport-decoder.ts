import type { Bits, Floats, Integers, Workspace } from "../memory/workspace.js";
import type { CodeBlock, CodingPlan } from "./coding-plan.js";
import { Crc, CRC_POLYNOMIALS } from "./crc.js";
import { rateMatchingOrder } from "./rate-matching.js";
import { softBufferLength, TurboDecoder } from "./turbo-decoder.js";
import { softBufferIndex } from "./turbo-windows.js";

interface BlockDecoder {
  readonly block: CodeBlock;
  readonly turbo: TurboDecoder;
  readonly softBuffer: Floats;
  /** For each transmission, where its soft bits go in the buffer. */
  readonly places: readonly Integers[];
  readonly decoded: Bits;
  readonly data: Bits;
  passed: boolean;
}

/** Descrambling, soft combining, turbo decoding and CRC checks: `TransportEncoder` undone. */
export class TransportDecoder {
  /** The latest decisions, whether or not they passed. */
  readonly payload: Bits;
  private readonly protectedBits: Bits;
  private readonly transportCrc: Crc;
  private readonly blocks: readonly BlockDecoder[];

  constructor(
    private readonly workspace: Workspace,
    plan: CodingPlan,
    maximumIterations: number,
  ) {
    this.protectedBits = workspace.bits(plan.protectedBits);
    this.payload = this.protectedBits.subarray(0, plan.payloadBits);
    this.transportCrc = new Crc(workspace, CRC_POLYNOMIALS["24A"]);
    const crc = plan.crc ? CRC_POLYNOMIALS[plan.blocks.length > 1 ? "24B" : "24A"] : undefined;
    const decoders = new Map<number, TurboDecoder>();
    this.blocks = plan.blocks.map((block) => {
      const { blockBits, fillerBits, dataBits } = block;
      const turbo =
        decoders.get(blockBits) ??
        new TurboDecoder(workspace, { blockBits, maximumIterations, crc, codeRate: plan.codeRate });
      decoders.set(blockBits, turbo);
      const decoded = workspace.bits(blockBits);
      return {
        block,
        turbo,
        softBuffer: workspace.floats(softBufferLength(blockBits)),
        places: plan.redundancyVersions.map((version) =>
          workspace.integersFrom(
            rateMatchingOrder(block, version).map((position) =>
              softBufferIndex(blockBits, position),
            ),
          ),
        ),
        decoded,
        data: decoded.subarray(fillerBits, fillerBits + dataBits),
        passed: false,
      };
    });
  }

  /**
   * Adds a transmission to those before it (number 0 starts a new transport block), and decodes
   * the code blocks that have not yet passed. Returns whether every CRC passed.
   */
  decode(transmission: number, softBits: Floats, scrambling: Bits): boolean {
    const { kernels } = this.workspace;
    let allPassed = true;
    for (const state of this.blocks) {
      const { block, softBuffer } = state;
      if (transmission === 0) kernels.clearFloats(softBuffer.byteOffset, softBuffer.length);
      else if (state.passed) continue;
      kernels.accumulateSoftBits(
        softBuffer.byteOffset,
        state.places[transmission].byteOffset,
        softBits.byteOffset + Float32Array.BYTES_PER_ELEMENT * block.codedStart,
        scrambling.byteOffset + block.codedStart,
        block.codedBits,
      );
      state.passed = state.turbo.decode(softBuffer, block.fillerBits, state.decoded);
      this.protectedBits.set(state.data, block.dataStart);
      allPassed &&= state.passed;
    }
    if (!allPassed || this.blocks.length === 1) return allPassed;
    if (this.transportCrc.passes(this.protectedBits)) return true;
    // Some code block passed by chance, and there is no telling which.
    for (const state of this.blocks) state.passed = false;
    return false;
  }
}
