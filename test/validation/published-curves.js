// Our SNR for an error rate, against other simulators'. Each check yields rows for `run.js`.
import { simulate } from "../../dist/sim/running/simulate.js";
import { curveOf, scenarioFrom } from "../support/simulation.js";
import { vectors } from "../support/vectors.js";

const published = vectors("published-curves");
const MODULATIONS = { 2: "QPSK", 4: "16QAM", 6: "64QAM" };
const LOWEST_TURBO_RATE = 1e-3;
/** 10 log10(6144 / 18444), for BPSK. */
const TURBO_SNR_MINUS_EB_N0_DB = -4.774;

async function crossings(scenario) {
  return curveOf(await simulate(scenarioFrom(scenario)), "bler").crossings;
}

/** A coarse sweep finds the waterfall, and a fine one measures it. */
async function snrAtTenPercent(scenario, nearDb) {
  const sweep = async (centreDb, step, steps, stop) => {
    const snrDb = { from: centreDb - steps * step, to: centreDb + steps * step, step };
    const [crossing] = await crossings({ ...scenario, snrDb, stop, compare: { targets: [0.1] } });
    return crossing?.snrDb ?? NaN;
  };
  const roughDb = await sweep(nearDb, 0.25, 8, { errors: 50, maxTrials: 500 });
  if (Number.isNaN(roughDb)) return NaN;
  return sweep(Number(roughDb.toFixed(1)), 0.1, 2, { errors: 1000, maxTrials: 10_000 });
}

export async function* turboCurve() {
  const { points } = published.turbo;
  const end = points.findIndex(({ fer }) => fer < LOWEST_TURBO_RATE);
  const [above, below] = [points[end - 1], points[end]];
  const share = Math.log(above.fer / LOWEST_TURBO_RATE) / Math.log(above.fer / below.fer);
  const references = [
    ...points.slice(0, end),
    { fer: LOWEST_TURBO_RATE, ebN0Db: above.ebN0Db + share * (below.ebN0Db - above.ebN0Db) },
  ];
  const measured = await crossings({
    link: "code",
    code: { type: "turbo", infoBits: 6144, codedBits: 18444, crc: false, modulation: "BPSK" },
    receiver: { turboIterations: 6 },
    snrDb: {
      from: 0.25 + TURBO_SNR_MINUS_EB_N0_DB,
      to: 0.8 + TURBO_SNR_MINUS_EB_N0_DB,
      step: 0.05,
    },
    stop: { errors: 1000, maxTrials: 300_000 },
    compare: { targets: references.map(({ fer }) => fer) },
  });
  for (const { fer, ebN0Db } of references) {
    const snrDb = measured.find(({ target }) => target === fer)?.snrDb ?? NaN;
    yield {
      what: `Eb/N0 for FER ${fer}`,
      referenceDb: ebN0Db,
      measuredDb: snrDb - TURBO_SNR_MINUS_EB_N0_DB,
      allowedDb: [-0.05, 0.05],
    };
  }
}

export async function* cqiThresholds() {
  for (const point of published.cqi.points) {
    const { cqi, bitsPerSymbol, infoBits, codedBits, snrDbAt10Percent } = point;
    const code = { infoBits, codedBits, modulation: MODULATIONS[bitsPerSymbol] };
    yield {
      what: `CQI ${cqi}`,
      referenceDb: snrDbAt10Percent,
      measuredDb: await snrAtTenPercent({ link: "code", code }, snrDbAt10Percent),
      allowedDb: [-0.7, 0.2],
    };
  }
}

export async function* pdschThresholds() {
  for (const { mcs, idealDb, estimatedDb } of published.pdsch.points) {
    const measure = (estimator) =>
      snrAtTenPercent({ link: "pdsch", receiver: { estimator }, pdsch: { mcs } }, idealDb);
    const ourIdealDb = await measure("ideal");
    yield {
      what: `MCS ${mcs}, ideal`,
      referenceDb: idealDb,
      measuredDb: ourIdealDb,
      allowedDb: [-0.8, 0.1],
    };
    yield {
      what: `MCS ${mcs}, lmmse`,
      referenceDb: estimatedDb,
      measuredDb: await measure("lmmse"),
      allowedDb: [ourIdealDb - estimatedDb, 0],
    };
  }
}
