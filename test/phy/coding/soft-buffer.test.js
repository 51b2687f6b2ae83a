import { expect, test } from "vitest";
import { planCoding } from "../../../dist/phy/coding/coding-plan.js";
import { TurboCodec } from "../../../dist/phy/coding/turbo-codec.js";
import { codewordPosition } from "../../../dist/phy/coding/turbo-code.js";
import { rateMatchingOrder } from "../../../dist/phy/coding/rate-matching.js";
import { softBufferBitsOf } from "../../../dist/phy/lte/tables/ue-categories.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { randomBits, range } from "../../support/signals.js";

// prettier-ignore
const PERMUTATION = [0, 16, 8, 24, 4, 20, 12, 28, 2, 18, 10, 26, 6, 22, 14, 30, 1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7, 23, 15, 31];

/** TS 36.212 5.1.4.1 line by line, with its own symbols. It gives the codeword position of each bit sent. */
function plainRateMatching({ K, F, C, E, N_IR, rv }) {
  const D = K + 4;
  const R = Math.ceil(D / 32);
  const K_PI = 32 * R;
  const y = range(3).map((i) => [
    ...range(K_PI - D).map(() => null),
    ...range(D).map((k) => (i < 2 && k < F ? null : codewordPosition(K, i, k))),
  ]);
  const v = range(2).map((i) =>
    PERMUTATION.flatMap((column) => range(R).map((row) => y[i][32 * row + column])),
  );
  v[2] = range(K_PI).map((k) => y[2][(PERMUTATION[Math.floor(k / R)] + 32 * (k % R) + 1) % K_PI]);
  const w = [...v[0], ...range(K_PI).flatMap((k) => [v[1][k], v[2][k]])];
  const N_cb = Math.min(Math.floor(N_IR / C), w.length);
  const k0 = R * (2 * Math.ceil(N_cb / (8 * R)) * rv + 2);
  const e = [];
  for (let j = 0; e.length < E; j++) if (w[(k0 + j) % N_cb] !== null) e.push(w[(k0 + j) % N_cb]);
  return e;
}

const planOf = (payloadBits, codedBits, softBufferBits) =>
  planCoding({ payloadBits, crc: true, codedBits, bitsPerSymbol: 2, softBufferBits });

test.each([
  [75376, 90000, 154656],
  [10296, 30000, 15648],
  [6121, 9000, 12001],
  [101, 700, 233],
  [1000, 1500, 5000],
])("%i bits in %i, with a soft buffer of %i, are those of a plain reading", (...sizes) => {
  const { blocks, softBufferBits } = planOf(...sizes);
  for (const block of new Set([blocks[0], blocks.at(-1)])) {
    for (const rv of range(4)) {
      const { blockBits: K, fillerBits: F, codedBits: E } = block;
      const order = rateMatchingOrder(block, rv);
      expect(
        range(E)
          .map((bit) => order[bit % order.length])
          .join(),
      ).toBe(plainRateMatching({ K, F, C: blocks.length, E, N_IR: softBufferBits, rv }).join());
    }
  }
});

test("a category's soft buffer is its soft channel bits over K_C and eight processes", () => {
  expect(range(12).map((index) => softBufferBitsOf(index + 1))).toEqual([
    31296, 154656, 154656, 228384, 458400, 228384, 228384, 899568, 685152, 685152, 913536, 913536,
  ]);
});

test("transmissions of different lengths combine in a limited buffer, beside a codec without a limit", () => {
  const workspace = new Workspace();
  const payload = workspace.bitsFrom(randomBits(6400));
  const bitsOf = (codec, version) => {
    const coded = workspace.bits(codec.codedBits);
    codec.encode(payload);
    codec.rateMatch(version, coded);
    return coded;
  };
  const whole = new TurboCodec(workspace, planOf(6400, 5000), 8);
  const unlimited = bitsOf(whole, 2);
  const codec = new TurboCodec(workspace, planOf(6400, 5000, 9000), 8);
  expect(bitsOf(codec, 2).join()).not.toBe(unlimited.join());
  codec.reset();
  const passes = [
    [0, 5000],
    [2, 4202],
  ].map(([version, codedBits]) => {
    codec.resize(planOf(6400, codedBits, 9000));
    const softBits = workspace.floatsFrom([...bitsOf(codec, version)].map((bit) => 4 - 8 * bit));
    return codec.decode(version, softBits, workspace.bits(codedBits));
  });
  expect(passes).toEqual([false, true]);
  expect(codec.decisions.subarray(0, 6400).join()).toBe(payload.join());
});
