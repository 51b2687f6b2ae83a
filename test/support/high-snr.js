// Looks for curves that get worse at a high SNR.
import { fixedTrials, simulateHere } from "./simulation.js";

const data = { mcs: 24, allocation: { count: 2 } };
export const HIGH_SNR_SECTIONS = {
  pdsch: { pdsch: data },
  pusch: { pusch: data },
  pdcch: { pdcch: {} },
  phich: { phich: {} },
  pucch: { pucch: { users: 6 } },
  harq: { pdsch: data },
  cell: { cell: { localized: 2, subframes: 10, warmUpSubframes: 10 } },
};
const ERROR_RATES = ["bler", "residualBler", "grantMissed", "ackMissed", "ackToNack", "nackToAck"];

/** Each curve of each estimator that is clearly worse at some SNR than at a lower one. All SNRs see the same trials. */
export async function risesIn({ link, receiver, ...rest }, trials) {
  const { curves } = await simulateHere({
    link,
    carrier: { resourceBlocks: 6 },
    ...HIGH_SNR_SECTIONS[link],
    ...rest,
    variants: {
      ideal: { receiver: { estimator: "ideal" } },
      ls: { receiver: { estimator: "ls", ...receiver } },
      lmmse: { receiver },
      practical: { receiver: { estimator: "practical" } },
    },
    snrDb: [20, 30, 40, 50, 60],
    stop: fixedTrials(trials),
  });
  const isWorse =
    link === "cell"
      ? (low, high) => high.value < 0.85 * low.value
      : (low, high) => high.errors > low.errors + 2 + 2 * Math.sqrt(low.errors);
  return curves
    .filter(({ metric }) =>
      link === "cell" ? metric === "cellThroughput" : ERROR_RATES.includes(metric),
    )
    .filter(({ points }) =>
      points.some((low, at) => points.slice(at + 1).some((high) => isWorse(low, high))),
    )
    .map(
      ({ variant, metric, points }) =>
        `${variant} ${metric}: ${points.map(({ value }) => value.toFixed(3)).join(" ")}`,
    );
}
