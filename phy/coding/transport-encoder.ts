import type { Bits, Integers, Workspace } from "../memory/workspace.js";
import { blockCapacities, type CodeBlock, type CodingPlan } from "./coding-plan.js";
import { Crc, CRC_POLYNOMIALS } from "./crc.js";
import { rateMatchingName, rateMatchingOrder } from "./rate-matching.js";
import { codewordBits } from "./turbo-code.js";
import { TurboEncoder } from "./turbo-encoder.js";

interface BlockEncoder extends CodeBlock {
  readonly turbo: TurboEncoder;
  readonly data: Bits;
  readonly codeword: Bits;
  readonly systematic: Bits;
  /** By redundancy version, once it has been used: the codeword position of each bit sent. */
  readonly orders: (Integers | undefined)[];
}

/** CRC, segmentation, turbo code and rate matching (TS 36.212 5.3.2). */
export class TransportEncoder {
  private readonly transportCrc: Crc;
  private readonly blockCrc: Crc;
  private readonly room: { readonly bits: Bits; readonly codewords: readonly Bits[] };
  private protectedBits: Bits;
  private blocks: readonly BlockEncoder[] = [];

  constructor(
    private readonly workspace: Workspace,
    private plan: CodingPlan,
  ) {
    this.transportCrc = new Crc(workspace, CRC_POLYNOMIALS["24A"]);
    this.blockCrc = new Crc(workspace, CRC_POLYNOMIALS["24B"]);
    this.protectedBits = workspace.bits(plan.protectedBits);
    this.room = {
      bits: this.protectedBits,
      codewords: blockCapacities(plan).map((bits) => workspace.bits(codewordBits(bits))),
    };
    this.use(plan);
  }

  /** Changes to a plan whose payload is no larger than the first one's. */
  use(plan: CodingPlan): void {
    const { workspace, room } = this;
    this.plan = plan;
    this.protectedBits = room.bits.subarray(0, plan.protectedBits);
    this.blocks = plan.blocks.map((block, index) => {
      const { blockBits, fillerBits, dataStart, dataBits } = block;
      const codeword = room.codewords[index].fill(0, 0, fillerBits);
      return {
        ...block,
        turbo: workspace.shared(
          `encoder ${blockBits}`,
          () => new TurboEncoder(workspace, blockBits),
        ),
        codeword,
        systematic: codeword.subarray(0, blockBits),
        data: room.bits.subarray(dataStart, dataStart + dataBits),
        orders: workspace.shared(`orders ${rateMatchingName(block)}`, () => [
          workspace.integersFrom(rateMatchingOrder(block, 0)),
        ]),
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

  /** `shares` give each code block's part of this transmission. */
  rateMatch(version: number, coded: Bits, shares = this.plan.blocks): void {
    const { workspace } = this;
    for (let index = 0; index < shares.length; index++) {
      const block = this.blocks[index];
      const { codedStart, codedBits } = shares[index];
      const order = (block.orders[version] ??= workspace.integersFrom(
        rateMatchingOrder(block, version),
      ));
      for (let sent = 0; sent < codedBits; sent += order.length) {
        workspace.kernels.gatherBits(
          coded.byteOffset + codedStart + sent,
          block.codeword.byteOffset,
          order.byteOffset,
          Math.min(order.length, codedBits - sent),
        );
      }
    }
  }
}
