// The engine's intervals, what pairing saves, and rare sampling. Each check gives a table, and whether it is met.
import {
  estimateCrossing,
  estimateGain,
  jackknifeVariance,
} from "../../dist/sim/engine/crossings.js";
import { estimateMetric } from "../../dist/sim/engine/rates.js";
import { Selector } from "../../dist/sim/engine/selection.js";
import { metricIndex } from "../../dist/sim/links/shared/contract/metrics.js";
import { simulationOf } from "../../dist/sim/links/simulations.js";
import { loadScenario } from "../../dist/sim/loading/load.js";
import { localWorkers, simulate, Simulation } from "../../dist/sim/running/simulate.js";
import { shippedScenarios } from "../../dist/sim/scenario/shipped.js";
import { COVERAGE_CASES, coverageOf } from "../support/coverage.js";
import { CLOSED_FORMS, distanceBetween, MANY_USERS } from "../support/rare-cases.js";
import { mean, range } from "../support/signals.js";
import { curveOf, scenarioFrom, simulateHere } from "../support/simulation.js";

const SEEDS = 2000;
/** 95%, less three standard errors. */
const leastCoverage = (draws) => 0.95 - 3 * Math.sqrt((0.95 * 0.05) / draws);
const percent = (share) => `${(100 * share).toFixed(1)}%`;

export async function* coverage() {
  for (const [name, settings] of Object.entries(COVERAGE_CASES)) {
    const shares = Object.values(await coverageOf(settings, SEEDS));
    yield {
      cells: [name, ...shares.map(percent)],
      met: Math.min(...shares) > leastCoverage(SEEDS),
    };
  }
}

/** For each gain at the last target: the variance that independent runs would give it, over its own. */
export function pairingFactors({ scenario: { link, compare, cases }, ledger }) {
  const metric = metricIndex(simulationOf(link).metrics, compare.metric);
  const crossings = new Selector(ledger).select().outcomes.map((outcomes) => {
    const points = outcomes.flatMap((point) => {
      const parts = ledger.counts(point, metric);
      const rate = estimateMetric(parts, "errorRate");
      return rate ? { snrDb: point.snrDb, counts: parts[rate.part], rate } : [];
    });
    return estimateCrossing(points, compare.targets.at(-1));
  });
  const variants = cases[0].length;
  const baseline = cases[0].findIndex(({ summary }) => summary.name === compare.baseline);
  return crossings.flatMap((own, curve) => {
    const reference = crossings[curve - (curve % variants) + baseline];
    if (!own || !reference) return [];
    const [one, other, gain] = [reference, own, estimateGain(reference, own)].map(
      ({ replicates }) => jackknifeVariance(replicates),
    );
    return gain > 0 ? (one + other) / gain : [];
  });
}

export async function* pairing() {
  for (const name of shippedScenarios().keys()) {
    const scenario = loadScenario(name);
    if (scenario.link === "cell" || scenario.cases[0].length === 1) continue;
    const simulation = new Simulation(scenario);
    await simulation.advance(localWorkers(scenario));
    const factors = pairingFactors(simulation).sort((a, b) => a - b);
    if (factors.length === 0) continue;
    const shown = [factors[0], factors[factors.length >> 1], factors.at(-1)];
    yield { cells: [name, ...shown.map((factor) => factor.toFixed(1))] };
  }
}

const shown = ({ value, low, high }) =>
  `${value.toExponential(2)} ±${percent((high - low) / 2 / value)}`;

async function pointAt(scenario, metric, settings) {
  const results = await simulate(scenarioFrom({ ...scenario, compare: { metric }, ...settings }));
  return { ...curveOf(results, metric).points[0], seconds: results.timing.wallSeconds.toFixed(1) };
}

const rareTo = (precision) => ({ sampling: "rare", stop: { precision } });
const etu = (rx) => ({ antennas: { rx }, channel: { model: "ETU", dopplerHz: 70 } });

/** One user and the default receiver, each at an SNR for about 1e-6. */
const ONE_IN_A_MILLION = [
  ["phich, 1×1", "ackToNack", { link: "phich", ...etu(1), phich: { users: 1 }, snrDb: 13.8 }],
  ["phich, 1×2", "ackToNack", { link: "phich", ...etu(2), phich: { users: 1 }, snrDb: 3.3 }],
  ["pucch, 1×2", "ackMissed", { link: "pucch", ...etu(2), pucch: { users: 1 }, snrDb: 0.7 }],
  ["pucch, 1×2", "nackToAck", { link: "pucch", ...etu(2), pucch: { users: 1 }, snrDb: -2.4 }],
];

export async function* rare() {
  for (const { name, scenario, metric, truth } of CLOSED_FORMS) {
    const snrDb = scenario.snrDb.at(-1);
    const point = await pointAt(scenario, metric, { snrDb, ...rareTo(0.05) });
    const value = truth(snrDb);
    const met = distanceBetween(point, { value, low: value, high: value }) < 3;
    yield { cells: [name, shown(point), point.seconds, value.toExponential(2)], met };
  }
  for (const { name, scenario, metric } of MANY_USERS) {
    const point = await pointAt(scenario, metric, rareTo(0.05));
    const plain = await pointAt(scenario, metric, {
      seed: 2,
      stop: { precision: 0.05, maxTrials: 1e7 },
    });
    yield {
      cells: [name, shown(point), point.seconds, shown(plain)],
      met: distanceBetween(point, plain) < 3,
    };
  }
  for (const [name, metric, scenario] of ONE_IN_A_MILLION) {
    const point = await pointAt(scenario, metric, rareTo(0.1));
    yield { cells: [`${name} ETU, ${metric}`, shown(point), point.seconds, ""] };
  }
  const [seeds, { scenario, metric, truth }] = [300, CLOSED_FORMS[1]];
  const held = [];
  for (const seed of range(seeds)) {
    const settings = { seed, sampling: "rare", compare: { metric }, stop: { errors: 100 } };
    const { low, high, snrDb } = curveOf(
      await simulateHere({ ...scenario, ...settings }),
      metric,
    ).points.at(-1);
    held.push(Number(low <= truth(snrDb) && truth(snrDb) <= high));
  }
  yield {
    cells: [`coverage at 1e-7, ${seeds} seeds`, percent(mean(held)), "", "95%"],
    met: mean(held) > leastCoverage(seeds),
  };
}
