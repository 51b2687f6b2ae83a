import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { planCoding } from "../../../dist/phy/coding/coding-plan.js";
import { TransportDecoder } from "../../../dist/phy/coding/transport-decoder.js";
import { TransportEncoder } from "../../../dist/phy/coding/transport-encoder.js";
import { CODE_BLOCK_SIZES } from "../../../dist/phy/coding/turbo-code.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { createDuel } from "../../support/decoder-duel.js";
import { randomBits, range } from "../../support/signals.js";
import { formatBits, parseBits, vectors } from "../../support/vectors.js";

const softBitsOf = (bits, level = 1) => Array.from(bits, (bit) => level * (1 - 2 * bit));

/** One bit in 17 is wrong, at random: a regular pattern could line up with the interleaver. */
function withErrors(bits) {
  const random = seedrandom("errors");
  return bits.map((bit) => bit ^ (random() < 1 / 17 ? 1 : 0));
}

function createCodec(config) {
  const workspace = new Workspace();
  const plan = planCoding({ crc: true, bitsPerSymbol: 2, ...config });
  const encoder = new TransportEncoder(workspace, plan);
  const decoder = new TransportDecoder(workspace, plan, 8);
  return {
    encode(payload, version = 0) {
      const coded = workspace.bits(plan.codedBits);
      encoder.encode(workspace.bitsFrom(payload));
      encoder.rateMatch(version, coded);
      return coded;
    },
    /** The payload, or undefined if a CRC failed. */
    decode(softBits, version = 0, isNew = true) {
      if (isNew) decoder.reset();
      const noScrambling = workspace.bits(plan.codedBits);
      const passed = decoder.decode(version, workspace.floatsFrom(softBits), noScrambling);
      return passed ? formatBits(decoder.decisions.subarray(0, plan.payloadBits)) : undefined;
    },
  };
}

test.each(vectors("dlsch").cases.filter(({ rv, tbs, G }) => rv === 0 || G > 2 * tbs))(
  "decodes the DL-SCH vector of $tbs bits in $G, version $rv",
  ({ tbs, G, Qm, N_L, rv, payload, coded }) => {
    const { decode } = createCodec({
      payloadBits: tbs,
      codedBits: G,
      bitsPerSymbol: Qm * N_L,
    });
    expect(decode(softBitsOf(parseBits(coded)), rv)).toBe(payload);
  },
);

test("corrects errors at every block size, with and without filler bits", () => {
  for (const [index, blockBits] of CODE_BLOCK_SIZES.entries()) {
    const payload = randomBits(blockBits - 24 - (index % 8), blockBits);
    const { encode, decode } = createCodec({
      payloadBits: payload.length,
      codedBits: 3 * blockBits,
    });
    const damaged = withErrors(encode(payload));
    expect(decode(softBitsOf(damaged)), `K = ${blockBits}`).toBe(formatBits(payload));
  }
});

test.each([1e-20, 1e-3, 1e4, 1e20])("decodes soft bits of size %d", (level) => {
  const payload = randomBits(1000);
  const { encode, decode } = createCodec({ payloadBits: 1000, codedBits: 2400 });
  const damaged = withErrors(encode(payload));
  expect(decode(softBitsOf(damaged, level))).toBe(formatBits(payload));
});

test("does not take silence for the all-zero block, whose CRC would pass", () => {
  const { decode } = createCodec({ payloadBits: 1000, codedBits: 2400 });
  expect(decode(Array(2400).fill(0))).toBeUndefined();
});

test("combines transmissions that fail alone, and forgets them at the next block", () => {
  const config = { payloadBits: 9000, codedBits: 12_000 };
  const { encode, decode } = createCodec(config);
  const halfErased = (payload, version) =>
    softBitsOf(encode(payload, version)).map((value, bit) => (bit % 5 < 2 ? 0 : value));
  for (const seed of [1, 2]) {
    const payload = randomBits(config.payloadBits, seed);
    expect(decode(halfErased(payload, 0), 0)).toBeUndefined();
    expect(decode(halfErased(payload, 2), 2, false)).toBe(formatBits(payload));
  }
});

test("one encoder and decoder serve any smaller block, as ones made for it do", () => {
  const workspace = new Workspace();
  const planOf = (payloadBits) =>
    planCoding({ payloadBits, crc: true, bitsPerSymbol: 2, codedBits: 4 * payloadBits + 200 });
  const encoder = new TransportEncoder(workspace, planOf(13_000));
  const decoder = new TransportDecoder(workspace, planOf(13_000), 8);
  for (const plan of [13_000, 17, 6120, 6200, 1001].map(planOf)) {
    const payload = randomBits(plan.payloadBits);
    const coded = workspace.bits(plan.codedBits);
    encoder.use(plan);
    encoder.encode(workspace.bitsFrom(payload));
    encoder.rateMatch(0, coded);
    expect(formatBits(coded)).toBe(formatBits(createCodec(plan).encode(payload)));
    decoder.use(plan);
    decoder.reset();
    const softBits = workspace.floatsFrom(softBitsOf(withErrors(coded)));
    expect(decoder.decode(0, softBits, workspace.bits(plan.codedBits))).toBe(true);
    expect(formatBits(decoder.decisions.subarray(0, plan.payloadBits))).toBe(formatBits(payload));
  }
});

// `npm run validate` measures the same more finely.
test.each([
  { blockBits: 40, codedBits: 132, modulation: "QPSK", snrDb: -1, trials: 4000 },
  { blockBits: 352, codedBits: 1104, modulation: "QPSK", faded: true, snrDb: 0.4, trials: 600 },
  { blockBits: 1024, codedBits: 1140, modulation: "64QAM", faded: true, snrDb: 25, trials: 400 },
])(
  "is within 0.1 dB of floating point: K = $blockBits in $codedBits bits, $modulation",
  ({ snrDb, trials, ...config }) => {
    const { fixedFails, floatFails } = createDuel(config);
    const failures = (fails, atDb) => range(trials).filter((trial) => fails(trial, atDb)).length;
    const reference = failures(floatFails, snrDb);
    expect(failures(fixedFails, snrDb + 0.1)).toBeLessThan(reference);
    expect(failures(fixedFails, snrDb - 0.1)).toBeGreaterThan(reference);
  },
);
