import type { Bits, Integers, Workspace } from "../memory/workspace.js";
import type { CodeBlock, CodingPlan } from "./coding-plan.js";
import { Crc, CRC_POLYNOMIALS } from "./crc.js";
import { rateMatchingOrder } from "./rate-matching.js";
import { codewordBits } from "./turbo-code.js";
import { TurboEncoder } from "./turbo-encoder.js";

interface BlockEncoder extends CodeBlock {
  readonly turbo: TurboEncoder;
  readonly data: Bits;
  readonly codeword: Bits;
  readonly systematic: Bits;
  /** The rate-matching order of each transmission. */
  readonly orders: readonly Integers[];
}

/** CRC, segmentation, turbo code and rate matching (TS 36.212 5.3.2). */
export class TransportEncoder {
  private readonly protectedBits: Bits;
  private readonly transportCrc: Crc;
  private readonly blockCrc: Crc;
  private readonly blocks: readonly BlockEncoder[];

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: CodingPlan,
  ) {
    this.protectedBits = workspace.bits(plan.protectedBits);
    this.transportCrc = new Crc(workspace, CRC_POLYNOMIALS["24A"]);
    this.blockCrc = new Crc(workspace, CRC_POLYNOMIALS["24B"]);
    const encoders = new Map<number, TurboEncoder>();
    this.blocks = plan.blocks.map((block) => {
      const turbo = encoders.get(block.blockBits) ?? new TurboEncoder(workspace, block.blockBits);
      encoders.set(block.blockBits, turbo);
      const codeword = workspace.bits(codewordBits(block.blockBits));
      return {
        ...block,
        turbo,
        codeword,
        systematic: codeword.subarray(0, block.blockBits),
        data: this.protectedBits.subarray(block.dataStart, block.dataStart + block.dataBits),
        orders: plan.redundancyVersions.map((version) =>
          workspace.integersFrom(rateMatchingOrder(block, version)),
        ),
      };
    });
  }

  /** Encodes a new transport block, and keeps its codewords for all transmissions. */
  encode(payload: Bits): void {
    this.protectedBits.set(payload);
    if (this.plan.crc) this.transportCrc.attach(this.protectedBits);
    for (const block of this.blocks) {
      block.systematic.set(block.data, block.fillerBits);
      if (this.blocks.length > 1) this.blockCrc.attach(block.systematic);
      block.turbo.encode(block.codeword);
    }
  }

  rateMatch(transmission: number, coded: Bits): void {
    for (const block of this.blocks) {
      this.workspace.kernels.gatherBits(
        coded.byteOffset + block.codedStart,
        block.codeword.byteOffset,
        block.orders[transmission].byteOffset,
        block.codedBits,
      );
    }
  }
}
