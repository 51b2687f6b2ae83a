import { createHash } from "node:crypto";
import jStat from "jstat";
import { describe, expect, test } from "vitest";
import { SlopeBank } from "../../../../dist/phy/lte/uplink/slope-bank.js";
import { estimatedLevelThreshold } from "../../../../dist/phy/mathematics/thresholds.js";
import { Workspace } from "../../../../dist/phy/memory/workspace.js";
import { noQuantities } from "../../../../dist/phy/receiver/measured.js";
import { MEASURED_QUANTITIES } from "../../../../dist/reports/results.js";
import { PucchFeedback } from "../../../../dist/sim/links/harq/feedback.js";
import { pucchLeg } from "../../../../dist/sim/links/harq/legs.js";
import { PucchLink } from "../../../../dist/sim/links/pucch/link.js";
import { planPucch } from "../../../../dist/sim/links/pucch/plan.js";
import { PucchReceiver } from "../../../../dist/sim/links/pucch/receiver.js";
import { Uplink } from "../../../../dist/sim/links/pucch/uplink.js";
import { errorPart, truthPart } from "../../../../dist/sim/links/shared/contract/measurements.js";
import { prepareJob } from "../../../../dist/sim/running/job.js";
import { jobOf } from "../../../../dist/sim/running/planning.js";
import { fullCases, fullOnly, quickOrFull } from "../../../support/length.js";
import { requirementCalled } from "../../../support/requirements.js";
import { range } from "../../../support/signals.js";
import {
  curveOf,
  expectRate,
  fixedTrials,
  problemsOf,
  scenarioFrom,
  simulateHere,
  variantOf,
} from "../../../support/simulation.js";

const receiver = { estimator: "practical" };
const base = { link: "pucch", antennas: { rx: 2 }, receiver };
const ETU = { model: "ETU", dopplerHz: 300, domain: "frequency" };
const OFFSETS = { timingOffsetUs: 2, frequencyOffsetHz: 300 };
const run = (trials, data) => simulateHere({ ...base, stop: fixedTrials(trials), ...data });
const pointsOf = (results, metric, variant) => curveOf(results, metric, variant).points;

describe("the threshold", () => {
  test.each([
    [4, 220, 1e-2],
    [2, 12, 1e-2],
    [8, 48, 1e-4],
    [4, 24, 1e-8],
  ])("of %i branches over %i samples is the F distribution's at %f", (count, samples, rate) => {
    const threshold = estimatedLevelThreshold([{ mean: count, count }], samples, rate);
    const reached = jStat.ibeta(samples / (samples + threshold), samples, count);
    expect(reached / rate).toBeCloseTo(1, 1.5);
  });

  test("of the bank's widest entries holds against a numerical integral", () => {
    const bank = new SlopeBank(4, 0.01);
    const { offset, spread } = bank.weights[5];
    const threshold = bank.threshold(5, 5, 32);
    // Gil-Pelaez: both offsets are one complex dimension, and both spreads are seven.
    // prettier-ignore
    const gammas = [[1, 4], [offset, 1], [spread, 7], [-threshold / 32, 32]];
    const terms = range(4000).map((step) => {
      const t = (step + 0.5) * 0.002;
      const angle = jStat.sum(gammas.map(([scale, shape]) => shape * Math.atan(scale * t)));
      const size = jStat.product(
        gammas.map(([scale, shape]) => Math.hypot(1, scale * t) ** -shape),
      );
      return (size * Math.sin(angle) * 0.002) / (Math.PI * t);
    });
    expect((0.5 + jStat.sum(terms)) / 0.01).toBeCloseTo(1, 1.3);
  });

  test("keeps a lone user's falseAlarm at any noise level", async () => {
    const results = await run(quickOrFull(6000, 40_000), {
      antennas: { rx: 1 },
      channel: { domain: "frequency" },
      pucch: { users: 1, falseAlarm: 0.03 },
      snrDb: [-30, 60],
    });
    for (const point of pointsOf(results, "dtxToAck")) expectRate(point, 0.03);
  });

  test("keeps it in a silent cell that leaves only 12 codes of a slot unused", async () => {
    // With the threshold of a known variance, the rate would be 1.8%.
    const results = await run(quickOrFull(1000, 4000), {
      antennas: { rx: 1 },
      pucch: { mapping: { method: "lte", spacing: 1 }, activity: 0 },
      snrDb: 0,
    });
    const [{ value }] = pointsOf(results, "dtxToAck");
    expect(value).toBeGreaterThan(0.005);
    expect(value).toBeLessThan(0.0115);
  });
});

