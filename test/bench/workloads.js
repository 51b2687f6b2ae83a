// Each workload's `create` returns a function that does one unit of work, numbered by its argument.
import { softBufferLength, TurboDecoder } from "../../dist/phy/coding/turbo-decoder.js";
import { ComplexMatrix } from "../../dist/phy/memory/complex-matrix.js";
import { Workspace } from "../../dist/phy/memory/workspace.js";
import { RandomStream } from "../../dist/phy/random/random-stream.js";
import { Experiments } from "../../dist/sim/running/job.js";
import { jobOf } from "../../dist/sim/running/planning.js";
import { scenarioFrom } from "../support/simulation.js";

const W1 = {
  link: "pdsch",
  carrier: { resourceBlocks: 50, controlSymbols: 2 },
  antennas: { rx: 2 },
  channel: { model: "EVA", dopplerHz: 5, domain: "time" },
  receiver: { estimator: "lmmse", turboIterations: 8 },
  pdsch: { mcs: 16 },
  snrDb: 7.2,
};

export const W2 = {
  ...W1,
  carrier: { resourceBlocks: 25, controlSymbols: 2 },
  channel: { model: "ETU", dopplerHz: 70, domain: "time" },
  pdsch: { mcs: 5, allocation: { start: 0, count: 4 } },
  snrDb: 0.2,
};

const W3 = {
  link: "pucch",
  carrier: { resourceBlocks: 25 },
  antennas: { rx: 2 },
  channel: { model: "ETU", dopplerHz: 70, domain: "time" },
  receiver: { estimator: "lmmse" },
  pucch: { format: "1a", users: 1 },
  snrDb: -8,
};

const grantsOf = (users) => Array.from({ length: users }, () => ({ elements: 1 }));

const W4 = {
  ...W2,
  link: "pdcch",
  pdsch: undefined,
  pdcch: { users: [1, 2, 3, 2, 1, 1].map((elements) => ({ elements })) },
  interferers: [1, 2].map((cellId) => ({
    cellId,
    powerDb: -9,
    load: 0.8,
    userPowersDb: [-3, 0, 3],
  })),
  snrDb: 4,
};

const W5 = {
  ...W4,
  interferers: undefined,
  pdcch: { blind: true, users: [{ elements: 2 }] },
  snrDb: -2,
};

const W6 = {
  link: "cell",
  carrier: { resourceBlocks: 25 },
  antennas: { rx: 2 },
  channel: { model: "EVA", dopplerHz: 5, domain: "time" },
  cell: { localized: 4 },
  snrDb: 5,
};

const onCarrier = (data, resourceBlocks) => ({
  ...data,
  carrier: { ...data.carrier, resourceBlocks },
});

function turboDecoding() {
  const blockBits = 6144;
  const workspace = new Workspace();
  // Without a CRC it runs all its iterations, and its time does not depend on the input.
  const decoder = new TurboDecoder(workspace, { blockBits });
  const effort = { maximumIterations: 6, codeRate: 1 / 3 };
  const soft = ComplexMatrix.zeros(workspace, 1, softBufferLength(blockBits));
  const block = workspace.bits(blockBits);
  new RandomStream(workspace, 1, "benchmark").fillGaussian(soft, 0);
  return () => decoder.decode(soft.real, 0, block, effort);
}

function trialsOf(data) {
  return (blockErrors) => {
    const job = jobOf(scenarioFrom(data));
    const link = new Experiments(job).of(0);
    const points = job.snrDb.map((_, point) => point);
    const recorder = {
      record(point, metric, errors, samples) {
        if (metric !== 0 || points.length > 1 || data.link === "cell") return;
        blockErrors.errors += errors;
        blockErrors.samples += samples;
      },
    };
    return (trial) => link.runTrial(trial, points, recorder);
  };
}

/**
 * `peerUnits` is the cost of the same work in srsRAN 4G, and `target` the speed to reach, as a
 * multiple of its. `limit` bounds the cost by that of another workload.
 */
export const WORKLOADS = [
  {
    name: "T",
    what: "turbo decoding, K = 6144, 6 iterations",
    peerUnits: 9.3,
    target: 0.8,
    create: turboDecoding,
  },
  {
    name: "W1",
    what: "50 RB, MCS 16, 1×2, EVA 5 Hz",
    peerUnits: 73,
    target: 1,
    create: trialsOf(W1),
  },
  {
    name: "W2",
    what: "4 of 25 RB, MCS 5, 1×2, ETU 70 Hz",
    peerUnits: 27,
    target: 1,
    create: trialsOf(W2),
  },
  {
    name: "S",
    what: "W2 at 11 SNRs",
    peerUnits: 306,
    target: 5,
    create: trialsOf({ ...W2, snrDb: { from: -4, to: 6, step: 1 } }),
  },
  {
    name: "W2f",
    what: "W2 with domain: frequency",
    limit: { of: "W2", times: 1 / 3 },
    create: trialsOf({ ...W2, channel: { ...W2.channel, domain: "frequency" } }),
  },
  ...Object.entries({ W1, W2 }).map(([name, data]) => ({
    name: `${name}p`,
    what: `${name} with the practical estimator`,
    limit: { of: name, times: 1.5 },
    create: trialsOf({ ...data, receiver: { estimator: "practical" } }),
  })),
  {
    name: "Sp",
    what: "S with the practical estimator",
    create: trialsOf({
      ...W2,
      receiver: { estimator: "practical" },
      snrDb: { from: -4, to: 6, step: 1 },
    }),
  },
  {
    name: "W3",
    what: "PUCCH 1a, one user, 1×2, ETU 70 Hz",
    peerUnits: 27,
    target: 5,
    create: trialsOf(W3),
  },
  {
    name: "W3×10",
    what: "W3 with 10 users",
    create: trialsOf({ ...W3, pucch: { users: 10 } }),
  },
  {
    name: "W3×48",
    what: "W3 with 48 users, on three RBs",
    create: trialsOf({ ...W3, pucch: { users: 48 } }),
  },
  {
    name: "W4",
    what: "PDCCH, 6 users, 2 neighbours, 1×2, ETU 70 Hz",
    limit: { of: "W2", times: 3 },
    create: trialsOf(W4),
  },
  { name: "W5", what: "blind PDCCH, one user, 1×2, ETU 70 Hz", create: trialsOf(W5) },
  {
    name: "W5×10",
    what: "W5 with 10 users",
    create: trialsOf({ ...W5, pdcch: { blind: true, users: grantsOf(10) } }),
  },
  { name: "W6", what: "cell, 4 users, 1×2, EVA 5 Hz", create: trialsOf(W6) },
  {
    name: "W6×10",
    what: "W6 with 40 users",
    create: trialsOf({ ...W6, cell: { localized: 40 } }),
  },
  ...Object.entries({ W2, W3, W5, W6 }).flatMap(([name, data]) =>
    [6, 100].map((blocks) => ({
      name: `${name}/${blocks}`,
      what: `${name} on ${blocks} RB`,
      create: trialsOf(onCarrier(data, blocks)),
    })),
  ),
];
