import { lowRankRoot } from "../phy/mathematics/cholesky.js";
import { type Complex, complex } from "../phy/mathematics/complex.js";
import type { CorrelationLevel } from "./propagation.js";

/** β of TS 36.101 Table B.2.3.2-1: the correlation of a terminal's outermost antennas. */
const TERMINAL_CORRELATION: Record<CorrelationLevel, number> = { low: 0, medium: 0.9, high: 0.9 };

/** Columns c with Σ c cᴴ = R_UE of TS 36.101 B.2.3.1. */
export function terminalCorrelationRoot(antennas: number, level: CorrelationLevel): Complex[][] {
  const correlation = (a: number, b: number): Complex =>
    complex(a === b ? 1 : TERMINAL_CORRELATION[level] ** (((a - b) / (antennas - 1)) ** 2));
  return lowRankRoot(antennas, correlation, 1e-12);
}