test("it is told nothing of the channel, the noise, the powers or the activity", () => {
  const settingsOf = (channel, user) =>
    variantOf({
      ...base,
      channel,
      pucch: { users: range(5).map((resource) => ({ resource, ...user })) },
    }).settings;
  const truth = settingsOf({ ...ETU, ...OFFSETS }, {});
  const lie = settingsOf({ model: "EPA", dopplerHz: 5 }, { powerDb: 20, activity: 0.1 });
  const workspace = new Workspace();
  const [uplink, otherUplink] = [truth, lie].map(
    (one) => new Uplink(workspace, one, planPucch(one), 1),
  );
  expect(otherUplink.space.centreSeconds).toBe(uplink.space.centreSeconds);
  const receivers = [
    new PucchReceiver(workspace, truth, planPucch(truth), uplink, [4]),
    new PucchReceiver(workspace, lie, planPucch(lie), otherUplink, [1e-6]),
  ];
  const [signal, noise, nothing] = range(3).map(() => uplink.createCorrelations());
  const heard = receivers.map(() => []);
  for (let trial = 0; trial < 50; trial++) {
    uplink.draw(trial);
    for (const user of range(4)) uplink.send(user, (trial >> user) & 1);
    uplink.carry(signal);
    uplink.drawNoise(noise);
    workspace.kernels.addScaled(signal.all.handle, signal.all.handle, noise.all.handle, 2);
    receivers.forEach((one, index) => {
      one.listen(signal, nothing, 0);
      const found = noQuantities();
      one.practical.measure(0, found);
      heard[index].push({ found, decisions: range(5).map((user) => one.decide(user)) });
    });
  }
  expect(heard[1]).toEqual(heard[0]);
  expect(new Set(heard[0].flatMap(({ decisions }) => decisions))).toEqual(new Set([-1, 0, 1]));
});

test("a trial does not depend on the trials or SNRs before it", () => {
  const job = jobOf(
    scenarioFrom({ ...base, channel: { ...ETU, ...OFFSETS }, pucch: {}, snrDb: [-10, 20] }),
  );
  const batch = (firstTrial, snrIndices) => ({
    firstTrial,
    trials: 8,
    curves: [{ curve: 0, snrIndices }],
  });
  const used = prepareJob(job);
  used(batch(0, [0, 1]));
  expect(used(batch(20, [0]))).toEqual(prepareJob(job)(batch(20, [0])));
});

