import { tabulate } from "../mathematics/lists.js";
import type { Workspace } from "../memory/workspace.js";
import type { Numerology } from "../ofdm/numerology.js";
import type { PilotPattern } from "../ofdm/pilots.js";
import { AliasTest } from "./alias-test.js";
import type { DelayProfile } from "./delay-profile.js";
import type { Signalled } from "./estimator.js";
import { areAdjacent, repetitionOf } from "./pilot-repetition.js";
import type { Reception } from "./reception.js";
import type { TimeCorrelation } from "./time-correlation.js";
import { type Evidence, indexOfLargest, SHIFT_STEP_SPACINGS, SHIFT_STEPS } from "./tracking.js";

/** Beforehand, any one shift is this much less likely than none, in nats. So noise alone is seldom followed. */
const SHIFT_PENALTY = 2;
/** The largest shift is this much less likely again. It decides between aliases that nothing else tells apart. */
const LARGEST_SHIFT_PENALTY = 7.5;
/** Fast fading can feign one shift twice running, so earlier grids speak for a shift by at most this much. */
const MOST_SUPPORT = 3;

/** Near its alias, noise can put a shift on the wrong side. */
const SURE_SHARE = 0.95;

/** The largest shift that is found. Pilot symbols at an even pace cannot tell it from one a cycle away, unless they leak. */
export function shiftRangeHz(numerology: Numerology, pattern: PilotPattern): number {
  const searchedHz = SHIFT_STEPS * SHIFT_STEP_SPACINGS * numerology.spacingHz;
  const starts = pattern[0].map(({ symbol }) => numerology.windowStarts[symbol]);
  const gaps = new Set(starts.slice(1).map((start, index) => start - starts[index]));
  if (gaps.size !== 1 || areAdjacent(pattern)) return searchedHz;
  return Math.min(searchedHz, (SURE_SHARE * numerology.sampleRateHz) / (2 * [...gaps][0]));
}

export interface FoundShift {
  hertz: number;
  /** By how much it must explain this grid's rotation better than fading alone, in nats. */
  lead: number;
}

/** The frequency shift that the paths have in common: the likeliest of a fine grid. */
export class ShiftSearch {
  private readonly stepHz: number;
  private readonly shiftsHz: readonly number[];
  /** By correlation. */
  private readonly rotations: readonly Float64Array[];
  private readonly logPriors: readonly number[];
  private readonly current: Float64Array;
  private readonly posterior: Float64Array;
  private readonly found: FoundShift = { hertz: 0, lead: 0 };
  /** Where all pilot symbols repeat each other, shifts this far apart rotate them alike. */
  private readonly aliases: { readonly apartHz: number; readonly test: AliasTest } | undefined;

  constructor(
    workspace: Workspace,
    signalled: Signalled,
    private readonly profile: DelayProfile,
    private readonly correlations: readonly TimeCorrelation[],
  ) {
    const { numerology, pilots } = signalled;
    const steps = tabulate(2 * SHIFT_STEPS + 1, (index) => index - SHIFT_STEPS);
    this.stepHz = SHIFT_STEP_SPACINGS * numerology.spacingHz;
    this.shiftsHz = steps.map((step) => step * this.stepHz);
    this.rotations = correlations.map((correlation) => correlation.rotationsBy(this.shiftsHz));
    this.logPriors = steps.map((step) =>
      step === 0 ? 0 : -SHIFT_PENALTY - LARGEST_SHIFT_PENALTY * (step / SHIFT_STEPS) ** 2,
    );
    this.current = new Float64Array(steps.length);
    this.posterior = new Float64Array(steps.length);
    const repetition = repetitionOf(numerology, pilots.pattern[0]);
    this.aliases =
      repetition?.symbols === 1 && areAdjacent(pilots.pattern)
        ? { apartHz: 1 / repetition.seconds, test: new AliasTest(workspace, signalled, profile) }
        : undefined;
  }

  /** For after the profile and the correlations have measured this reception. It adds to the evidence. */
  find(reception: Reception, evidence: Evidence): Readonly<FoundShift> {
    const { current, posterior, correlations } = this;
    current.fill(0);
    for (let index = 0; index < correlations.length; index++)
      correlations[index].addShiftLikelihoods(this.profile, this.rotations[index], current);
    this.weighAliases(reception);
    evidence.age();
    for (let shift = 0; shift < current.length; shift++)
      posterior[shift] = (evidence.values[shift] += current[shift]) + this.logPriors[shift];
    const best = indexOfLargest(posterior);
    const { found, aliases } = this;
    const earlier = (shift: number): number => evidence.values[shift] - current[shift];
    const support = Math.min(Math.max(earlier(best) - earlier(SHIFT_STEPS), 0), MOST_SUPPORT);
    found.hertz = this.shiftsHz[best] + this.stepHz * this.peakOffset(evidence.values, best);
    // A shift near a whole cycle hardly rotates the pilot symbols. It has won by its leakage alone.
    const isAlias = aliases !== undefined && Math.abs(found.hertz) > 0.75 * aliases.apartHz;
    found.lead = isAlias ? -Infinity : SHIFT_PENALTY - support;
    return found;
  }

  /** In steps, by a parabola through three. A shift of zero owes its place to the prior, and stays unless the peak is sharp. */
  private peakOffset(values: Float64Array, index: number): number {
    if (index === 0 || index === values.length - 1) return 0;
    const slope = (values[index + 1] - values[index - 1]) / 2;
    const curvature = 2 * values[index] - values[index + 1] - values[index - 1];
    if (curvature <= (index === SHIFT_STEPS ? SHIFT_PENALTY : 0)) return 0;
    return Math.min(Math.max(slope / curvature, -0.5), 0.5);
  }

  private weighAliases(reception: Reception): void {
    if (!this.aliases) return;
    const { current, shiftsHz } = this;
    const { apartHz, test } = this.aliases;
    const peakHz = shiftsHz[indexOfLargest(current)];
    const nearestHz = peakHz - apartHz * Math.round(peakHz / apartHz);
    const reach = Math.ceil((SHIFT_STEPS * this.stepHz) / apartHz);
    test.start(reception, nearestHz);
    for (let alias = -reach; alias <= reach; alias++) {
      const hertz = nearestHz + alias * apartHz;
      if (alias === 0 || Math.abs(hertz) > SHIFT_STEPS * this.stepHz + apartHz / 4) continue;
      const logOdds = test.logOdds(reception, hertz);
      for (let shift = 0; shift < current.length; shift++)
        if (Math.round((shiftsHz[shift] - nearestHz) / apartHz) === alias)
          current[shift] += logOdds;
    }
  }
}
