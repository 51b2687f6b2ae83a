import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { BETAS_DB } from "../../../dist/phy/receiver/effective-sinr.js";
import { assess, blerAt } from "../../../dist/sim/calibration/assessment.js";
import { fitBeta, sinrsAt } from "../../../dist/sim/calibration/fit.js";
import { FIT_GROUPS } from "../../../dist/sim/calibration/jackknife.js";
import { fitWaterfall } from "../../../dist/sim/calibration/logistic.js";
import { gaussianTail } from "../../support/closed-forms.js";
import { fullOnly } from "../../support/length.js";
import { mean, range } from "../../support/signals.js";

const [BETA, MIDDLE_DB, DEVIATION_DB] = [5, 8, 0.25];
const SNRS_DB = [7, 9, 11, 13];

function eesmDb(sinrs, beta) {
  const least = Math.min(...sinrs);
  const shares = sinrs.map((sinr) => Math.exp((least - sinr) / beta));
  return 10 * Math.log10(least - beta * Math.log(mean(shares)));
}

/** Blocks on six Rayleigh subbands, whose threshold is normal about the AWGN curve's middle. */
function synthetic(seed, trials, { scatterDb = 0, biasDb = 0 } = {}) {
  const random = seedrandom(String(seed));
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const blocks = range(trials).map(() => ({
    gains: range(6).map(() => -Math.log(random())),
    thresholdDb: MIDDLE_DB + biasDb + Math.hypot(DEVIATION_DB, scatterDb) * normal(),
  }));
  const all = SNRS_DB.flatMap((snrDb) =>
    blocks.map(({ gains, thresholdDb }, trial) => ({
      sinrs: gains.map((gain) => gain * 10 ** (snrDb / 10)),
      thresholdDb,
      group: trial % FIT_GROUPS,
    })),
  );
  const thresholds = range(trials).map(() => MIDDLE_DB + DEVIATION_DB * normal());
  const axis = Float64Array.from(range(13), (step) => MIDDLE_DB + 0.15 * (step - 6));
  const fallWithout = (group) => {
    const kept = thresholds.filter((_, trial) => trial % FIT_GROUPS !== group);
    const errors = axis.map((sinrDb) => kept.filter((threshold) => threshold > sinrDb).length);
    return fitWaterfall({ errors, trials: axis.map(() => kept.length) }, axis);
  };
  return {
    samples: {
      errors: Uint8Array.from(all, ({ sinrs, thresholdDb }) => eesmDb(sinrs, BETA) < thresholdDb),
      groups: Uint8Array.from(all, ({ group }) => group),
    },
    tables: BETAS_DB.map((betaDb) =>
      Float32Array.from(all, ({ sinrs }) => eesmDb(sinrs, 10 ** (betaDb / 10))),
    ),
    fall: { ...fallWithout(-1), replicates: range(FIT_GROUPS).map(fallWithout) },
    curve: [...axis].map((sinrDb) => ({
      sinrDb,
      bler: gaussianTail((sinrDb - MIDDLE_DB) / DEVIATION_DB),
    })),
  };
}

test("the fit finds the β that made the errors, and that β predicts them", () => {
  const { samples, tables, fall, curve } = synthetic(1, 1000);
  const { beta } = fitBeta(samples, tables, fall);
  expect(beta.low).toBeLessThan(BETA);
  expect(beta.high).toBeGreaterThan(BETA);
  expect(beta.high / beta.low).toBeLessThan(1.2);
  const outcome = assess(samples, sinrsAt(tables, 10 * Math.log10(BETA)), 4, { curve, fall });
  expect([outcome.errorLowDb, outcome.errorHighDb < 0.3]).toEqual([0, true]);
  for (const [snr, predicted] of outcome.predictedBler.entries()) {
    const counted = mean([...samples.errors.subarray(1000 * snr, 1000 * (snr + 1))]);
    expect(Math.abs(predicted - counted)).toBeLessThan(0.02);
  }
});

test("a known bias and scatter of the effective SINR are measured in dB", () => {
  const { samples, tables, ...awgn } = synthetic(2, 1000, { biasDb: 0.6, scatterDb: 0.8 });
  const outcome = assess(samples, sinrsAt(tables, 10 * Math.log10(BETA)), 4, awgn);
  expect(Math.abs(outcome.biasDb - 0.6)).toBeLessThan(0.1);
  expect(Math.abs(outcome.scatterDb - 0.8)).toBeLessThan(0.12);
  expect(outcome.errorLowDb < 1 && outcome.errorHighDb > 1).toBe(true);
});

test("there is no β where none fits, or where the trials are too few to tell", () => {
  const far = synthetic(3, 100, { biasDb: -3 });
  expect(fitBeta(far.samples, far.tables, far.fall)).toEqual({ doubt: "outOfRange" });
  const few = synthetic(4, 32, { scatterDb: 3 });
  expect(fitBeta(few.samples, few.tables, few.fall)).toEqual({ doubt: "fewTrials" });
});

test("the table is read straight between its points, and level beyond them", () => {
  const curve = [1, 0.5, 0].map((bler, sinrDb) => ({ sinrDb, bler }));
  expect([-5, 0.5, 1, 1.8, 9].map((sinrDb) => +blerAt(curve, sinrDb).toFixed(6))).toEqual([
    1, 0.75, 0.5, 0.1, 0,
  ]);
});

fullOnly(test)("β's interval holds the truth in about 95 of 100 calibrations", () => {
  const betas = range(100).map((seed) => {
    const { samples, tables, fall } = synthetic(100 + seed, 400, { scatterDb: 0.3 });
    return fitBeta(samples, tables, fall).beta;
  });
  const hits = betas.filter(({ low, high }) => low < BETA && BETA < high).length;
  expect(hits).toBeGreaterThanOrEqual(89);
  expect(mean(betas.map(({ value }) => value)) / BETA).toBeCloseTo(1, 1);
});
