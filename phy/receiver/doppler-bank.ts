import { symmetricEigenvectors } from "../mathematics/eigenvalues.js";
import { tabulate } from "../mathematics/lists.js";
import { raised } from "../mathematics/powers.js";
import { besselJ0 } from "../mathematics/special-functions.js";
import { sum } from "../mathematics/sums.js";
import type { Numerology } from "../ofdm/numerology.js";

export const DOPPLERS = 11;
/** The fastest fading that the bank has, in subcarrier spacings, and the ratio from one filter to the next. */
export const HIGHEST_DOPPLER_SPACINGS = 0.07;
const DOPPLER_RATIO = 1.6;
/** A mode in which even the strongest path is below this share of the noise is left out. */
export const NEGLIGIBLE_SNR = 0.02;

export function bankDopplerHz({ spacingHz }: Numerology, index: number): number {
  return HIGHEST_DOPPLER_SPACINGS * spacingHz * raised(DOPPLER_RATIO, index + 1 - DOPPLERS);
}

/**
 * The Wiener filter in time for one Doppler, in the eigenvectors (modes) of the correlation between
 * the pilot symbols. An SNR then only weighs the modes, so the bank needs no filter for each.
 */
export interface TimeFilter {
  /** By mode, the strongest first: its share of a path's energy over the pilot symbols. */
  readonly strengths: Float64Array;
  /** Modes × pilot symbols, orthonormal. */
  readonly modes: Float64Array;
  /** Modes × all symbols: the correlation of each mode with the channel there. */
  readonly reaches: Float64Array;
}

/** For the classical spectrum, from the slowest fading to the fastest. */
export function dopplerBank(numerology: Numerology, pilotSymbols: readonly number[]): TimeFilter[] {
  return tabulate(DOPPLERS, (index) => {
    const radiansPerSecond = 2 * Math.PI * bankDopplerHz(numerology, index);
    const correlation = (symbol: number, pilot: number): number =>
      besselJ0(
        radiansPerSecond *
          (numerology.symbolCentreSeconds(symbol) -
            numerology.symbolCentreSeconds(pilotSymbols[pilot])),
      );
    const modes = symmetricEigenvectors(pilotSymbols.length, (row, column) =>
      correlation(pilotSymbols[row], column),
    );
    return {
      strengths: Float64Array.from(modes, ({ value }) => Math.max(value, 0)),
      modes: Float64Array.from(modes.flatMap(({ vector }) => vector)),
      reaches: Float64Array.from(
        modes.flatMap(({ vector }) =>
          tabulate(numerology.symbols, (symbol) =>
            sum(vector.map((share, pilot) => share * correlation(symbol, pilot))),
          ),
        ),
      ),
    };
  });
}
