import type { Bits, Floats, Integers, Workspace } from "../memory/workspace.js";
import { blockCapacities, bufferRate, type CodeBlock, type CodingPlan } from "./coding-plan.js";
import { Crc, CRC_POLYNOMIALS } from "./crc.js";
import { rateMatchingName, rateMatchingOrder } from "./rate-matching.js";
import { softBufferLength, TurboDecoder } from "./turbo-decoder.js";
import { softBufferIndex } from "./turbo-windows.js";

interface BlockDecoder {
  readonly block: CodeBlock;
  readonly turbo: TurboDecoder;
  readonly softBuffer: Floats;
  /** By redundancy version, once it has been used: where its soft bits go in the buffer. */
  readonly places: (Integers | undefined)[];
  readonly decoded: Bits;
  readonly data: Bits;
  passed: boolean;
}

/** Descrambling, soft combining, turbo decoding and CRC checks: `TransportEncoder` undone. */
export class TransportDecoder {
  /** The latest decoded bits, payload first, whether or not the CRC passed. */
  readonly decisions: Bits;
  private readonly transportCrc: Crc;
  private readonly room: readonly { readonly softBuffer: Floats; readonly decoded: Bits }[];
  private protectedBits: Bits;
  private readonly effort: { maximumIterations: number; codeRate: number };
  private bufferRate = 0;
  private blocks: readonly BlockDecoder[] = [];

  constructor(
    private readonly workspace: Workspace,
    private plan: CodingPlan,
    maximumIterations: number,
  ) {
    this.decisions = this.protectedBits = workspace.bits(plan.protectedBits);
    this.transportCrc = new Crc(workspace, CRC_POLYNOMIALS["24A"]);
    this.effort = { maximumIterations, codeRate: plan.codeRate };
    this.room = blockCapacities(plan).map((bits) => ({
      softBuffer: workspace.floats(softBufferLength(bits)),
      decoded: workspace.bits(bits),
    }));
    this.use(plan);
  }

  /** Changes to a plan whose payload is no larger than the first one's. `reset` must follow. */
  use(plan: CodingPlan): void {
    const { workspace } = this;
    const name = plan.blocks.length > 1 ? "24B" : "24A";
    const crc = plan.crc ? CRC_POLYNOMIALS[name] : undefined;
    this.protectedBits = this.decisions.subarray(0, plan.protectedBits);
    this.plan = plan;
    this.bufferRate = bufferRate(plan);
    this.blocks = plan.blocks.map((block, index) => {
      const { blockBits, fillerBits, dataBits } = block;
      const { softBuffer, decoded } = this.room[index];
      return {
        block,
        turbo: workspace.shared(
          `decoder ${blockBits} ${crc && name}`,
          () => new TurboDecoder(workspace, { blockBits, crc }),
        ),
        softBuffer: softBuffer.subarray(0, softBufferLength(blockBits)),
        places: workspace.shared(`places ${rateMatchingName(block)}`, () => [
          this.placesOf(block, 0),
        ]),
        decoded: decoded.subarray(0, blockBits),
        data: decoded.subarray(fillerBits, fillerBits + dataBits),
        passed: false,
      };
    });
  }

  /** Starts a new transport block. */
  reset(): void {
    for (const state of this.blocks) {
      this.workspace.kernels.clearFloats(state.softBuffer.byteOffset, state.softBuffer.length);
      state.passed = false;
    }
  }

  /**
   * Adds a transmission to those before it, and decodes the code blocks that have not yet passed.
   * Returns whether every CRC passed. `sent` may differ from the plan in its coded bits alone.
   */
  decode(version: number, softBits: Floats, scrambling: Bits, sent = this.plan): boolean {
    this.effort.codeRate = Math.max(sent.codeRate, this.bufferRate);
    let allPassed = true;
    for (let index = 0; index < this.blocks.length; index++) {
      const state = this.blocks[index];
      if (state.passed) continue;
      const { block, softBuffer } = state;
      const { codedStart, codedBits } = sent.blocks[index];
      const places = (state.places[version] ??= this.placesOf(block, version));
      for (let added = 0; added < codedBits; added += places.length) {
        const start = codedStart + added;
        this.workspace.kernels.accumulateSoftBits(
          softBuffer.byteOffset,
          places.byteOffset,
          softBits.byteOffset + Float32Array.BYTES_PER_ELEMENT * start,
          scrambling.byteOffset + start,
          Math.min(places.length, codedBits - added),
        );
      }
      state.passed = state.turbo.decode(softBuffer, block.fillerBits, state.decoded, this.effort);
      this.protectedBits.set(state.data, block.dataStart);
      allPassed &&= state.passed;
    }
    if (!allPassed || this.blocks.length === 1) return allPassed;
    if (this.transportCrc.passes(this.protectedBits)) return true;
    // Some code block passed by chance, and there is no telling which.
    for (const state of this.blocks) state.passed = false;
    return false;
  }

  private placesOf(block: CodeBlock, version: number): Integers {
    return this.workspace.integersFrom(
      rateMatchingOrder(block, version).map((position) =>
        softBufferIndex(block.blockBits, position),
      ),
    );
  }
}
