// The independent branches that lie behind the energy received on some resource elements: the
// eigenvalues of the channel's covariance over them, their ports and the receive antennas.
import { lowRankRoot } from "../../phy/mathematics/cholesky.js";
import { type Complex, complex, scaled, sumOf } from "../../phy/mathematics/complex.js";
import { hermitianEigenvalues } from "../../phy/mathematics/eigenvalues.js";
import { tabulate } from "../../phy/mathematics/lists.js";
import { onDemand } from "../../phy/mathematics/memoising.js";
import { sum } from "../../phy/mathematics/sums.js";
import { innerProduct, vectorOf } from "../../phy/mathematics/vectors.js";
import type { Numerology } from "../../phy/ofdm/numerology.js";
import { correlationRoot } from "../antenna-correlation.js";
import type { Propagation } from "../propagation.js";
import { assumedStatistics } from "../statistics.js";
import { type Branch, ricianBranch } from "./branches.js";

/** One port's share in a signal, on one element. */
export interface Use {
  readonly element: number;
  readonly port: number;
  readonly power: number;
}

/** A share of the power that is lost in rounding. */
const NEGLIGIBLE = 1e-13;
/** An eigenvalue problem takes the cube of this. */
const MOST_MODES = 48;

/**
 * The branches of Σ power · |h|², over the uses and the receive antennas. If the channel has more
 * than `MOST_MODES` ways to vary there, the weakest count as a fixed gain of their mean power.
 * That only takes fading away, so a lower bound on an error rate stays one.
 */
export function branchesOf(
  propagation: Propagation,
  numerology: Numerology,
  uses: readonly Use[],
): Branch[] {
  const power = sum(uses.map((use) => use.power));
  // This is the place for a Rician channel's K factor. The same K for every branch is right for
  // independent branches that each have the direct path; otherwise that path's power must be
  // shared out by its projections on the eigenvectors.
  const kFactor = propagation.fading ? 0 : Infinity;
  const { modes, rest } = propagation.fading
    ? modesAtOneAntenna(propagation, numerology, uses, power)
    : { modes: [power], rest: 0 };
  const antennas = correlationRoot({ ...propagation, transmitAntennas: 1 });
  const receiving = hermitianEigenvalues(antennas.length, (a, b) =>
    complex(sum(antennas[a].map(({ real }, antenna) => real * antennas[b][antenna].real))),
  );
  return [
    ...modes.flatMap((mode) => receiving.map((share) => ricianBranch(mode * share, kFactor))),
    ...(rest > 0 ? [ricianBranch(rest * propagation.receiveAntennas, Infinity)] : []),
  ];
}

/** The uses of one port in one OFDM symbol. */
interface Row {
  readonly port: number;
  readonly symbol: number;
  readonly uses: Use[];
}

function rowsOf(numerology: Numerology, uses: readonly Use[]): Row[] {
  const rows = new Map<number, Row>();
  for (const use of uses) {
    const symbol = numerology.symbolOf(use.element);
    const key = use.port * numerology.symbols + symbol;
    const row = rows.get(key) ?? { port: use.port, symbol, uses: [] };
    row.uses.push(use);
    rows.set(key, row);
  }
  return [...rows.values()];
}

/** Shapes over some positions, with Σ shape · shapeᴴ their covariance. Each is indexed by position. */
function shapesOver(
  positions: readonly number[],
  covariance: (a: number, b: number) => Complex,
): Complex[][] {
  const distinct = [...new Set(positions)];
  const entry = (a: number, b: number): Complex => covariance(distinct[a], distinct[b]);
  return lowRankRoot(distinct.length, entry, NEGLIGIBLE).map((column) => {
    const shape: Complex[] = [];
    distinct.forEach((position, row) => (shape[position] = column[row]));
    return shape;
  });
}

/**
 * The channel is a sum of products of a shape over the ports, one over time and one over
 * frequency, under independent weights. The products' Gram matrix has the same eigenvalues as the
 * covariance over the uses, and is small however many those are.
 */
function modesAtOneAntenna(
  propagation: Propagation,
  numerology: Numerology,
  uses: readonly Use[],
  power: number,
): { modes: number[]; rest: number } {
  const rows = rowsOf(numerology, uses);
  const statistics = assumedStatistics(propagation, {
    timingToleranceUs: 0,
    frequencyToleranceHz: 0,
  });
  const overSpacings = onDemand((spacings) =>
    statistics.frequencyCorrelation(spacings * numerology.spacingHz),
  );
  const overFrequency = shapesOver(
    uses.map(({ element }) => numerology.subcarrierOf(element)),
    (a, b) => overSpacings(numerology.frequencies[a] - numerology.frequencies[b]),
  );
  const overTime = shapesOver(
    rows.map(({ symbol }) => symbol),
    (a, b) =>
      complex(
        statistics.timeCorrelation(
          numerology.symbolCentreSeconds(a) - numerology.symbolCentreSeconds(b),
        ),
      ),
  );
  // The shapes over ports and over time are real.
  const overRows = correlationRoot({ ...propagation, receiveAntennas: 1 }).flatMap((overPorts) =>
    overTime.map((shape) =>
      rows.map(({ port, symbol }) => overPorts[port].real * shape[symbol].real),
    ),
  );
  const sampled = overFrequency.map((shape) =>
    rows.map(({ uses: own }) =>
      vectorOf(own.length, (place) =>
        scaled(shape[numerology.subcarrierOf(own[place].element)], Math.sqrt(own[place].power)),
      ),
    ),
  );
  const count = overFrequency.length;
  const productsByRow = onDemand((pair) =>
    sampled[pair % count].map((own, row) =>
      innerProduct(own, sampled[Math.floor(pair / count)][row]),
    ),
  );
  const gram = (a: number, b: number): Complex => {
    const [left, right] = [a, b].map((product) => overRows[Math.floor(product / count)]);
    const products = productsByRow((a % count) + count * (b % count));
    return sumOf(rows.length, (row) => scaled(products[row], left[row] * right[row]));
  };
  const ranked = tabulate(overRows.length * count, (product) => ({
    product,
    energy: gram(product, product).real,
  }))
    .filter(({ energy }) => energy > NEGLIGIBLE * power)
    .sort((a, b) => b.energy - a.energy);
  const modes = hermitianEigenvalues(Math.min(ranked.length, MOST_MODES), (a, b) =>
    gram(ranked[a].product, ranked[b].product),
  );
  return {
    modes: modes.filter((mode) => mode > NEGLIGIBLE * power),
    rest: sum(ranked.slice(MOST_MODES).map(({ energy }) => energy)),
  };
}
