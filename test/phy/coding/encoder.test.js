import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { planCoding } from "../../../dist/phy/coding/coding-plan.js";
import { rateMatchingOrder } from "../../../dist/phy/coding/rate-matching.js";
import { segment } from "../../../dist/phy/coding/segmentation.js";
import { TransportEncoder } from "../../../dist/phy/coding/transport-encoder.js";
import {
  CODE_BLOCK_SIZES,
  codewordBits,
  codewordPosition,
  qppInterleaver,
} from "../../../dist/phy/coding/turbo-code.js";
import { TurboEncoder } from "../../../dist/phy/coding/turbo-encoder.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { TRANSPORT_BLOCK_BITS } from "../../../dist/phy/lte/tables/transport-block-sizes.js";
import { randomBits, range } from "../../support/signals.js";
import { formatBits, parseBits, vectors } from "../../support/vectors.js";

const workspace = new Workspace();

function encode(payload, { redundancyVersion = 0, crc = true, ...config }) {
  const plan = planCoding({
    ...config,
    crc,
    payloadBits: payload.length,
  });
  const encoder = new TransportEncoder(workspace, plan);
  const coded = workspace.bits(plan.codedBits);
  encoder.encode(workspace.bitsFrom(payload));
  encoder.rateMatch(redundancyVersion, coded);
  return coded;
}

describe("the turbo code", () => {
  test.each(vectors("turbo").cases)("matches the vector for K = $K", ({ K, input, d0, d1, d2 }) => {
    const codeword = workspace.bits(codewordBits(K));
    codeword.set(parseBits(input));
    new TurboEncoder(workspace, K).encode(codeword);
    const streams = range(3).map((stream) =>
      formatBits(range(K + 4).map((index) => codeword[codewordPosition(K, stream, index)])),
    );
    expect(streams).toEqual([d0, d1, d2]);
  });

  test("has 188 interleavers, and each is a permutation", () => {
    expect(CODE_BLOCK_SIZES).toHaveLength(188);
    for (const size of CODE_BLOCK_SIZES) expect(new Set(qppInterleaver(size)).size).toBe(size);
  });
});

test.each(vectors("dlsch").cases)("DL-SCH: $tbs bits in $G, version $rv", (vector) => {
  const coded = encode(parseBits(vector.payload), {
    codedBits: vector.G,
    bitsPerSymbol: vector.Qm * vector.N_L,
    redundancyVersion: vector.rv,
  });
  expect(formatBits(coded)).toBe(vector.coded);
});

describe("segmentation (TS 36.212 5.1.2)", () => {
  // Worked from the clause: B, the block sizes, and F.
  test.each([
    [25, [40], 15],
    [513, [528], 15],
    [6144, [6144], 0],
    [6145, [3072, 3136], 15],
    [12_240, [6144, 6144], 0],
    [12_241, [4096, 4096, 4160], 39],
  ])("%i bits become blocks of %j, with %i filler bits", (bits, sizes, fillerBits) => {
    const blocks = segment(bits);
    expect(blocks.map((block) => block.blockBits)).toEqual(sizes);
    expect(blocks.map((block) => block.fillerBits)).toEqual(
      sizes.map((_, block) => (block === 0 ? fillerBits : 0)),
    );
  });

  test("keeps every bit", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 200_000 }), (bits) => {
        expect(segment(bits).reduce((total, block) => total + block.dataBits, 0)).toBe(bits);
      }),
    );
  });

  test("needs no filler for any size of TS 36.213 Table 7.1.7.2.1-1, as the table intends", () => {
    const sizes = [...new Set(TRANSPORT_BLOCK_BITS.flat())];
    expect(sizes.filter((size) => segment(size + 24)[0].fillerBits > 0)).toEqual([]);
  });
});

describe("filler bits", () => {
  const [blockBits, fillerBits] = [528, 15];
  const isFiller = (position) => position < 2 * blockBits && position % blockBits < fillerBits;

  test.each(range(4))("are coded as zeros, and left out of version %i", (redundancyVersion) => {
    const payload = randomBits(blockBits - fillerBits);
    const whole = { crc: false, bitsPerSymbol: 1, codedBits: codewordBits(blockBits) };
    const order = rateMatchingOrder({ ...whole, blockBits, fillerBits: 0 }, redundancyVersion);
    const padded = encode([...Array(fillerBits).fill(0), ...payload], {
      ...whole,
      redundancyVersion,
    });
    const expected = padded.filter((_, bit) => !isFiller(order[bit]));
    expect(expected).toHaveLength(whole.codedBits - 2 * fillerBits);
    const coded = encode(payload, { ...whole, codedBits: expected.length, redundancyVersion });
    expect(formatBits(coded)).toBe(formatBits(expected));
  });
});
