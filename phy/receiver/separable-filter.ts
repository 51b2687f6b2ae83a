import { tabulate } from "../mathematics/lists.js";
import { sum } from "../mathematics/sums.js";
import { ComplexMatrix, wholeVectors } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import type { DelayProfile, Track } from "./delay-profile.js";
import { NEGLIGIBLE_SNR, type TimeFilter } from "./doppler-bank.js";
import type { Signalled } from "./estimator.js";

interface UsedTrack extends Track {
  /** Delays × the subcarriers with elements that are nearest to its band. */
  readonly responses: ComplexMatrix;
}

/**
 * One port's Wiener filter for the measured paths and a Doppler of the bank. Each path is filtered
 * in time at its own SNR, and the paths then give the channel at each subcarrier.
 */
export class SeparableFilter {
  /** By OFDM symbol, the mean squared error that it expects. */
  readonly errorVariances: Float64Array;
  private readonly pilotSeconds: readonly number[];
  /** By antenna: its tracks in the bands that have elements. */
  private readonly tracks: readonly (readonly UsedTrack[])[];
  /** The OFDM symbols that have elements. */
  private readonly symbols: readonly number[];
  private modes = 0;
  /** Modes × paths. */
  private readonly gains: Float64Array;
  /** By pilot symbol, the phase that undoes the frequency shift. */
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  // The filter's stages, in order.
  private readonly amplitudes: ComplexMatrix;
  private readonly spectra: ComplexMatrix;
  private readonly spectraFrom: readonly ComplexMatrix[];
  private readonly timeShapes: ComplexMatrix;
  private readonly modeNumbers: Integers;
  private readonly response: ComplexMatrix;
  private readonly places: Integers;

  constructor(
    private readonly workspace: Workspace,
    private readonly signalled: Signalled,
    private readonly profile: DelayProfile,
    port: number,
  ) {
    const { numerology, pilots, elements, antennas } = signalled;
    const own = profile.tracks.filter((track) => track.port === port);
    const centres = own.filter(({ antenna }) => antenna === 0).map(({ centre }) => centre);
    const subcarriers = [...new Set(elements.map((element) => numerology.subcarrierOf(element)))];
    const byBand = centres.map((): number[] => []);
    for (const subcarrier of subcarriers.sort((a, b) => a - b)) {
      const distances = centres.map((one) => Math.abs(numerology.frequencies[subcarrier] - one));
      byBand[distances.indexOf(Math.min(...distances))].push(subcarrier);
    }
    const widths = byBand.map(({ length }) => wholeVectors(length));
    const starts = widths.map((_, band) => sum(widths.slice(0, band)));
    const columns = new Map(
      byBand.flatMap((band, index) => band.map((one, place) => [one, starts[index] + place])),
    );
    this.tracks = tabulate(antennas, (antenna) =>
      own
        .filter((track) => track.antenna === antenna && widths[track.band] > 0)
        .map((track) => ({
          ...track,
          responses: profile.bank.responsesAt(
            byBand[track.band].map((one) => numerology.frequencies[one] - track.centre),
            1 / Math.sqrt(profile.bank.pilots),
          ),
        })),
    );
    this.pilotSeconds = pilots.pattern[port].map(({ symbol }) =>
      numerology.symbolCentreSeconds(symbol),
    );
    const modes = this.pilotSeconds.length;
    const symbols = (this.symbols = [...new Set(elements.map((one) => numerology.symbolOf(one)))]);
    this.errorVariances = new Float64Array(numerology.symbols);
    this.gains = new Float64Array(modes * profile.powers.length);
    this.cosines = new Float64Array(modes);
    this.sines = new Float64Array(modes);
    this.amplitudes = ComplexMatrix.zeros(workspace, modes, profile.powers.length);
    // A view that starts at a band's column reaches into the spare row.
    const room = ComplexMatrix.zeros(workspace, modes + 1, sum(widths));
    this.spectra = room.view(0, modes, room.columns);
    this.spectraFrom = starts.map((start) => room.view(start, modes, room.columns));
    this.timeShapes = ComplexMatrix.zeros(workspace, symbols.length, modes);
    this.modeNumbers = workspace.integersFrom(tabulate(modes, (mode) => mode));
    this.response = ComplexMatrix.zeros(workspace, symbols.length, room.columns);
    this.places = workspace.integersFrom(
      elements.map(
        (element) =>
          symbols.indexOf(numerology.symbolOf(element)) * room.pitch +
          (columns.get(numerology.subcarrierOf(element)) ?? 0),
      ),
    );
  }

