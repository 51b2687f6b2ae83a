import { lowRankRoot } from "../mathematics/cholesky.js";
import { complex } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/lists.js";
import { onDemand } from "../mathematics/memoising.js";
import { innerProduct, orthonormalAxes, type Vector, vectorOf } from "../mathematics/vectors.js";
import type { PilotFilterConfig } from "./pilot-filter.js";

/** The share of the channel's power that the shapes may leave out: −70 dB. */
export const NEGLECTED_POWER = 1e-7;
/** What the pilots see of a shape with less energy than this is far below any noise. */
export const UNSEEN_ENERGY = 1e-12;

/**
 * A channel with given statistics, as h(symbol, subcarrier) = Σ c[b][a] · time[symbol][b] ·
 * frequency[subcarrier][a] with uncorrelated coefficients c of unit power. There are at most as
 * many frequency shapes a as paths. Of the time shapes b it has only those that the pilots see.
 */
export interface ChannelBasis {
  /** Only the subcarriers of pilots and elements have an entry. */
  readonly frequency: readonly Vector[];
  readonly time: readonly (readonly number[])[];
}

export function channelBasis(config: PilotFilterConfig): ChannelBasis {
  return { frequency: frequencyShapes(config), time: timeShapes(config) };
}

/** Whether the channel has more frequency shapes than so many. It stops counting there. */
export function hasMoreShapes(config: PilotFilterConfig, count: number): boolean {
  const [first] = config.pilots[0].subcarriers;
  return frequencyShapes(config, count + 1)[first].real.length > count;
}

function frequencyShapes(
  { numerology, pilots, elements, statistics }: PilotFilterConfig,
  mostShapes?: number,
): Vector[] {
  const used = [
    ...new Set([
      ...pilots.flatMap(({ subcarriers }) => subcarriers),
      ...elements.map((element) => numerology.subcarrierOf(element)),
    ]),
  ];
  const correlationAt = onDemand((spacings) =>
    statistics.frequencyCorrelation(spacings * numerology.spacingHz),
  );
  const shapes = lowRankRoot(
    used.length,
    (a, b) => correlationAt(numerology.frequencies[used[a]] - numerology.frequencies[used[b]]),
    NEGLECTED_POWER,
    mostShapes,
  );
  const bySubcarrier: Vector[] = [];
  used.forEach((subcarrier, row) => {
    bySubcarrier[subcarrier] = vectorOf(shapes.length, (shape) => shapes[shape][row]);
  });
  return bySubcarrier;
}

function timeShapes({ numerology, pilots, statistics }: PilotFilterConfig): number[][] {
  const seconds = tabulate(numerology.symbols, (symbol) => numerology.symbolCentreSeconds(symbol));
  const shapes = lowRankRoot(
    seconds.length,
    (a, b) => complex(statistics.timeCorrelation(seconds[a] - seconds[b])),
    NEGLECTED_POWER,
  );
  const bySymbol = seconds.map((_, symbol) =>
    vectorOf(shapes.length, (shape) => shapes[shape][symbol]),
  );
  const seen = orthonormalAxes(
    pilots.map(({ symbol }) => bySymbol[symbol]),
    UNSEEN_ENERGY,
  );
  return bySymbol.map((row) => seen.map((axis) => innerProduct(row, axis).real));
}
