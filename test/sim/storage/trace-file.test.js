import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Simulation } from "../../../dist/sim/running/simulate.js";
import { TraceFile } from "../../../dist/sim/storage/trace-file.js";
import { createScratch, digitsOf } from "../../support/command.js";
import { fullCases, fullOnly } from "../../support/length.js";
import { mean } from "../../support/signals.js";
import { fixedTrials, scenarioFrom, simulateHere, workersHere } from "../../support/simulation.js";
import { expectTraceOf, rowsOf } from "../../support/trace.js";

async function traced(data) {
  const path = join(createScratch(), "trace.csv");
  const simulation = new Simulation(scenarioFrom(data));
  const trace = await TraceFile.open(path, simulation, {});
  const [workers, batches] = [workersHere(simulation.scenario), []];
  const run = (batch) => batches.push(batch) && workers.run(batch);
  await simulation.advance({ ...workers, run }, { trace });
  await trace.dropUnreported();
  await trace.close();
  const text = readFileSync(path, "utf8");
  return { text, batches, results: simulation.results() };
}

const RADIO = { carrier: { resourceBlocks: 6 }, channel: { model: "ETU", dopplerHz: 70 } };
const DATA = { mcs: 4, allocation: { count: 1 } };
const AGAIN = { ...DATA, redundancyVersions: [0, 2] };
const digits = (results) => digitsOf(JSON.stringify(results));

test.each([
  ["code", { code: { type: "none", infoBits: 20 } }, [true, false]],
  ["pdsch", { ...RADIO, antennas: { tx: 2 }, pdsch: AGAIN }, [true, true]],
  ...fullCases(
    ["pucch", { ...RADIO, pucch: { users: 2 }, sampling: "rare" }, [false, false]],
    [
      "pdsch",
      {
        ...RADIO,
        interferers: [{ cellId: 1 }],
        pilots: { hopping: true },
        pdsch: { ...AGAIN, backToBack: true },
      },
      [true, true],
    ],
    ["pusch", { ...RADIO, pusch: AGAIN }, [true, true]],
    ["pdcch", { ...RADIO, pdcch: { users: [{ elements: 1 }, { elements: 1 }] } }, [true, true]],
    ["phich", { ...RADIO, phich: { users: 2 } }, [true, true]],
    ["phich", { ...RADIO, phich: { users: 2 }, sampling: "rare" }, [false, false]],
    ["harq", { ...RADIO, harq: { direction: "downlink" }, pdsch: AGAIN }, [true, true]],
    ["harq", { ...RADIO, harq: { direction: "uplink" }, pusch: AGAIN }, [true, true]],
    ["cell", { ...RADIO, cell: { localized: 2, subframes: 4 } }, [false, false]],
  ),
])(
  "on %s the rows add up to the results, which are those of a plain run",
  async (link, keys, filled) => {
    const data = { link, ...keys, snrDb: [-2, 4], stop: fixedTrials(40) };
    const { text, results } = await traced(data);
    const rows = rowsOf(text);
    expectTraceOf(text, results);
    expect(digits(results)).toEqual(digits(await simulateHere(data)));
    const has = (column) => rows.some((row) => row[column] !== "");
    expect([has("effectiveSinrDb"), has("estimationError")]).toEqual(filled);
    for (const { snrDb, value } of results.estimationErrors?.[0].points ?? []) {
      const own = rows.filter((row) => Number(row.snrDb) === snrDb);
      expect(mean(own.map((row) => Number(row.estimationError))) / value).toBeCloseTo(1, 4);
    }
  },
);

fullOnly(test)(
  "a batch that is too large for its rows is run again in pieces, to the same rows",
  async () => {
    const data = { link: "code", code: { type: "none", infoBits: 4 }, stop: fixedTrials(9216) };
    const { text, results, batches } = await traced({ ...data, snrDb: "0:0.025:3.5" });
    const numbers = ({ trials, curves }) => 8 * trials * curves[0].snrIndices.length;
    expect(batches.some(({ traced }) => !traced)).toBe(true);
    expect(Math.max(...batches.filter(({ traced }) => traced).map(numbers))).toBeLessThanOrEqual(
      2 ** 20,
    );
    const few = await traced({ ...data, snrDb: [0, 2] });
    expect(few.batches.every(({ traced }) => traced)).toBe(true);
    const lines = text.split("\n");
    expect(lines.length).toBe(2 + 9216 * results.curves[0].points.length);
    expect(lines.filter((line) => /^default,[02],/.test(line))).toEqual(
      few.text.split("\n").slice(1, -1),
    );
  },
);

const sinrsDb = async (data, trials = 2) =>
  rowsOf((await traced({ snrDb: 7, stop: fixedTrials(trials), ...data })).text).map((row) =>
    Number(row.effectiveSinrDb),
  );
const PDSCH = { link: "pdsch", carrier: { resourceBlocks: 6 }, pdsch: DATA };
const PUSCH = { link: "pusch", carrier: { resourceBlocks: 6 }, pusch: DATA };

test.each([
  [{ ...PDSCH, antennas: { rx: 4 }, receiver: { estimator: "ideal" } }, 4],
  [{ ...PUSCH, antennas: { rx: 2 }, receiver: { estimator: "ls" } }, 2],
  ...fullCases(
    [{ ...PDSCH, antennas: { tx: 2, rx: 2 } }, 2],
    [{ ...PDSCH, interferers: [{ cellId: 6, powerDb: -7 }] }, 1 / 2],
  ),
])(
  "on AWGN the effective SINR is the SNR times the array gain, whatever the estimator",
  async (data, gain) => {
    for (const sinrDb of await sinrsDb(data))
      expect(sinrDb).toBeCloseTo(7 + 10 * Math.log10(gain), 3);
  },
);

fullOnly(test)("scaled data has its true power, whether or not the receiver knows it", async () => {
  const scaled = (ratioKnown) =>
    sinrsDb({ ...PDSCH, pilots: { balance: "scale", boostDb: 3, ratioKnown } });
  const known = await scaled(true);
  expect(known[0]).toBeLessThan(6.9);
  expect(await scaled(false)).toEqual(known);
});

test("on flat Rayleigh fading it is exponential", async () => {
  const channel = { model: "flat", domain: "frequency" };
  const found = await sinrsDb({ ...PDSCH, channel, receiver: { estimator: "ideal" } }, 800);
  const distances = found
    .sort((a, b) => a - b)
    .map((sinrDb, rank) => Math.abs(1 - Math.exp(-(10 ** ((sinrDb - 7) / 10))) - rank / 800));
  // Kolmogorov and Smirnov, at 1%.
  expect(Math.max(...distances)).toBeLessThan(1.63 / Math.sqrt(800));
});
