import type { LedgerPoint } from "./ledger.js";
import type { Selection } from "./selection.js";

/** The part of a trial that all SNRs share costs about as much as this many of them. */
const SHARED_COST_IN_POINTS = 6;

export interface Progress {
  /** The SNRs are still being looked for, and the work left is not known. */
  readonly searching: boolean;
  readonly points: number;
  readonly pointsLeft: number;
  /** Of the point that has most. */
  readonly trials: number;
  /** In trials of one point, and since the run was last started. */
  readonly workDone: number;
  readonly workLeft: number;
}

export function workOf(points: readonly LedgerPoint[], trials: number): number {
  const curves = new Set(points.map(({ curve }) => curve));
  return trials * (SHARED_COST_IN_POINTS * curves.size + points.length);
}

export function progressOf({ outcomes, wanted, searching }: Selection, workDone: number): Progress {
  const mostLeftByCurve = new Map<number, number>();
  let workLeft = 0;
  for (const [{ curve, tally }, likelyTrials] of wanted) {
    const left = Math.max(likelyTrials - tally.trials, 0);
    mostLeftByCurve.set(curve, Math.max(left, mostLeftByCurve.get(curve) ?? 0));
    workLeft += left;
  }
  for (const left of mostLeftByCurve.values()) workLeft += SHARED_COST_IN_POINTS * left;
  const points = outcomes.flat();
  return {
    searching,
    points: points.length,
    pointsLeft: points.filter(({ stopped }) => stopped === "interrupted").length,
    trials: points.reduce((most, { tally }) => Math.max(most, tally.trials), 0),
    workDone,
    workLeft,
  };
}
