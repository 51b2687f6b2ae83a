// What the practical receiver loses against lmmse, on the same fading and noise.
import { simulate } from "../../dist/sim/running/simulate.js";
import { scenarioFrom } from "../support/simulation.js";

/** Each with SNRs around 10% BLER, for MCS 5 (QPSK), 14 (16QAM) and 24 (64QAM). */
const CHANNELS = [
  { model: "EPA", dopplerHz: 5, snrsDb: { 5: 1, 14: 8.5, 24: 16 } },
  { model: "EVA", dopplerHz: 70, snrsDb: { 5: -0.5, 14: 7, 24: 15 } },
  { model: "ETU", dopplerHz: 300, snrsDb: { 5: -1, 14: 7, 24: 15.5 } },
];
const OFFSETS = {
  early: { timingOffsetUs: -2, frequencyOffsetHz: 300 },
  late: { timingOffsetUs: 2, frequencyOffsetHz: -300 },
};
const ALLOWED_DB = 1;
const ALLOWED_FOR_OFFSETS_DB = 0.5;
const TRIALS = 2000;

export async function* practicalLoss() {
  const receiver = { estimator: "practical" };
  for (const { snrsDb, ...channel } of CHANNELS) {
    for (const [mcs, snrDb] of Object.entries(snrsDb)) {
      const scenario = scenarioFrom({
        link: "pdsch",
        carrier: { resourceBlocks: 25 },
        antennas: { rx: 2 },
        channel,
        pdsch: { mcs: Number(mcs) },
        snrDb: [-2, -1, 0, 1, 2].map((step) => snrDb + step),
        stop: { minTrials: TRIALS, maxTrials: TRIALS },
        compare: { targets: [0.1] },
        variants: {
          lmmse: {},
          practical: { receiver },
          early: { receiver, channel: OFFSETS.early },
          late: { receiver, channel: OFFSETS.late },
        },
      });
      const { comparisons, curves } = await simulate(scenario);
      const losses = ["practical", ...Object.keys(OFFSETS)].map((name) =>
        comparisons.find(({ variant }) => variant === name),
      );
      const [own, ...withOffsets] = losses.map((loss) => -loss?.gainDb);
      yield {
        cells: [
          `${channel.model} ${channel.dopplerHz} Hz, MCS ${mcs}`,
          curves[0].crossings[0]?.snrDb.toFixed(1) ?? "",
          ...losses.map((loss) =>
            loss ? `${(-loss.gainDb).toFixed(2)} ± ${((loss.high - loss.low) / 2).toFixed(2)}` : "",
          ),
        ],
        met: own <= ALLOWED_DB && withOffsets.every((loss) => loss <= own + ALLOWED_FOR_OFFSETS_DB),
      };
    }
  }
}
