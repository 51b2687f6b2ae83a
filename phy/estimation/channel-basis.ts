import type { Carrier } from "../carrier.js";
import { lowRankRoot } from "../mathematics/cholesky.js";
import { type Complex, complex, conjugate } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/sequences.js";
import type { ChannelStatistics } from "./estimator.js";

/** The share of the channel's power that the shapes may leave out: −70 dB. */
const NEGLECTED_POWER = 1e-7;

/**
 * A channel with given statistics, as h(symbol, subcarrier) = Σ c[b][a] · time[b][symbol] ·
 * frequency[a][subcarrier] with uncorrelated coefficients c of unit power. There are at most as
 * many frequency shapes as paths, and a handful of time shapes.
 */
export interface ChannelBasis {
  readonly frequency: readonly (readonly Complex[])[];
  readonly time: readonly (readonly number[])[];
}

export function channelBasis(carrier: Carrier, statistics: ChannelStatistics): ChannelBasis {
  const bySpacings = tabulate(carrier.subcarriers + 1, (spacings) =>
    statistics.frequencyCorrelation(spacings),
  );
  const inFrequency = (a: number, b: number): Complex => {
    const spacings = carrier.frequencyIndex(a) - carrier.frequencyIndex(b);
    return spacings < 0 ? conjugate(bySpacings[-spacings]) : bySpacings[spacings];
  };
  const inTime = (a: number, b: number): Complex =>
    complex(
      statistics.timeCorrelation(carrier.symbolCentreSeconds(a) - carrier.symbolCentreSeconds(b)),
    );
  return {
    frequency: lowRankRoot(carrier.subcarriers, inFrequency, NEGLECTED_POWER),
    time: lowRankRoot(carrier.symbols, inTime, NEGLECTED_POWER).map((shape) =>
      shape.map((value) => value.real),
    ),
  };
}
