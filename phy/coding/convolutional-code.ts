// The tail-biting convolutional code and its rate matching (TS 36.212 5.1.3.1, 5.1.4.2).
import { prunedBitReversal } from "../mathematics/bit-reversal.js";
import { tabulate } from "../mathematics/lists.js";
import { checkSize } from "../mathematics/sizes.js";
import type { Bits, Integers, Workspace } from "../memory/workspace.js";

/** The highest bit of each is the tap on the newest input. */
const GENERATORS = [0o133, 0o171, 0o165];
export const STREAMS = GENERATORS.length;
/** Also the shortest block: the register starts with the block's last six bits. */
export const CONSTRAINT_LENGTH = 7;

const COLUMNS = 32;
/** Table 5.1.4-2. */
const COLUMN_ORDER = prunedBitReversal(COLUMNS).map((column) => column ^ 1);

/** The coded bits for a register of the last seven inputs, newest lowest. */
export function branchBits(register: number): number[] {
  return GENERATORS.map((generator) => {
    let parity = 0;
    for (let age = 0; age < CONSTRAINT_LENGTH; age++)
      parity ^= (register >> age) & (generator >> (CONSTRAINT_LENGTH - 1 - age)) & 1;
    return parity;
  });
}

/** The input that each output of the sub-block interleaver takes (5.1.4.2.1). */
export function subBlockOrder(length: number): number[] {
  const rows = Math.ceil(length / COLUMNS);
  const nulls = rows * COLUMNS - length;
  return COLUMN_ORDER.flatMap((column) =>
    tabulate(rows, (row) => row * COLUMNS + column - nulls),
  ).filter((index) => index >= 0);
}

/** The codeword position, 3 · bit + stream, of each bit sent. Fewer bits are a prefix of more. */
export function sendingOrder(blockBits: number, codedBits: number): number[] {
  checkSize(blockBits >= CONSTRAINT_LENGTH, `${blockBits} bits do not fill the encoder's register`);
  const order = subBlockOrder(blockBits);
  return tabulate(
    codedBits,
    (sent) => STREAMS * order[sent % blockBits] + (Math.floor(sent / blockBits) % STREAMS),
  );
}

export interface ConvolutionalConfig {
  /** K, with the CRC. */
  readonly blockBits: number;
  /** The largest E that will be asked for. */
  readonly mostCodedBits: number;
}

export class ConvolutionalEncoder {
  private readonly outputs: Bits;
  private readonly order: Integers;
  private readonly codeword: Bits;

  constructor(
    private readonly workspace: Workspace,
    { blockBits, mostCodedBits }: ConvolutionalConfig,
  ) {
    this.outputs = workspace.bitsFrom(
      tabulate(2 ** CONSTRAINT_LENGTH, (register) => [...branchBits(register), 0]).flat(),
    );
    this.order = workspace.integersFrom(sendingOrder(blockBits, mostCodedBits));
    this.codeword = workspace.bits(STREAMS * blockBits);
  }

  /** Writes `count` coded bits, from `start` on. */
  encode(block: Bits, coded: Bits, start: number, count: number): void {
    const { kernels } = this.workspace;
    const codeword = this.codeword.byteOffset;
    kernels.encodeTailBiting(codeword, block.byteOffset, block.length, this.outputs.byteOffset);
    kernels.gatherBits(coded.byteOffset + start, codeword, this.order.byteOffset, count);
  }
}
