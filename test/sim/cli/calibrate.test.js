import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { renderCalibrationReport } from "../../../dist/reports/html/calibration-report.js";
import { Calibrator } from "../../../dist/sim/calibration/calibrator.js";
import { prepareJob } from "../../../dist/sim/running/job.js";
import { createFolder, until } from "../../support/command.js";
import { fullOnly } from "../../support/length.js";
import { curveOf, fixedTrials, scenarioFrom, simulateHere } from "../../support/simulation.js";

const STUDY = {
  link: "pdsch",
  carrier: { resourceBlocks: 6 },
  channel: { model: "ETU", domain: "frequency" },
  receiver: { estimator: "ideal", turboIterations: 4 },
  pdsch: { mcs: 10, allocation: { count: 2 }, mapping: { method: "lte" } },
};

async function calibrateHere(data, trials = 200) {
  const calibrator = new Calibrator(scenarioFrom(data), "study", trials);
  const runBatch = prepareJob(calibrator.job);
  await calibrator.advance({ capacity: 0.5, run: async (batch) => runBatch(batch) });
  return calibrator.results();
}

test("on EVA the fitted mappings beat the mean, against the curve that a run on AWGN gives", async () => {
  const name = "=<b>a name that is much too long for its column</b>";
  // Its strongest path has no delay, so without fading it is AWGN to the last bit.
  const channel = { model: "EVA", domain: "frequency" };
  const calibration = await calibrateHere({ ...STUDY, name, channel, antennas: { rx: 2 } });
  const [{ awgn, mappings, fading }] = calibration.cases;
  // Theory puts MIESM's β near 1, and published tables have EESM's at 3 to 4 for 16QAM at rate 1/3.
  expect(mappings.miesm.beta.low < 1.2 && mappings.miesm.beta.high > 0.8).toBe(true);
  expect(mappings.eesm.beta.low < 4.5 && mappings.eesm.beta.high > 2.5).toBe(true);
  expect(Math.abs(mappings.eesm.heldOut.biasDb)).toBeLessThan(mappings.mean.heldOut.biasDb / 2);
  expect(fading.map(({ trials }) => trials)).toEqual(Array(10).fill(100));
  const some = awgn.slice(4, 6);
  const plain = await simulateHere({
    ...STUDY,
    antennas: { rx: 2 },
    channel: { model: "AWGN", domain: "frequency" },
    snrDb: some.map(({ snrDb }) => snrDb),
    stop: fixedTrials(200),
  });
  expect(curveOf(plain, "bler").points.map(({ errors }) => errors)).toEqual(
    some.map(({ errors }) => errors),
  );
  expect(some[0].sinrDb - some[0].snrDb).toBeCloseTo(3.0103, 4);
  expect([awgn[0].bler, awgn.at(-1).bler]).toEqual([1, 0]);
  expect(renderCalibrationReport(calibration)).not.toContain(name);
});

test.each([
  [{ channel: { model: "AWGN" } }, "channel.model: AWGN does not fade"],
  [{ variants: { a: {}, b: { channel: { model: "HST" } } } }, /HST does not fade.*in variant b/],
  [{ interferers: [{ cellId: 1 }] }, "interferers: cannot be calibrated with"],
  [{ pilots: { balance: "scale", boostDb: 3 } }, "pilots.balance: scale gives"],
  [
    { link: "phich", pdsch: undefined, phich: { users: 1 } },
    "link: phich cannot be calibrated; allowed: pdsch, pusch",
  ],
])("%j is refused", (change, message) => {
  expect(() => new Calibrator(scenarioFrom({ ...STUDY, ...change }), "study")).toThrow(message);
});

test("each setting that is set aside gets a warning, and a default gets none", () => {
  const warningsOf = (change) =>
    new Calibrator(scenarioFrom({ ...STUDY, ...change }), "study").warnings;
  expect(warningsOf({ variants: { a: {}, b: { pdsch: { mcs: 3 } } } })).toEqual([]);
  const warnings = warningsOf({
    snrDb: [0],
    stop: { errors: 5 },
    compare: { targets: [0.5] },
    plot: { title: "β" },
    pdsch: { ...STUDY.pdsch, redundancyVersions: [0, 2], backToBack: true },
  });
  expect(warnings.map((warning) => warning.split(" has no effect")[0])).toEqual([
    ...["snrDb", "stop", "compare", "plot"],
    ...["pdsch.redundancyVersions", "pdsch.backToBack"],
  ]);
});

fullOnly(test)("flat fading has no β, and a block that never decodes has no fit", async () => {
  const { cases, warnings } = await calibrateHere({
    link: "pusch",
    carrier: { resourceBlocks: 6 },
    pusch: { mcs: 10, allocation: { count: 1 } },
    variants: {
      flat: { channel: { model: "flat", dopplerHz: 5 } },
      lost: { channel: { model: "ETU", dopplerHz: 2000 }, pusch: { mcs: 24 } },
    },
  });
  expect(cases[0].mappings).toMatchObject({ eesm: { doubt: "flat" }, miesm: { doubt: "flat" } });
  expect(cases[0].mappings.mean.heldOut.errorDb).toBeLessThan(0.6);
  expect(cases[1].mappings).toEqual({});
  expect(warnings.join("\n")).toMatch(
    /cannot be identified.*variant flat[^]*nothing to fit.*variant lost/,
  );
});

const NAMED = {
  ...STUDY,
  sweep: { key: "pdsch.mcs", values: [10, 17] },
  variants: { "=1+1": {}, 'a "long" name, which is too wide for any terminal\'s table': {} },
};
const CALIBRATE = ["calibrate", "study.json", "--trials", "200"];

fullOnly(test)(
  "the command writes the same tables on any number of workers, and keeps earlier ones",
  async () => {
    const { linksim, read } = createFolder(NAMED);
    const { code, stdout } = await linksim(...CALIBRATE, "--workers", "1");
    expect(code).toBe(0);
    expect(Math.max(...stdout.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(100);
    const tables = () =>
      ["calibration.csv", "awgn.csv"].map((file) => read(`results/study-calibration/${file}`));
    const first = tables();
    const rows = parse(first[0], { columns: true, cast: true });
    expect(rows.map((row) => [row["pdsch.mcs"], row.variant.slice(0, 5), row.modulation])).toEqual([
      [10, "'=1+1", "16QAM"],
      [10, 'a "lo', "16QAM"],
      [17, "'=1+1", "64QAM"],
      [17, 'a "lo', "64QAM"],
    ]);
    expect(rows[2].eesmBeta).toBeGreaterThan(1.5 * rows[0].eesmBeta);
    expect(await linksim(...CALIBRATE)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--force"),
    });
    expect((await linksim(...CALIBRATE, "--workers", "3", "--force")).code).toBe(0);
    expect(tables()).toEqual(first);
  },
);

fullOnly(test)("Ctrl-C keeps the fits that are done", async () => {
  const { linksim, read } = createFolder(NAMED);
  const outcome = linksim(...CALIBRATE, "--out", "out", "--workers", "1");
  await until(() => outcome.said().includes("2 of 4"));
  outcome.child.kill("SIGINT");
  expect(await outcome).toMatchObject({ code: 130, stdout: expect.stringContaining("incomplete") });
  const { complete, cases } = JSON.parse(read("out/calibration.json"));
  expect([complete, cases[0].mcs]).toEqual([false, 10]);
});
