// How the links between several antennas relate. A link's number is port · receive antennas + antenna.
import { lowRankRoot } from "../phy/mathematics/cholesky.js";
import { type Complex, complex, phasor, times } from "../phy/mathematics/complex.js";
import { raised } from "../phy/mathematics/powers.js";
import type { CorrelationLevel, Propagation } from "./propagation.js";

/**
 * The correlation of the outermost antennas at each end. TS 36.101 Table B.2.3.2-1 gives it for
 * the downlink, and TS 36.104 Table B.5.2-1 the same for the uplink.
 */
const OUTERMOST: Record<CorrelationLevel, { transmitter: number; receiver: number }> = {
  low: { transmitter: 0, receiver: 0 },
  medium: { transmitter: 0.3, receiver: 0.9 },
  high: { transmitter: 0.9, receiver: 0.9 },
};

function arrayRoot(antennas: number, outermost: number): Complex[][] {
  const correlation = (a: number, b: number): Complex =>
    complex(a === b ? 1 : raised(outermost, ((a - b) / (antennas - 1)) ** 2));
  return lowRankRoot(antennas, correlation, 1e-12);
}

/** Columns c with Σ c cᴴ = R_transmitter ⊗ R_receiver (TS 36.101 B.2.3.1). */
export function correlationRoot(propagation: Propagation): Complex[][] {
  const { transmitter, receiver } = OUTERMOST[propagation.correlation];
  const receiverRoot = arrayRoot(propagation.receiveAntennas, receiver);
  return arrayRoot(propagation.transmitAntennas, transmitter).flatMap((left) =>
    receiverRoot.map((right) => left.flatMap((a) => right.map((b) => times(a, b)))),
  );
}

/** The static channels of TS 36.101 B.1, in quarter turns: by ports, antenna and port. */
const STATIC_PHASES: Record<number, readonly (readonly number[])[]> = {
  1: [[0]],
  2: [
    [0, 1],
    [0, -1],
  ],
  4: [
    [0, 0, 1, 1],
    [0, 0, -1, -1],
    [0, 2, 1, -1],
    [0, 2, -1, 1],
  ],
};

export function hasStaticChannel(ports: number): boolean {
  return ports in STATIC_PHASES;
}

export function staticGain(ports: number, port: number, antenna: number): Complex {
  const rows = STATIC_PHASES[ports];
  return phasor(rows[antenna % rows.length][port] / 4);
}
