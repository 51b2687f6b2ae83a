// What the base station expects each user to leave in the correlator's bins. It is all set-up work.
import type { ChannelStatistics } from "../../receiver/pilot-filter.js";
import type { CodeSpace } from "./code-space.js";
import type { SlotCodes } from "./pucch-layout.js";

/** A share of a user's power that counts as none. */
export const NEGLIGIBLE = 1e-3;

/** What it knows of a user that it has given a resource. */
export interface ExpectedUser {
  /** By slot. */
  readonly codes: readonly SlotCodes[];
  readonly power: number;
  readonly activity: number;
  readonly statistics: ChannelStatistics;
  /** The share of its power that leaks between subcarriers and symbols. */
  readonly leakage: number;
}

export interface Footprint extends ExpectedUser {
  /** By bin: whether the user would reach it on a flat and static channel. */
  readonly home: readonly boolean[];
  /** By bin: its mean power there, when it sends. */
  readonly powers: Float64Array;
}

export function footprintOf(space: CodeSpace, user: ExpectedUser): Footprint {
  const ideal = space.meanPowers(user.codes, space.idealStatistics, 0);
  return {
    ...user,
    home: Array.from(ideal, (power) => power > NEGLIGIBLE),
    powers: space
      .meanPowers(user.codes, user.statistics, user.leakage)
      .map((gain) => user.power * gain),
  };
}
