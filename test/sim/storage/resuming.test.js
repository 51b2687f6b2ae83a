import { describe, expect, test } from "vitest";
import { resumeFrom } from "../../../dist/sim/storage/checkpoint.js";
import { fullOnly } from "../../support/length.js";
import { RELEASED_STUDIES } from "../../support/released-studies.js";
import { curveOf, fixedTrials, scenarioFrom } from "../../support/simulation.js";
import { storedRun } from "../../support/stored-runs.js";

const bits = (infoBits) => ({ code: { infoBits } });
const [a, b, c] = [12, 16, 20].map(bits);
const FIXED = {
  link: "code",
  code: { type: "none", infoBits: 10 },
  snrDb: [4, 8, 10],
  stop: fixedTrials(300),
  variants: { a, b },
};
const UNSWEPT = { ...FIXED, variants: undefined };
const sweepOf = (...values) => ({ ...UNSWEPT, sweep: { key: "code.infoBits", values } });

/** Runs `before` and then `after`, which must end as a fresh run does. */
async function grown(before, after) {
  const run = await storedRun(after, { from: await storedRun(before) });
  expect(run.results).toEqual((await storedRun(after)).results);
  return run;
}

describe("with a fixed number of trials, a run gets a fresh run's results from the new points alone", () => {
  test.each([
    ["a variant in front", FIXED, { variants: { c, a, b } }, 3, "New: variant c."],
    ["other names and order", FIXED, { variants: { a: b, z: a } }, 0, "with 1800 trials."],
    ["a twin", FIXED, { variants: { a, b, twin: a } }, 0, "Kept 9 points with 2700 trials."],
    ["SNRs", FIXED, { snrDb: [2, 4, 6, 8, 10] }, 4, "New: SNR 2, 6 dB."],
    ["a sweep around what ran", UNSWEPT, sweepOf(8, 10), 3, "New: code.infoBits = 8."],
    ["a sweep in place of variants", FIXED, sweepOf(16, 12), 0, "with 1800 trials."],
    [
      "other values of a sweep",
      sweepOf(8, 10),
      sweepOf(10, 12),
      3,
      "New: code.infoBits = 12. Set aside in the checkpoint: code.infoBits = 8.",
    ],
    [
      "another compare, plot, name and description",
      FIXED,
      {
        compare: { baseline: "b", metric: "ber", targets: [0.02] },
        plot: { title: "Other" },
        name: "other",
        description: "Other",
      },
      0,
      "with 1800 trials.",
    ],
  ])("%s", async (_, before, change, newPoints, ending) => {
    const { simulated, account } = await grown(before, { ...before, ...change });
    expect(simulated).toBe(300 * newPoints);
    expect(account.slice(-ending.length)).toBe(ending);
  });

  fullOnly(test)("a floor", () => {
    const before = { ...FIXED, snrDb: [4, 10, 14], stop: { ...FIXED.stop, floor: 0.05 } };
    return grown(before, { ...before, snrDb: [4, 8, 14], variants: { c, a, b } });
  });

  fullOnly(test)("a list to auto and back, twice", async () => {
    const [list, auto] = [[0, 3.3, 8], "auto"].map((snrDb) => ({ ...FIXED, snrDb }));
    const searched = await grown(list, auto);
    const listedAgain = await storedRun(list, { from: searched });
    const searchedAgain = await storedRun(auto, { from: listedAgain });
    expect([listedAgain.simulated, searchedAgain.simulated]).toEqual([0, 0]);
    expect(listedAgain.results).toEqual((await storedRun(list)).results);
    expect(searchedAgain.results).toEqual(searched.results);
    expect((await grown(auto, list)).simulated).toBeLessThan(6 * 300);
  });

  fullOnly(test)("a variant under auto", () =>
    grown({ ...FIXED, snrDb: "auto" }, { ...FIXED, snrDb: "auto", variants: { c, a, b } }),
  );

  test("an interruption while the new variant catches up", async () => {
    const after = { ...FIXED, variants: { c, a } };
    const broken = await storedRun(after, { from: await storedRun(FIXED), batches: 2 });
    expect(broken.results.complete).toBe(false);
    const all = { ...FIXED, variants: { a, b, c } };
    const { results, simulated } = await storedRun(all, { from: broken });
    expect(results).toEqual((await storedRun(all)).results);
    expect(broken.simulated + simulated).toBe(3 * 300);
  });

  // Estimation errors, weights and means are among these.
  fullOnly(test.each(Object.entries(RELEASED_STUDIES)))("an SNR in front, on %s", (link, study) => {
    const before = { ...study, stop: fixedTrials(link === "cell" ? 8 : 40) };
    return grown(before, { ...before, snrDb: [-14, ...study.snrDb] });
  });
});

