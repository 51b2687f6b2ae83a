import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { linksWith } from "../../../dist/sim/links/definitions.js";
import { simulationOf } from "../../../dist/sim/links/simulations.js";
import { prepareJob } from "../../../dist/sim/running/job.js";
import { jobOf } from "../../../dist/sim/running/planning.js";
import { fullOnly } from "../../support/length.js";
import { PINNED_SCENARIOS } from "../../support/pinned-scenarios.js";
import { pinOf, scenarioFrom } from "../../support/simulation.js";

const radio = {
  carrier: { resourceBlocks: 12 },
  antennas: { rx: 2 },
  channel: { model: "ETU", dopplerHz: 70 },
};
const data = { mcs: 10, allocation: { count: 3 }, redundancyVersions: [0, 2] };
const receivers = {
  lmmse: {},
  ls: { receiver: { estimator: "ls" } },
  ideal: { receiver: { estimator: "ideal" } },
};
const downlinks = {
  ...receivers,
  neighbour: { antennas: { tx: 2 }, interferers: [{ cellId: 1, powerDb: -6, load: 0.5 }] },
};
const rare = { rare: { sampling: "rare" } };

const SCENARIOS = {
  code: {
    code: { infoBits: 100 },
    variants: { turbo: {}, viterbi: { code: { type: "convolutional" } } },
  },
  pdsch: { ...radio, pdsch: data, variants: downlinks },
  pusch: { ...radio, pusch: data, variants: receivers },
  pdcch: { ...radio, pdcch: { users: [{ elements: 1 }] }, variants: downlinks },
  phich: { ...radio, phich: { users: 4 }, variants: { ...downlinks, ...rare } },
  pucch: { ...radio, pucch: { users: 4 }, variants: { ...receivers, ...rare } },
  harq: {
    ...radio,
    variants: { down: { pdsch: data }, up: { harq: { direction: "uplink" }, pusch: data } },
  },
  cell: { ...radio, cell: { localized: 2, distributed: 1, warmUpSubframes: 2, subframes: 2 } },
};

/** By link, the digest of each of its numerics. Add one and raise the number; never replace one. */
const DIGESTS = {
  code: ["3bfb7fc7290e", "e65ff18c0340"],
  pdsch: ["a9235bac47c6", "1b152e1ce565"],
  pusch: ["4567704b5e96", "5a56850fa9a0"],
  pdcch: ["5d624b92cca8", "76a886dbdf04"],
  phich: ["7d923fa8d9ce", "22ef9ab06503"],
  pucch: ["afd9e8fd6673"],
  harq: ["9f6786d08855", "9f6786d08855"],
  cell: ["5e88d72483f9", "5e88d72483f9"],
};

fullOnly(test.each(linksWith(() => true)))(
  "link %s counts what its numerics number stands for",
  (link) => {
    const job = jobOf(scenarioFrom({ link, snrDb: [-12, -2, 3], ...SCENARIOS[link] }));
    const curves = job.settings.map((_, curve) => ({ curve, snrIndices: [0, 1, 2] }));
    const sums = prepareJob(job)({ firstTrial: 0, trials: 32, curves });
    const digest = createHash("sha256")
      .update(Array.from(sums, (sum) => sum.toPrecision(6)).join())
      .digest("hex");
    expect([simulationOf(link).numerics, digest.slice(0, 12)]).toEqual([
      DIGESTS[link].length,
      DIGESTS[link].at(-1),
    ]);
  },
);

/** By link: its numerics number, and the digest of every bit of the pinned runs. They change together. */
const PINS = {
  code: [2, "6c6fb33f3f1e"],
  pdsch: [2, "3201d987265c"],
  pusch: [2, "8fef05ddc2be"],
  pdcch: [2, "4638da4cebb5"],
  phich: [2, "76531a05e53a"],
  pucch: [1, "51d6f4efcf77"],
  harq: [2, "9d1f8acd3db2"],
  cell: [2, "0b1f968d9fdf"],
};

test.each(linksWith(() => true))("link %s keeps every digit in all kinds of settings", (link) => {
  const data = { link, snrDb: [-9, -1, 8], ...PINNED_SCENARIOS[link] };
  expect(pinOf(data, link === "cell" ? 3 : 16)).toEqual(PINS[link]);
});
