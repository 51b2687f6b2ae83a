import { sinc } from "../mathematics/special-functions.js";
import type { Numerology } from "../ofdm/numerology.js";
import { UNSURE_SHARE } from "./delay-bank.js";
import type { DelayProfile } from "./delay-profile.js";
import type { FrontEndTuning } from "./front-end.js";

/** The FFT is taken again if that raises the SINR by this share: 0.17 dB. */
const WORTHWHILE_SHARE = 0.04;
/** The window moves in steps of this share of the prefix, and the frequency of a subcarrier spacing. */
const WINDOW_STEP_SHARE = 1 / 8;
const FREQUENCY_STEP_SHARE = 1 / 150;
/** Among windows that leak alike, this slight pull picks the one that has the paths in the middle of the prefix. */
const CENTRING = 1e-6;

/** Decides where the FFT windows belong, and what frequency shift to take out before the FFT. */
export class Synchroniser {
  readonly tuning: FrontEndTuning = { windowShiftSamples: 0, frequencyShiftHz: 0 };
  /** As much of the prefix as the paths are surely found in. They must not be moved beyond that. */
  private readonly prefixSamples: number;
  private readonly stepSamples: number;
  /** By path. A delay may be off by its doubt. */
  private readonly delaysSamples: Float64Array;
  private readonly doubtsSamples: Float64Array;

  constructor(
    private readonly numerology: Numerology,
    private readonly profile: DelayProfile,
  ) {
    const { seconds, stepSeconds } = profile.bank;
    const latestSeconds = seconds[0] + (1 - UNSURE_SHARE) * seconds.length * stepSeconds;
    this.prefixSamples = Math.min(
      ...numerology.prefixSamples,
      latestSeconds * numerology.sampleRateHz,
    );
    this.stepSamples = Math.max(Math.floor(WINDOW_STEP_SHARE * this.prefixSamples), 1);
    this.delaysSamples = new Float64Array(profile.powers.length);
    this.doubtsSamples = new Float64Array(profile.powers.length);
  }

  /** Sets `tuning` from the measured profile and shift. Returns whether it changes anything. */
  decide(shiftHz: number): boolean {
    const { found, powers, bank, blocks } = this.profile;
    const { sampleRateHz, spacingHz } = this.numerology;
    let power = 0;
    for (let path = 0; path < found.paths; path++) {
      const sharpness = Math.sqrt(1 + (blocks.rows * powers[path]) / found.noiseVariance);
      power += powers[path];
      this.delaysSamples[path] = this.profile.secondsOf(path) * sampleRateHz;
      this.doubtsSamples[path] =
        (bank.stepSeconds / 2 + bank.resolutionSeconds / sharpness) * sampleRateHz;
    }
    // What leaks is added to the noise and lost to the signal. All three are energies of a block.
    const worthwhile = WORTHWHILE_SHARE / (1 / (found.noiseVariance * bank.pilots) + 1 / power);
    const stepHz = FREQUENCY_STEP_SHARE * spacingHz;
    const { tuning } = this;
    tuning.windowShiftSamples = this.bestWindow(worthwhile);
    // A misplaced window's leakage hides that of the shift.
    tuning.frequencyShiftHz =
      tuning.windowShiftSamples !== 0 || power * (1 - sinc(shiftHz / spacingHz) ** 2) > worthwhile
        ? stepHz * Math.round(shiftHz / stepHz)
        : 0;
    return tuning.windowShiftSamples !== 0 || tuning.frequencyShiftHz !== 0;
  }

  /** The window moves only for leakage that is sure, and then to where even doubtful paths leak least. */
  private bestWindow(worthwhile: number): number {
    const { stepSamples, profile } = this;
    const { seconds } = profile.bank;
    const present = this.leakage(0, -1);
    if (present <= worthwhile) return 0;
    const { sampleRateHz } = this.numerology;
    const centred = profile.moment(1) * sampleRateHz - this.prefixSamples / 2;
    const first = Math.floor((seconds[0] * sampleRateHz) / stepSamples) * stepSamples;
    let best = 0;
    let least = Infinity;
    for (
      let shift = first;
      shift < seconds[seconds.length - 1] * sampleRateHz;
      shift += stepSamples
    ) {
      const leakage = this.leakage(shift, 1) + CENTRING * present * Math.abs(shift - centred);
      if (leakage >= least) continue;
      least = leakage;
      best = shift;
    }
    return present - this.leakage(best, -1) > worthwhile ? best : 0;
  }

  /** A path that is outside the prefix by a share x of the window leaks about 2x. `doubt` is 1 at worst, −1 at best. */
  private leakage(shiftSamples: number, doubt: number): number {
    const { found, powers } = this.profile;
    let leakage = 0;
    for (let path = 0; path < found.paths; path++) {
      const delay = this.delaysSamples[path] - shiftSamples;
      const outside = Math.max(delay - this.prefixSamples, -delay);
      leakage += powers[path] * Math.max(outside + doubt * this.doubtsSamples[path], 0);
    }
    return (2 * leakage) / this.numerology.fftSize;
  }
}