describe("what it measures", () => {
  /** By quantity: the truth's mean, and the error's mean and RMS. */
  function measured(channel, pucch, snrDb) {
    const { settings } = variantOf({
      ...base,
      channel: { domain: "frequency", ...channel },
      pucch,
    });
    const link = new PucchLink(new Workspace(), settings, 1, [10 ** (-snrDb / 10)]);
    const parts = range(11).map(() => []);
    const record = (_, metric, value, __, part) => metric === 6 && parts[part].push(value);
    for (let trial = 0; trial < 200; trial++) link.runTrial(trial, [0], { record });
    return Object.fromEntries(
      MEASURED_QUANTITIES.map((name, index) => {
        const [truths, errors] = [parts[truthPart(index)], parts[errorPart(index)]];
        const rms = Math.sqrt(jStat.sumsqrd(errors) / errors.length);
        return [name, { truths, mean: jStat.mean(truths) + jStat.mean(errors), rms }];
      }),
    );
  }

  test.each([1, "all"])("is the offsets on AWGN, with %s users", (users) => {
    const found = measured({ timingOffsetUs: -1.5, frequencyOffsetHz: 400 }, { users }, 10);
    expect(Math.abs(found.meanDelayUs.mean + 1.5)).toBeLessThan(0.1);
    expect(Math.abs(found.frequencyShiftHz.mean - 400)).toBeLessThan(15);
    expect(found.frequencyShiftHz.rms).toBeLessThan(40);
  });

  test.each([1, "all"])("is the spreads and the noise on EVA, with %s users", (users) => {
    const found = measured({ model: "EVA", dopplerHz: 200 }, { users }, 10);
    for (const [name, truth] of Object.entries({
      disturbance: 0.1,
      delaySpreadNs: 357,
      dopplerHz: 200,
    }))
      expect(Math.abs(Math.log(found[name].mean / truth))).toBeLessThan(Math.log(1.25));
  });

  test("is the shift that a train has in each trial", () => {
    const { truths, rms } = measured(
      { model: "HST", dopplerHz: 600 },
      { users: 1 },
      10,
    ).frequencyShiftHz;
    expect([Math.min(...truths), Math.max(...truths)].map(Math.round)).toEqual([-600, 600]);
    expect(rms).toBeLessThan(30);
  });
});

describe("its missed ACKs", () => {
  const lmmse = { receiver: { estimator: "lmmse" } };
  test.each([
    ["a full RB", ETU, {}, 400],
    ...fullCases(
      ["one user", ETU, { users: 1 }, 8000],
      [
        "36 users",
        { ...ETU, model: "EVA", dopplerHz: 70 },
        { mapping: { method: "lte", spacing: 1 } },
        800,
      ],
      ["format 1b", ETU, { format: "1b", mapping: "paired" }, 800],
    ),
  ])("are within 1 dB of lmmse for %s", async (_, channel, pucch, trials) => {
    const results = await run(trials, {
      channel,
      pucch,
      snrDb: [-10, -9],
      variants: { lmmse, practical: {} },
    });
    expect(pointsOf(results, "ackMissed", "practical")[1].value).toBeLessThan(
      pointsOf(results, "ackMissed", "lmmse")[0].value,
    );
  });

  test("are within 0.5 dB more with offsets that a full RB has in common", async () => {
    const variants = { none: {}, offsets: { channel: OFFSETS } };
    const results = await run(quickOrFull(400, 3000), {
      channel: ETU,
      pucch: {},
      snrDb: [-9, -8.5],
      variants,
    });
    expect(pointsOf(results, "ackMissed", "offsets")[1].value).toBeLessThan(
      pointsOf(results, "ackMissed", "none")[0].value,
    );
  });

  const opposite = range(18).map((resource) => ({
    resource,
    timingOffsetUs: resource % 2 ? 2 : -2,
  }));
  test.each([
    ["AWGN", {}, { mapping: { method: "lte", spacing: 1 } }],
    ["two users, of whom one falls silent", { model: "EPA", dopplerHz: 5 }, { users: 2 }],
    ...fullCases(
      [
        "AWGN, where most are silent",
        {},
        { mapping: { method: "lte", spacing: 1 }, activity: 0.3 },
      ],
      ["ETU with offsets", { ...ETU, ...OFFSETS, domain: "time" }, {}],
      ["trains that come and go", { model: "HST", dopplerHz: 750 }, {}],
      ["one user", { ...ETU, ...OFFSETS, domain: "time" }, { users: 1 }],
      ["early and late users", { model: "EVA", dopplerHz: 70 }, { users: opposite }],
    ),
  ])("stay few up to 60 dB, as do its false ACKs: %s", async (_, channel, pucch) => {
    const results = await run(quickOrFull(400, 1000), { channel, pucch, snrDb: [10, 35, 60] });
    for (const { value } of pointsOf(results, "ackMissed")) expect(value).toBeLessThan(0.003);
    for (const { value } of pointsOf(results, "dtxToAck")) expect(value).toBeLessThan(0.04);
  });

  fullOnly(
    test.each(
      [
        "1a, 1x2, ETU 300 Hz, 50 RB",
        "4 users, 1x2, ETU 70 Hz, 6 RB",
        "prefix, 1x4, ETU 70 Hz, 25 RB",
      ].map((name) => requirementCalled(name)),
    ),
  )("meet TS 36.104 with $name", async ({ scenario, requiredSnrDb: snrDb }) => {
    const results = await run(8000, { ...scenario, receiver, snrDb });
    expect(pointsOf(results, "ackMissed")[0].high).toBeLessThan(0.01);
    expectRate(pointsOf(results, "dtxToAck")[0], 0.01);
  });
});

