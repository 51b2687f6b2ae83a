import type { Numerology } from "../ofdm/numerology.js";
import type { DelayProfile, Track } from "./delay-profile.js";
import { dopplerBank, NEGLIGIBLE_SNR, type TimeFilter } from "./doppler-bank.js";

/** The first paths found are the strongest, and the others add little to what they show of time. */
const TELLING_PATHS = 4;
/** Leakage between pilots feigns weak paths that change at once. So the noise counts as at least this share of the strongest. */
const LEAST_NOISE_SHARE = 3e-4;

/** How the paths change over the pilot symbols, for the ports that have their pilots in the same symbols. */
export class TimeCorrelation {
  readonly bank: readonly TimeFilter[];
  /** By pilot symbol, from the first. */
  readonly seconds: readonly number[];
  private paths = 0;
  private noiseVariance = 0;
  /** By path, the lower triangle of Σ x xᴴ over the tracks, by rows. */
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;
  /** The same without a frequency shift. Only its real part counts. */
  private readonly unshifted: Float64Array;
  /** By entry of that triangle: the time between its symbols, and a shift's phase over that time. */
  private readonly lagsSeconds: readonly number[];
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  /** By Doppler, modes × entries: what each entry adds to a mode's energy. */
  private readonly modeWeights: readonly Float64Array[];

  constructor(
    numerology: Numerology,
    readonly symbols: readonly number[],
    readonly tracks: readonly Track[],
  ) {
    const pairs = symbols.flatMap((_, late) =>
      symbols.slice(0, late + 1).map((_, early) => ({ late, early })),
    );
    const seconds = (this.seconds = symbols.map((one) => numerology.symbolCentreSeconds(one)));
    this.bank = dopplerBank(numerology, symbols);
    this.lagsSeconds = pairs.map(({ late, early }) => seconds[late] - seconds[early]);
    this.real = new Float64Array(TELLING_PATHS * pairs.length);
    this.imaginary = new Float64Array(this.real.length);
    this.unshifted = new Float64Array(this.real.length);
    this.cosines = new Float64Array(pairs.length);
    this.sines = new Float64Array(pairs.length);
    this.modeWeights = this.bank.map(({ modes }) =>
      Float64Array.from(
        symbols.flatMap((_, mode) => {
          const start = mode * symbols.length;
          return pairs.map(
            ({ late, early }) =>
              (late > early ? 2 : 1) * modes[start + late] * modes[start + early],
          );
        }),
      ),
    );
  }

  /** Each entry's rotation by each of some shifts, for `addShiftLikelihoods`. */
  rotationsBy(shiftsHz: readonly number[]): Float64Array {
    return Float64Array.from(
      this.lagsSeconds.flatMap((lag) =>
        shiftsHz.flatMap((hertz) => [
          Math.cos(2 * Math.PI * hertz * lag),
          Math.sin(2 * Math.PI * hertz * lag),
        ]),
      ),
    );
  }

  measure({ projections, found, powers }: DelayProfile): void {
    const { real, imaginary, pitch } = projections;
    const symbols = this.symbols.length;
    this.paths = Math.min(found.paths, TELLING_PATHS);
    this.noiseVariance = found.noiseVariance + LEAST_NOISE_SHARE * powers[0];
    this.real.fill(0);
    this.imaginary.fill(0);
    for (const { firstRow } of this.tracks) {
      for (let path = 0, entry = 0; path < this.paths; path++) {
        const first = firstRow * pitch + path;
        for (let late = first; late < first + symbols * pitch; late += pitch) {
          for (let early = first; early <= late; early += pitch, entry++) {
            this.real[entry] += real[late] * real[early] + imaginary[late] * imaginary[early];
            this.imaginary[entry] += imaginary[late] * real[early] - real[late] * imaginary[early];
          }
        }
      }
    }
  }

  /** Adds the log-likelihood of each shift, as for paths that do not fade. */
  addShiftLikelihoods(
    { powers }: DelayProfile,
    rotations: Float64Array,
    likelihoods: Float64Array,
  ): void {
    const { noiseVariance } = this;
    const entries = this.lagsSeconds.length;
    for (let entry = 0; entry < entries; entry++) {
      if (this.lagsSeconds[entry] === 0) continue;
      let real = 0;
      let imaginary = 0;
      for (let path = 0; path < this.paths; path++) {
        const weight =
          (2 * powers[path]) / (this.symbols.length * powers[path] + noiseVariance) / noiseVariance;
        real += weight * this.real[path * entries + entry];
        imaginary += weight * this.imaginary[path * entries + entry];
      }
      for (let shift = 0, at = 2 * entry * likelihoods.length; shift < likelihoods.length; shift++)
        likelihoods[shift] += real * rotations[at++] + imaginary * rotations[at++];
    }
  }

  /** Adds the log-likelihood of each of the bank's Dopplers, around a shift. */
  addDopplerLikelihoods(
    { powers }: DelayProfile,
    shiftHz: number,
    likelihoods: Float64Array,
  ): void {
    const { unshifted, cosines, sines, bank, noiseVariance, paths } = this;
    const entries = cosines.length;
    for (let entry = 0; entry < entries; entry++) {
      cosines[entry] = Math.cos(2 * Math.PI * shiftHz * this.lagsSeconds[entry]);
      sines[entry] = Math.sin(2 * Math.PI * shiftHz * this.lagsSeconds[entry]);
    }
    for (let path = 0, at = 0; path < paths; path++)
      for (let entry = 0; entry < entries; entry++, at++)
        unshifted[at] = this.real[at] * cosines[entry] + this.imaginary[at] * sines[entry];
    for (let doppler = 0; doppler < bank.length; doppler++) {
      const { strengths } = bank[doppler];
      const weights = this.modeWeights[doppler];
      let likelihood = 0;
      // Against white noise. So a mode that no path reaches adds nothing, and nor do those after it.
      for (let mode = 0; mode < strengths.length; mode++) {
        if (strengths[mode] * powers[0] < NEGLIGIBLE_SNR * noiseVariance) break;
        let determinant = 1;
        for (let path = 0, at = 0; path < paths; path++) {
          const snr = (strengths[mode] * powers[path]) / noiseVariance;
          let energy = 0;
          for (let weight = mode * entries; weight < (mode + 1) * entries; weight++)
            energy += weights[weight] * unshifted[at++];
          determinant *= 1 + snr;
          likelihood += (energy * snr) / ((1 + snr) * noiseVariance);
        }
        likelihood -= this.tracks.length * Math.log(determinant);
      }
      likelihoods[doppler] += likelihood;
    }
  }
}