  /** Sets it for the profile as it was measured last. */
  tune({ strengths, reaches }: TimeFilter, shiftHz: number, noiseVariance: number): void {
    const { numerology } = this.signalled;
    const { powers, found, bank } = this.profile;
    const { gains, timeShapes, symbols, errorVariances } = this;
    const { paths } = found;
    let modes = 1;
    while (
      modes < strengths.length &&
      strengths[modes] * powers[0] > NEGLIGIBLE_SNR * noiseVariance
    )
      modes++;
    this.modes = modes;
    // A path that the search missed has about as much energy as the noise along its axis.
    let unexplained = noiseVariance;
    for (let path = 0; path < paths; path++) unexplained += powers[path];
    errorVariances.fill(unexplained / bank.pilots);
    for (let mode = 0; mode < modes; mode++) {
      let explained = 0;
      for (let path = 0; path < paths; path++) {
        const gain = powers[path] / (strengths[mode] * powers[path] + noiseVariance);
        gains[mode * paths + path] = gain;
        explained += (gain * powers[path]) / bank.pilots;
      }
      for (let symbol = 0; symbol < errorVariances.length; symbol++)
        errorVariances[symbol] -= explained * reaches[mode * numerology.symbols + symbol] ** 2;
    }
    for (let pilot = 0; pilot < this.pilotSeconds.length; pilot++) {
      this.cosines[pilot] = Math.cos(2 * Math.PI * shiftHz * this.pilotSeconds[pilot]);
      this.sines[pilot] = -Math.sin(2 * Math.PI * shiftHz * this.pilotSeconds[pilot]);
    }
    for (let row = 0; row < symbols.length; row++) {
      const radians = 2 * Math.PI * shiftHz * numerology.symbolCentreSeconds(symbols[row]);
      const cosine = Math.cos(radians);
      const sine = Math.sin(radians);
      for (let mode = 0, at = row * timeShapes.pitch; mode < modes; mode++, at++) {
        const reach = reaches[mode * numerology.symbols + symbols[row]];
        timeShapes.real[at] = reach * cosine;
        timeShapes.imaginary[at] = reach * sine;
      }
    }
  }

  /** Fills one antenna's row of estimates. `filter` is the one that it was tuned with. */
  estimate(filter: TimeFilter, antenna: number, estimates: ComplexMatrix): void {
    const { kernels } = this.workspace;
    const { found } = this.profile;
    const { modes, response } = this;
    for (const { firstRow, band, responses } of this.tracks[antenna]) {
      this.filterPaths(filter, firstRow);
      kernels.multiplyChosen(
        this.spectraFrom[band].handle,
        modes,
        this.amplitudes.handle,
        found.paths,
        responses.handle,
        found.delays.byteOffset,
      );
    }
    kernels.multiplyChosen(
      response.handle,
      response.rows,
      this.timeShapes.handle,
      modes,
      this.spectra.handle,
      this.modeNumbers.byteOffset,
    );
    kernels.gather(estimates.handle, response.handle, this.places.byteOffset);
  }

  /** Sets `amplitudes`, modes × paths, for one track. */
  private filterPaths({ modes }: TimeFilter, firstRow: number): void {
    const { found, projections } = this.profile;
    const { real: a, imaginary: b, pitch } = projections;
    const { amplitudes, cosines: c, sines: d } = this;
    const { paths } = found;
    for (let mode = 0; mode < this.modes; mode++) {
      const start = mode * amplitudes.pitch;
      for (let path = 0; path < paths; path++) {
        let real = 0;
        let imaginary = 0;
        for (let pilot = 0, at = firstRow * pitch + path; pilot < c.length; pilot++, at += pitch) {
          const share = modes[mode * c.length + pilot];
          real += share * (a[at] * c[pilot] - b[at] * d[pilot]);
          imaginary += share * (a[at] * d[pilot] + b[at] * c[pilot]);
        }
        amplitudes.real[start + path] = this.gains[mode * paths + path] * real;
        amplitudes.imaginary[start + path] = this.gains[mode * paths + path] * imaginary;
      }
      found.toAmplitudes(amplitudes.real, amplitudes.imaginary, start);
    }
  }
}
