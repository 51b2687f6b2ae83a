import { checkSize } from "../mathematics/sizes.js";
import type { CombinedSymbols } from "../modulation/combined-symbols.js";

/**
 * Measures how much weaker the data is in OFDM symbols with pilots than in the others, and corrects
 * the detector's output for it. It is told which symbols those are, and nothing of their power.
 *
 * A detector that assumes power 1 gives m = g·x + n, where the noise has the variance g. So
 * (|m|² − g) / g² has the mean |x|², and about the variance (1 + 1/g)², whose inverse is its weight.
 * The ratio of two such means cancels what both kinds of symbol share, such as a biased channel
 * estimate or empty RBs.
 */
export class PowerRatioMeter {
  /** Of the latest call to `correct`. */
  ratio = 1;
  private readonly weakened: Int32Array;
  private readonly plain: Int32Array;
  /** The latest mean power's standard error, had nothing been sent. */
  private uncertainty = 0;

  /** By place of the layout, whether it shares its OFDM symbol with pilots. */
  constructor(besidePilots: readonly boolean[]) {
    checkSize(
      besidePilots.includes(true) && besidePilots.includes(false),
      "a power ratio needs data in symbols with pilots and in symbols without",
    );
    const places = [...besidePilots.keys()];
    this.weakened = Int32Array.from(places.filter((place) => besidePilots[place]));
    this.plain = Int32Array.from(places.filter((place) => !besidePilots[place]));
  }

  /** Makes the symbols those of a detector that took the measured ratio for the true one. */
  correct(symbols: CombinedSymbols): void {
    const reference = this.meanPower(symbols, this.plain);
    const power = this.meanPower(symbols, this.weakened);
    // Data is never made stronger, and noise must not talk the receiver into discarding it.
    const ratio = Math.min(Math.max(power, this.uncertainty) / reference, 1);
    this.ratio = ratio > 0 ? ratio : 1;
    const amplitude = Math.sqrt(this.ratio);
    const { matched, gains } = symbols;
    for (const place of this.weakened) {
      matched.real[place] *= amplitude;
      matched.imaginary[place] *= amplitude;
      gains[place] *= this.ratio;
    }
  }

  private meanPower({ matched, gains }: CombinedSymbols, places: Int32Array): number {
    const { real, imaginary } = matched;
    let power = 0;
    let weights = 0;
    let variance = 0;
    for (const place of places) {
      const gain = gains[place];
      const scale = 1 / (1 + gain) ** 2;
      power += scale * (real[place] ** 2 + imaginary[place] ** 2 - gain);
      weights += scale * gain ** 2;
      variance += (scale * gain) ** 2;
    }
    this.uncertainty = Math.sqrt(variance) / weights;
    return power / weights;
  }
}
