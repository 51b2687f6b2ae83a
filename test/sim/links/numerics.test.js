import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { prepareJob } from "../../../dist/sim/links/experiments.js";
import { NUMERICS } from "../../../dist/sim/links/numerics.js";
import { jobOf } from "../../../dist/sim/planning.js";
import { scenarioFrom } from "../../support/simulation.js";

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
  code: ["3bfb7fc7290e"],
  pdsch: ["a9235bac47c6"],
  pusch: ["4567704b5e96"],
  pdcch: ["5d624b92cca8"],
  phich: ["7d923fa8d9ce"],
  pucch: ["afd9e8fd6673"],
  harq: ["9f6786d08855"],
  cell: ["5e88d72483f9"],
};

test.each(Object.keys(NUMERICS))("link %s counts what its numerics number stands for", (link) => {
  const job = jobOf(scenarioFrom({ link, snrDb: [-12, -2, 3], ...SCENARIOS[link] }));
  const curves = job.settings.map((_, curve) => ({ curve, snrIndices: [0, 1, 2] }));
  const sums = prepareJob(job)({ firstTrial: 0, trials: 32, curves });
  const digest = createHash("sha256")
    .update(Array.from(sums, (sum) => sum.toPrecision(6)).join())
    .digest("hex");
  expect([NUMERICS[link], digest.slice(0, 12)]).toEqual([
    DIGESTS[link].length,
    DIGESTS[link].at(-1),
  ]);
});