test("the HARQ loop's feedback has it, without the earlier subframes of the other legs", () => {
  const loop = { link: "harq", pdsch: { mcs: 5 }, pucch: { users: 4 } };
  const { settings } = variantOf({ ...loop, receiver: { ...receiver, earlierSubframes: 2 } });
  const config = { seed: 1, attempts: 2, noiseVariances: [1] };
  const feedback = new PucchFeedback(new Workspace(), pucchLeg(settings, 3), config);
  const sent = [1, 0, -1, 0, 1, -1];
  expect(sent.map((ackNack, trial) => feedback.pass(trial, trial % 2, ackNack, 0))).toEqual(sent);
});

test.each([
  [{ receiver: { ...receiver, earlierSubframes: 1 } }, "receiver.earlierSubframes"],
  [{ sampling: "rare" }, "rare does not draw the noise on the unused codes"],
  [{ pucch: { mapping: { method: "staggered", cover: "pn" } } }, "pn covers are not orthogonal"],
  [
    {
      carrier: { cyclicPrefix: "extended" },
      pucch: { mapping: { method: "aligned", spacing: 1, coverLength: 3 } },
    },
    "36 users leave 0 codes unused",
  ],
])("%j is refused", (data, message) => {
  expect(problemsOf({ ...base, snrDb: 0, pucch: {}, ...data }).join()).toContain(message);
});

test("offsets beyond its reach are warned of", () => {
  const warningsAt = (channel) => scenarioFrom({ ...base, channel, pucch: {}, snrDb: 0 }).warnings;
  expect(warningsAt(OFFSETS)).toEqual([]);
  expect(warningsAt({ timingOffsetUs: 4, frequencyOffsetHz: 1200 })).toEqual([
    expect.stringContaining("timing offset of 4 µs"),
    expect.stringContaining("frequency offset of 1200 Hz"),
  ]);
});

// A change to this digest is a change to the link's numerics.
test("it keeps every digit, as do pilotRows and groupHopping", () => {
  const job = jobOf(
    scenarioFrom({
      ...base,
      channel: { model: "ETU", dopplerHz: 300 },
      pucch: { activity: 0.7 },
      snrDb: [-12, -8, 8],
      variants: {
        full: {},
        lone: { pucch: { users: 1, format: "1b" } },
        offsets: { channel: OFFSETS, carrier: { cyclicPrefix: "extended" } },
        apart: { pucch: { mapping: { method: "staggered", spacing: 4, pilotRows: "apart" } } },
        hopping: { pucch: { users: 4, mapping: { method: "lte", groupHopping: true } } },
      },
    }),
  );
  const curves = job.settings.map((_, curve) => ({ curve, snrIndices: [0, 1, 2] }));
  const sums = prepareJob(job)({ firstTrial: 5, trials: 16, curves });
  expect(createHash("sha256").update(sums).digest("hex").slice(0, 12)).toBe("dae8e531fc93");
});
