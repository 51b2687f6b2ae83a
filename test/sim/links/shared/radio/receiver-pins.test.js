import { expect, test } from "vitest";
import { pinOf } from "../../../../support/simulation.js";

const radio = {
  carrier: { resourceBlocks: 6, controlSymbols: 3, cellId: 7 },
  antennas: { rx: 2 },
  channel: { model: "ETU", dopplerHz: 300 },
  snrDb: [-1, 18],
};
const data = { mcs: 10, allocation: { count: 3 }, redundancyVersions: [0, 2] };
const receiver = { estimator: "practical" };
const channel = { timingOffsetUs: -2, frequencyOffsetHz: 500 };
const rejecting = (estimator) => ({
  antennas: { tx: 2 },
  interferers: [{ cellId: 2, powerDb: -3 }],
  receiver: { estimator, combining: "irc" },
});
const practical = {
  practical: { receiver },
  offsets: { receiver: { ...receiver, earlierSubframes: 1 }, channel },
};

// prettier-ignore
const SCENARIOS = {
  pdsch: { pdsch: data, variants: {
    ...practical,
    ideal: rejecting("ideal"),
    lmmse: rejecting("lmmse"),
    both: rejecting("practical"),
  } },
  pusch: { pusch: data, variants: { ...practical, train: { receiver, channel: { model: "HST", dopplerHz: 1944 } } } },
};

/** By link: its numerics number, and the digest of every bit. They change together. */
const PINS = { pdsch: [2, "f9f0f89478c4"], pusch: [2, "82202e556fcf"] };

test.each(Object.keys(PINS))("link %s keeps every digit with practical and irc", (link) => {
  expect(pinOf({ link, ...radio, ...SCENARIOS[link] })).toEqual(PINS[link]);
});
