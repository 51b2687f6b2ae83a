// Where the receiver looks for each user, and what it expects there. It is all set-up work.
import type { ChannelStatistics } from "../estimation/estimator.js";
import type { Complex } from "../mathematics/complex.js";
import { mean, sum, tabulate } from "../mathematics/sequences.js";
import { CYCLIC_SHIFTS } from "./base-sequences.js";
import { type CodeSpace, SHIFT_SECONDS } from "./code-space.js";
import { type Part, PARTS, type SlotCodes } from "./pucch-layout.js";

/** A share of a user's power that counts as none. */
const NEGLIGIBLE = 1e-3;

/** What the base station knows of a user that it has given a resource. */
export interface ExpectedUser {
  /** By slot. */
  readonly codes: readonly SlotCodes[];
  readonly power: number;
  readonly activity: number;
  readonly statistics: ChannelStatistics;
  /** The share of its power that leaks between subcarriers and symbols. */
  readonly leakage: number;
}

export interface WindowConfig {
  readonly users: readonly ExpectedUser[];
  readonly estimator: "ideal" | "ls" | "lmmse";
  /** The earliest and latest path that `ls` allows for. */
  readonly delaySpanSeconds: readonly [number, number];
  /** The pilots' share of the energy that is used: 0 if users share pilot codes. */
  readonly pilotShare: number;
}

/** One delay of a window in one slot. */
export interface Tap {
  readonly cells: Readonly<Record<Part, number>>;
  readonly dataPhase: Complex;
  /** Mean powers, once pilots and data are added: the user's own, and that of the others. */
  readonly signal: number;
  readonly leakage: number;
}

export interface DelayWindow {
  readonly taps: readonly Tap[];
  /** The mean power that the other users leave in an unused cell. */
  readonly unusedLeakage: number;
}

export interface WindowPlan {
  /** By user. */
  readonly windows: readonly DelayWindow[];
  /** Those that no user would reach on a flat and still channel. They show the leakage. */
  readonly unusedCells: readonly number[];
  /** The mean power that all users leave in one of them. */
  readonly unusedLeakage: number;
}

export function planWindows(space: CodeSpace, config: WindowConfig): WindowPlan {
  const { users, pilotShare } = config;
  const parts = PARTS.filter((part) => (part === "pilot" ? pilotShare > 0 : pilotShare < 1));
  const footprints = users.map(({ codes, statistics, power, leakage, activity }): Footprint => ({
    activity,
    home: space.meanPowers(codes, space.idealStatistics),
    powers: space.meanPowers(codes, statistics).map((gain) => power * (gain + leakage)),
  }));
  const unusedCells = tabulate(space.cells, (cell) => cell).filter((cell) =>
    footprints.every(({ home }) => home[cell] < NEGLIGIBLE),
  );
  const inUnused = footprints.map(({ activity, powers }) =>
    unusedCells.length === 0 ? 0 : activity * mean(unusedCells.map((cell) => powers[cell])),
  );

  const windows = users.map(({ codes }, user): DelayWindow => {
    const others = footprints.toSpliced(user, 1);
    const taps = codes.flatMap((slotCodes, slot) => {
      const cellAt = (part: Part, lateness: number): number =>
        space.cell(slot, slotCodes, part, lateness);
      const isTaken = (lateness: number): boolean =>
        parts
          .map((part) => cellAt(part, lateness))
          .some((cell) => others.some(({ home }) => home[cell] > NEGLIGIBLE));
      return latenesses(space, config, isTaken).map((lateness): Tap => {
        const cells = { data: cellAt("data", lateness), pilot: cellAt("pilot", lateness) };
        return {
          cells,
          dataPhase: slotCodes.dataPhase,
          ...tapPowers(cells, pilotShare, footprints[user], others),
        };
      });
    });
    const least =
      config.estimator === "lmmse" ? NEGLIGIBLE * Math.max(...taps.map(({ signal }) => signal)) : 0;
    return {
      taps: taps.filter(({ signal }) => signal >= least),
      unusedLeakage: sum(inUnused.toSpliced(user, 1)),
    };
  });
  return { windows, unusedCells, unusedLeakage: sum(inUnused) };
}

/** A user's mean power in each cell: on a flat and still channel, and on its own. */
interface Footprint {
  readonly home: Float64Array;
  readonly powers: Float64Array;
  readonly activity: number;
}

/**
 * The threshold must also hold when the leakage is above its mean, so one deviation is added:
 * another user comes and goes, and its pilots and data add up in one answer and cancel in the other.
 */
function tapPowers(
  cells: Tap["cells"],
  pilotShare: number,
  own: Footprint,
  others: readonly Footprint[],
): Pick<Tap, "signal" | "leakage"> {
  const sharesOf = ({ powers }: Footprint): number[] => [
    pilotShare * powers[cells.pilot],
    (1 - pilotShare) * powers[cells.data],
  ];
  let [meanLeakage, variance] = [0, 0];
  for (const other of others) {
    const [pilot, data] = sharesOf(other);
    meanLeakage += other.activity * (pilot + data);
    variance += other.activity * (4 * pilot * data + (1 - other.activity) * (pilot + data) ** 2);
  }
  return {
    signal: sum(sharesOf(own).map(Math.sqrt)) ** 2,
    leakage: meanLeakage + Math.sqrt(variance),
  };
}

/** A window reaches halfway to the next user on each side. That of `ls` also ends with the paths. */
function latenesses(
  space: CodeSpace,
  { estimator, delaySpanSeconds }: WindowConfig,
  isTaken: (lateness: number) => boolean,
): number[] {
  const reach = (direction: number): number => {
    let distance = 1;
    while (distance < CYCLIC_SHIFTS && !isTaken(direction * distance)) distance++;
    return Math.floor(distance / 2);
  };
  const [earliest, latest] =
    estimator === "ls"
      ? delaySpanSeconds.map((seconds) =>
          Math.round((seconds - space.centreSeconds) / SHIFT_SECONDS),
        )
      : [-Infinity, Infinity];
  const last = Math.min(reach(1), latest);
  const first = Math.max(-reach(-1), earliest, last - CYCLIC_SHIFTS + 1);
  return tabulate(last - first + 1, (index) => first + index);
}
