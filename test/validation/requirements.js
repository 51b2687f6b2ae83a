// Our SNR for each 3GPP requirement on a control channel, with real estimation.
import { simulate } from "../../dist/sim/simulate.js";
import {
  PDCCH_REQUIREMENTS,
  PHICH_REQUIREMENTS,
  PUCCH_REQUIREMENTS,
} from "../support/requirements.js";
import { curveOf, fixedTrials, scenarioFrom } from "../support/simulation.js";

/** Each row has a seed of its own, so that rows do not all err the same way. */
async function measure({ name, scenario, snrDb, metric, target }, seed, trials) {
  const results = await simulate(
    scenarioFrom({
      ...scenario,
      seed,
      snrDb: [-6, -5, -4, -3, -2, -1, 0].map((offsetDb) => snrDb + offsetDb),
      stop: fixedTrials(trials),
      compare: { metric, targets: [target] },
    }),
  );
  const measuredDb = curveOf(results, metric).crossings[0]?.snrDb ?? NaN;
  return {
    results,
    row: { what: name, referenceDb: snrDb, measuredDb, allowedDb: [-Infinity, 0] },
  };
}

export async function* pucchRequirements() {
  for (const [seed, requirement] of PUCCH_REQUIREMENTS.entries()) {
    const { results, row } = await measure(requirement, seed, 40_000);
    // At the required SNR. Among so many rows, a 95% interval would miss 1% by chance.
    const { value, samples } = curveOf(results, "dtxToAck").points.at(-1);
    const kept = value <= 0.01 + 3.5 * Math.sqrt(0.01 / samples);
    yield { ...row, what: `${row.what}, DTX→ACK ${(100 * value).toFixed(2)}%`, failed: !kept };
  }
}

export async function* phichRequirements() {
  for (const [seed, requirement] of PHICH_REQUIREMENTS.entries())
    yield (await measure(requirement, seed, 300_000)).row;
}

export async function* pdcchRequirements() {
  for (const [seed, requirement] of PDCCH_REQUIREMENTS.entries())
    yield (await measure(requirement, seed, 40_000)).row;
}
