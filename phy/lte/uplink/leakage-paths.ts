// How the users' energy reaches other codes, for each cause of leakage. It is all set-up work.
import {
  type Complex,
  conjugate,
  scaled,
  squaredMagnitude,
  times,
} from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { mean, sum } from "../../mathematics/sums.js";
import type { CoefficientPrior } from "../../receiver/power-fit.js";
import {
  couplingOf,
  entriesOf,
  pathResponse,
  type Response,
  type SignalledPucch,
  slopeResponse,
  takenBins,
} from "./code-responses.js";
import type { SlotCodes } from "./pucch-layout.js";

export interface Cause {
  /** How it spreads a user's signal. The cause's coefficient scales that energy. */
  response(space: SignalledPucch["space"], codes: readonly SlotCodes[]): Response;
  readonly prior: CoefficientPrior;
  /** About the share of a signal that a coefficient of 1 moves to the most exposed code. */
  readonly largestShare: number;
}

/** A slope is a poor model of a path as late as ETU's last. */
const ECHO_US = 4;

/**
 * The mean square of the paths' delays in µs², that of their Doppler shifts in Hz², and the share of
 * long echoes. The first two are in the order of `AXES`. The priors are wide enough for anything from AWGN to ETU at speed.
 * Where slope and echo cannot be told apart, they favour the slope, which leaks to both sides.
 */
export const CAUSES: readonly Cause[] = [
  {
    response: (space, codes) => slopeResponse(space, codes, "delay"),
    prior: { mean: 0.4, deviation: 1 },
    largestShare: 0.033,
  },
  {
    response: (space, codes) => slopeResponse(space, codes, "frequency"),
    prior: { mean: 150 ** 2, deviation: 300 ** 2 },
    largestShare: 1.26e-6,
  },
  {
    response: (space, codes) => pathResponse(space, codes, ECHO_US),
    prior: { mean: 0, deviation: 0.03 },
    largestShare: 0.77,
  },
];

/** By user and cause. */
export type Spreads = readonly (readonly Response[])[];

export function spreadsOf({ space, users }: SignalledPucch): Spreads {
  return users.map((codes) => CAUSES.map((cause) => cause.response(space, codes)));
}

/** Who leaks into a filter. */
export interface Sources {
  readonly users: Int32Array;
  /** By source, its ACK/NACK value, the value that the filter looks for, and cause. */
  readonly energies: Float64Array;
}

/** Below this, a coupling is the rounding of orthogonal codes. */
const NO_LEAKAGE = 1e-12;
/** Pilots and data never cancel as exactly as the model has it. */
const SWING_SHARE = 0.9;

/** Into a user's filter, from all other users. */
export function sourcesInto(
  filter: Response,
  user: number,
  spreads: Spreads,
  symbols: readonly Complex[],
): Sources {
  const couplings = spreads.map((byCause) => byCause.map((sent) => couplingOf(filter, sent)));
  const users = tabulate(spreads.length, (other) => other).filter(
    (other) =>
      other !== user &&
      couplings[other].some(
        ({ energy }, cause) => energy * CAUSES[cause].prior.deviation > NO_LEAKAGE,
      ),
  );
  const turns = symbols.flatMap((sent) => symbols.map((sought) => times(sent, conjugate(sought))));
  const energies = users.flatMap((other) =>
    turns.flatMap((turn) =>
      couplings[other].map(({ energy, swing }) => energy + SWING_SHARE * times(swing, turn).real),
    ),
  );
  return { users: Int32Array.from(users), energies: Float64Array.from(energies) };
}

/** By sender and cause: the mean energy in a user's mismatch. `filters` are by user. */
export function leakageIntoMismatches(filters: readonly Response[], spreads: Spreads): number[][] {
  return spreads.map((byCause, sender) =>
    byCause.map(
      (response) =>
        sum(filters.toSpliced(sender, 1).map((filter) => couplingOf(filter, response).energy)) /
        filters.length,
    ),
  );
}

/** The filter that gathers what a user's own filter leaves on its two codes. */
export function mismatchFilter(own: Response): Response {
  return own.map(({ data: [data], pilot: [pilot] }) => {
    const ratio = Math.sqrt(squaredMagnitude(pilot.value) / squaredMagnitude(data.value));
    return {
      data: [{ bin: data.bin, value: scaled(data.value, ratio) }],
      pilot: [{ bin: pilot.bin, value: scaled(pilot.value, -1 / ratio) }],
    };
  });
}

/** Unused codes that are about equally open to each cause. */
export interface CodeGroup {
  readonly bins: readonly number[];
  /** By user and cause: the mean energy in one of them. */
  readonly energies: readonly (readonly number[])[];
}

/** Shares of what the most exposed code gets of a cause. They sort the codes into three levels. */
const NEAR = 0.2;
const FAINT = 0.008;

/** The largest first. */
export function unusedGroups(signalled: SignalledPucch, spreads: Spreads): CodeGroup[] {
  const { bins } = signalled.space;
  const byBin = spreads.map((byCause) =>
    byCause.map((response) => {
      const energies = new Float64Array(bins);
      for (const { bin, value } of entriesOf(response)) energies[bin] += squaredMagnitude(value);
      return energies;
    }),
  );
  const taken = takenBins(signalled);
  const unused = tabulate(bins, (bin) => bin).filter((bin) => !taken[bin]);
  const levels = CAUSES.map((_, cause) => {
    const totals = unused.map((bin) => sum(byBin.map((byCause) => byCause[cause][bin])));
    const most = Math.max(...totals);
    return totals.map((total) => (total > NEAR * most ? 2 : total > FAINT * most ? 1 : 0));
  });
  const groups = new Map<string, number[]>();
  unused.forEach((bin, index) => {
    const key = levels.map((level) => level[index]).join();
    groups.set(key, [...(groups.get(key) ?? []), bin]);
  });
  return [...groups.values()]
    .sort((a, b) => b.length - a.length)
    .map((own) => ({
      bins: own,
      energies: byBin.map((byCause) =>
        byCause.map((energies) => mean(own.map((bin) => energies[bin]))),
      ),
    }));
}
