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
  readonly pilotCell: number;
  readonly dataCell: number;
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
  const parts: readonly Part[] = pilotShare > 0 ? PARTS : ["data"];
  const homes = users.map(({ codes }) => space.meanPowers(codes, space.idealStatistics));
  const powers = users.map(({ codes, statistics, power, leakage }) =>
    space.meanPowers(codes, statistics).map((gain) => power * (gain + leakage)),
  );
  const unusedCells = tabulate(space.cells, (cell) => cell).filter((cell) =>
    homes.every((home) => home[cell] < NEGLIGIBLE),
  );
  const inUnused = users.map(({ activity }, user) =>
    unusedCells.length === 0 ? 0 : activity * mean(unusedCells.map((cell) => powers[user][cell])),
  );

  const windows = users.map(({ codes }, user): DelayWindow => {
    const others = tabulate(users.length, (other) => other).filter((other) => other !== user);
    const taps = codes.flatMap((slotCodes, slot) => {
      const isTaken = (lateness: number): boolean =>
        others.some((other) =>
          parts.some(
            (part) => homes[other][space.cell(slot, slotCodes, part, lateness)] > NEGLIGIBLE,
          ),
        );
      return latenesses(space, config, isTaken).map((lateness): Tap => {
        const [dataCell, pilotCell] = PARTS.map((part) =>
          space.cell(slot, slotCodes, part, lateness),
        );
        const sharesOf = (sender: number): [number, number] => [
          pilotShare * powers[sender][pilotCell],
          (1 - pilotShare) * powers[sender][dataCell],
        ];
        // The threshold must also hold when the leakage is above its mean, so one deviation is
        // added. A user comes and goes, and its pilots and data add up in one answer and cancel
        // in the other.
        const leaks = others.map((other) => {
          const [pilot, data] = sharesOf(other);
          const { activity } = users[other];
          const variance = activity * (4 * pilot * data + (1 - activity) * (pilot + data) ** 2);
          return { mean: activity * (pilot + data), variance };
        });
        const leakage =
          sum(leaks.map((leak) => leak.mean)) + Math.sqrt(sum(leaks.map((leak) => leak.variance)));
        const signal = sum(sharesOf(user).map(Math.sqrt)) ** 2;
        return {
          pilotCell,
          dataCell,
          dataPhase: slotCodes.dataPhase,
          signal,
          leakage,
        };
      });
    });
    const least =
      config.estimator === "lmmse" ? NEGLIGIBLE * Math.max(...taps.map(({ signal }) => signal)) : 0;
    return {
      taps: taps.filter(({ signal }) => signal >= least),
      unusedLeakage: sum(others.map((other) => inUnused[other])),
    };
  });
  return { windows, unusedCells, unusedLeakage: sum(inUnused) };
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