fullOnly(describe)("sums that are no whole numbers", () => {
  // Only plain trials measure the estimation error, and only rare ones have weights.
  const [two, four] = [2, 4].map((users) => ({
    phich: { users },
    sampling: users === 4 ? "plain" : "rare",
  }));
  const study = (variants) => ({
    ...RELEASED_STUDIES.phich,
    channel: { model: "EVA", dopplerHz: 70, domain: "frequency" },
    stop: fixedTrials(40),
    variants,
  });
  const batchOf = ({ ledger }) => ledger.plan.usualBatchTrials;

  test("keep every bit where the batches do, with more users or fewer", async () => {
    const [few, many] = [study({ two }), study({ four, two })];
    const { simulated, results } = await grown(few, many);
    expect([simulated, results.estimationErrors.length]).toEqual([2 * 40, 1]);
    expect((await grown(many, few)).simulated).toBe(0);
  });

  test("keep 12 digits where new variants make the batches shorter", async () => {
    const trials = 12_000;
    const one = {
      ...RELEASED_STUDIES.pucch,
      channel: { model: "EVA", dopplerHz: 70, domain: "frequency" },
      sampling: "rare",
      snrDb: [0],
      stop: fixedTrials(trials),
      variants: { one: {} },
    };
    const more = { two: { antennas: { rx: 2 } }, three: { pucch: { users: 3 } } };
    const all = { ...one, variants: { one: {}, ...more } };
    const from = await storedRun(one);
    const [resumed, fresh] = [await storedRun(all, { from }), await storedRun(all)];
    expect(batchOf(fresh)).toBeLessThan(Math.min(batchOf(from), trials / 16));
    expect(resumed.simulated).toBe(2 * trials);
    const near = (value) => expect.closeTo(value, 12 - Math.ceil(Math.log10(Math.abs(value))));
    const roughly = JSON.parse(JSON.stringify(fresh.results), (_, value) =>
      typeof value === "number" && !Number.isInteger(value) ? near(value) : value,
    );
    expect(resumed.results).toEqual(roughly);
  });
});

describe("with a stop on errors", () => {
  const ERRORS = { ...FIXED, stop: { errors: 60 } };
  const trialsOf = ({ results }, variant) =>
    curveOf(results, "bler", variant).points.map(({ trials }) => trials);

  test("a new variant catches up on the same trials, and a better one takes the others along", async () => {
    const from = await storedRun(ERRORS);
    const worse = await storedRun({ ...ERRORS, variants: { a, b, c } }, { from });
    expect(trialsOf(worse, "c")).toEqual(trialsOf(from, "a"));
    expect(worse.simulated).toBe(from.simulated / 2);
    const better = await grown(ERRORS, { ...ERRORS, variants: { a, b, short: bits(4) } });
    expect(trialsOf(better, "a").at(-1)).toBeGreaterThan(trialsOf(from, "a").at(-1));
  });

  fullOnly(test)(
    "a variant that takes the place of the best has all the trials of those that stay",
    async () => {
      const from = await storedRun(ERRORS);
      const run = await storedRun({ ...ERRORS, variants: { b, c } }, { from });
      expect(trialsOf(run, "c")).toEqual(trialsOf(from, "b"));
    },
  );

  fullOnly(test.each([[[7.5]], [[-45.5, 62]]]))("auto goes on from the list %j", async (snrDb) => {
    const stop = { errors: 60, maxTrials: 8000 };
    const from = await storedRun({ ...UNSWEPT, stop, snrDb });
    const { results, account } = await storedRun({ ...UNSWEPT, stop, snrDb: "auto" }, { from });
    expect(account).toMatch(new RegExp(`^Kept ${snrDb.length} .* New: the search for SNRs.$`));
    const fresh = await storedRun({ ...UNSWEPT, stop, snrDb: "auto" });
    const [own, theirs] = [results, fresh.results].map((one) => curveOf(one, "bler").crossings);
    expect(own.map(({ snrDb }) => snrDb)).toEqual(
      theirs.map(({ snrDb }) => expect.closeTo(snrDb, 0)),
    );
  });

  fullOnly(test)(
    "under auto, plot and baseline simulate nothing, and a lower target only its own points",
    async () => {
      const auto = { ...ERRORS, snrDb: "auto", compare: { targets: [0.2] } };
      const from = await storedRun(auto);
      const redrawn = {
        ...auto,
        plot: { title: "Other" },
        compare: { targets: [0.2], baseline: "b" },
      };
      expect((await storedRun(redrawn, { from })).simulated).toBe(0);
      const deeper = { ...auto, compare: { targets: [0.2, 0.02] } };
      const { results, simulated } = await storedRun(deeper, { from });
      expect(results.comparisons.map(({ target }) => target)).toEqual([0.2, 0.02]);
      expect(simulated).toBeLessThan((await storedRun(deeper)).simulated);
    },
  );
});

test("a variant that was edited is named with the edit, and comes back after other runs", async () => {
  const first = await storedRun(FIXED);
  const edited = await storedRun({ ...FIXED, variants: { a, b: c } }, { from: first });
  expect(edited.account).toBe(
    "Kept 3 points with 900 trials. New: variant b. Set aside in the checkpoint: variant b (code.infoBits was 16, and is now 20).",
  );
  const between = await storedRun({ ...FIXED, snrDb: [8], variants: { a } }, { from: edited });
  const again = await storedRun(FIXED, { from: between });
  expect([again.simulated, again.results]).toEqual([0, first.results]);
});

const QAM = { ...FIXED.code, modulation: "16QAM" };
const MODULATION = 'code.modulation: was "QPSK", and is now "16QAM"';

test.each([
  [
    { seed: 2 },
    [
      "seed: was 1, and is now 2; run it in another folder with --out, and pool the two with linksim merge",
    ],
  ],
  [{ code: QAM }, [MODULATION]],
  [
    { code: QAM, snrDb: [1], variants: { b } },
    ['variants: was ["a","b"], and is now ["b"]', MODULATION],
  ],
  [
    { link: "pdsch", code: undefined, variants: { a: {}, b: {} }, pdsch: { mcs: 1 } },
    ['link: was "code", and is now "pdsch"'],
  ],
  [
    { variants: { a, b, c }, stop: { minTrials: 200, maxTrials: 300 } },
    ["stop.minTrials: was 300, and is now 200; allowed: the same stop, or a tighter one"],
  ],
])("%j is refused by name", async (change, lines) => {
  const { checkpoint } = await storedRun(FIXED, { batches: 1 });
  expect(() => resumeFrom(checkpoint, scenarioFrom({ ...FIXED, ...change }))).toThrow(
    expect.objectContaining({ lines: lines.map((line) => `cannot resume: ${line}`) }),
  );
});
