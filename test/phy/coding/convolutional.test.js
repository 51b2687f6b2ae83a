import fc from "fast-check";
import { expect, test } from "vitest";
import {
  ConvolutionalEncoder,
  sendingOrder,
  subBlockOrder,
} from "../../../dist/phy/coding/convolutional-code.js";
import { MaskedCrc } from "../../../dist/phy/lte/downlink/masked-crc.js";
import { ViterbiDecoder } from "../../../dist/phy/coding/viterbi-decoder.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { range } from "../../support/signals.js";
import { formatBits, parseBits, vectors } from "../../support/vectors.js";
import { viterbiLoss } from "../../support/viterbi-duel.js";

const workspace = new Workspace();

function encode(block, codedBits) {
  const config = { blockBits: block.length, mostCodedBits: codedBits };
  const coded = workspace.bits(codedBits);
  new ConvolutionalEncoder(workspace, config).encode(block, coded, 0, codedBits);
  return coded;
}

function decode(softBits, blockBits) {
  const { length } = softBits;
  const decoder = new ViterbiDecoder(workspace, { blockBits, mostCodedBits: length });
  decoder.decode(workspace.floatsFrom(softBits), workspace.bits(length), 0, length);
  return decoder.block;
}

test.each(vectors("convolutional").cases)("$payload_length bits in $E", (vector) => {
  const block = workspace.bitsFrom(parseBits(vector.payload + "0".repeat(16)));
  const crc = new MaskedCrc(workspace);
  crc.attach(block, vector.rnti);
  expect(formatBits(block)).toBe(vector.payload + vector.masked_crc);
  expect(formatBits(encode(block, vector.E))).toBe(vector.coded);

  const whole = encode(block, 3 * block.length);
  const streams = [[], [], []];
  sendingOrder(block.length, whole.length).forEach((position, sent) => {
    streams[position % 3][Math.floor(position / 3)] = whole[sent];
  });
  expect(streams.map(formatBits)).toEqual([vector.d0, vector.d1, vector.d2]);

  const decoded = decode(
    parseBits(vector.coded).map((bit) => 1 - 2 * bit),
    block.length,
  );
  expect(formatBits(decoded)).toBe(formatBits(block));
  expect(crc.identityOf(decoded)).toBe(vector.rnti);
});

test("the sub-block interleaver is a permutation", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 900 }), (length) => {
      expect(subBlockOrder(length).toSorted((a, b) => a - b)).toEqual(range(length));
    }),
  );
});

test("of all 512 codewords, the decoder finds the one that correlates best", () => {
  const blocks = range(512).map((value) => value.toString(2).padStart(9, "0"));
  const codewords = blocks.map((block) => encode(workspace.bitsFrom(parseBits(block)), 27));
  const softValues = fc.array(fc.integer({ min: -256, max: 256 }), {
    minLength: 26,
    maxLength: 26,
  });
  fc.assert(
    fc.property(softValues, (rest) => {
      const soft = [256, ...rest];
      const scores = codewords.map((codeword) =>
        soft.reduce((total, value, bit) => total + value * (1 - 2 * codeword[bit]), 0),
      );
      expect(scores[blocks.indexOf(formatBits(decode(soft, 9)))]).toBe(Math.max(...scores));
    }),
    { numRuns: 300 },
  );
});

test.each([
  { blockBits: 24, codedBits: 72, snrDb: -1, trials: 3000 },
  { blockBits: 59, codedBits: 72, snrDb: 5, trials: 2000 },
])("$blockBits bits in $codedBits decode within 0.1 dB of maximum likelihood", (config) => {
  const { lossDb, referenceBler } = viterbiLoss(config);
  expect(referenceBler).toBeGreaterThan(0.05);
  expect(Math.abs(lossDb)).toBeLessThan(0.1);
});

test.each([1e-12, 1, 1e12])("a long block at full confidence decodes at scale %d", (scale) => {
  const block = workspace.bitsFrom(range(5000).map((bit) => ((bit * bit) % 7 < 2 ? 1 : 0)));
  const soft = Array.from(encode(block, 15_000), (bit) => scale * 1.99 * (1 - 2 * bit));
  expect(formatBits(decode(soft, block.length))).toBe(formatBits(block));
});

test("a heavily punctured block decodes although half of its bits have faded by 50 dB", () => {
  const block = workspace.bitsFrom(range(60).map((bit) => ((bit * bit) % 7 < 2 ? 1 : 0)));
  const soft = Array.from(
    encode(block, 72),
    (bit, index) => (1 - 2 * bit) * (index < 36 ? 1 : 1e-5),
  );
  expect(formatBits(decode(soft, block.length))).toBe(formatBits(block));
});
