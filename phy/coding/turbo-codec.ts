import { checkSize } from "../mathematics/sizes.js";
import type { Bits, Floats, Workspace } from "../memory/workspace.js";
import type { Codec } from "./codec.js";
import type { CodingPlan } from "./coding-plan.js";
import { TransportDecoder } from "./transport-decoder.js";
import { TransportEncoder } from "./transport-encoder.js";

/** A transport block under the turbo code, with segmentation and redundancy versions (TS 36.212 5.1). */
export class TurboCodec implements Codec {
  private readonly encoder: TransportEncoder;
  private readonly decoder: TransportDecoder;

  constructor(
    workspace: Workspace,
    private plan: CodingPlan,
    maximumIterations: number,
  ) {
    this.encoder = new TransportEncoder(workspace, plan);
    this.decoder = new TransportDecoder(workspace, plan, maximumIterations);
  }

  get payloadBits(): number {
    return this.plan.payloadBits;
  }

  get inputBits(): number {
    return this.plan.payloadBits;
  }

  get codedBits(): number {
    return this.plan.codedBits;
  }

  get decisions(): Bits {
    return this.decoder.decisions;
  }

  /** Changes to a plan whose payload is no larger than the first one's. */
  use(plan: CodingPlan): void {
    checkSize(
      plan.protectedBits <= this.decisions.length,
      "the block is larger than the codec's first",
    );
    this.plan = plan;
    this.encoder.use(plan);
    this.decoder.use(plan);
  }

  /** For a transmission of the same block in another number of coded bits. The soft buffer is kept. */
  resize(plan: CodingPlan): void {
    checkSize(
      plan.protectedBits === this.plan.protectedBits &&
        plan.softBufferBits === this.plan.softBufferBits,
      "only the coded bits may change between a block's transmissions",
    );
    this.plan = plan;
  }

  encode(input: Bits): void {
    this.encoder.encode(input);
  }

  rateMatch(version: number, coded: Bits): void {
    this.encoder.rateMatch(version, coded, this.plan.blocks);
  }

  reset(): void {
    this.decoder.reset();
  }

  decode(version: number, softBits: Floats, scrambling: Bits): boolean {
    return this.decoder.decode(version, softBits, scrambling, this.plan) || !this.plan.crc;
  }
}
