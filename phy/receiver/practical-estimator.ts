import { mapDistinct } from "../mathematics/memoising.js";
import { tabulate } from "../mathematics/lists.js";
import type { Workspace } from "../memory/workspace.js";
import { AntennaRows } from "../mimo/antenna-rows.js";
import { DelayProfile } from "./delay-profile.js";
import { bankDopplerHz, DOPPLERS } from "./doppler-bank.js";
import type { MeasuredChannel, MeasuringEstimator, Signalled } from "./estimator.js";
import type { FrontEnd } from "./front-end.js";
import { noQuantities } from "./measured.js";
import type { Reception } from "./reception.js";
import { SeparableFilter } from "./separable-filter.js";
import { type FoundShift, ShiftSearch } from "./shift-search.js";
import { Synchroniser } from "./synchroniser.js";
import { TimeCorrelation } from "./time-correlation.js";
import { type Evidence, indexOfLargest, type Tracking } from "./tracking.js";

/**
 * Estimates the channel from the pilots and nothing else. It finds the paths and the noise, then the
 * frequency shift, has the FFT taken again if an offset leaks, finds the Doppler, and filters.
 */
export class PracticalEstimator implements MeasuringEstimator {
  private readonly profile: DelayProfile;
  /** By port, and without repeats. */
  private readonly correlationOf: readonly TimeCorrelation[];
  private readonly correlations: readonly TimeCorrelation[];
  private readonly shiftSearch: ShiftSearch;
  private readonly synchroniser: Synchroniser;
  private readonly dopplersHz: readonly number[];
  /** By Doppler, around the measured shift and around none. */
  private readonly shifted = new Float64Array(DOPPLERS);
  private readonly unshifted = new Float64Array(DOPPLERS);
  /** By port. */
  private readonly filters: readonly SeparableFilter[];
  /** Row port · antennas + antenna. */
  private readonly estimates: AntennaRows;
  private readonly quantities = noQuantities();
  private readonly result: MeasuredChannel;

  constructor(
    workspace: Workspace,
    private readonly signalled: Signalled,
    private readonly frontEnd?: FrontEnd,
  ) {
    const { numerology, pilots, elements, antennas } = signalled;
    const profile = (this.profile = new DelayProfile(workspace, signalled));
    const symbols = pilots.pattern.map((own) => own.map(({ symbol }) => symbol));
    this.correlationOf = mapDistinct(symbols.map(String), (key, port) => {
      const tracks = profile.tracks.filter((track) => String(symbols[track.port]) === key);
      return new TimeCorrelation(numerology, symbols[port], tracks);
    });
    this.correlations = [...new Set(this.correlationOf)];
    this.shiftSearch = new ShiftSearch(workspace, signalled, profile, this.correlations);
    this.synchroniser = new Synchroniser(numerology, profile);
    this.dopplersHz = tabulate(DOPPLERS, (index) => bankDopplerHz(numerology, index));
    this.filters = symbols.map(
      (_, port) => new SeparableFilter(workspace, signalled, profile, port),
    );
    this.estimates = new AntennaRows(workspace, symbols.length * antennas, elements.length);
    this.result = {
      gains: this.estimates.all,
      errorVariances: this.filters.map(({ errorVariances }) => errorVariances),
      quantities: this.quantities,
    };
  }

  estimate(reception: Reception, tracking: Tracking): MeasuredChannel {
    const { profile, quantities, synchroniser, filters } = this;
    const { numerology, pilots, antennas } = this.signalled;
    let windowShiftSeconds = 0;
    this.measure(reception);
    tracking.dopplers.age();
    const found = this.shiftSearch.find(reception, tracking.shifts);
    quantities.frequencyShiftHz = this.confirmedShiftHz(found, tracking.dopplers);
    if (this.frontEnd && synchroniser.decide(quantities.frequencyShiftHz)) {
      this.frontEnd.retune(synchroniser.tuning);
      windowShiftSeconds = synchroniser.tuning.windowShiftSamples / numerology.sampleRateHz;
      this.measure(reception);
      this.weighDopplers(quantities.frequencyShiftHz, this.shifted);
    }
    tracking.addNoise(profile.found.noiseVariance, profile.found.noiseSamples);
    const doppler = this.chooseDoppler(tracking.dopplers);
    for (let port = 0; port < filters.length; port++) {
      const filter = this.correlationOf[port].bank[doppler];
      filters[port].tune(filter, quantities.frequencyShiftHz, tracking.noiseVariance);
      for (let antenna = 0; antenna < antennas; antenna++)
        filters[port].estimate(filter, antenna, this.estimates.rows[port * antennas + antenna]);
    }
    const meanSeconds = profile.moment(1);
    quantities.disturbance = tracking.noiseVariance * pilots.power;
    quantities.meanDelayUs = 1e6 * (meanSeconds + windowShiftSeconds);
    quantities.delaySpreadNs = 1e9 * Math.sqrt(Math.max(profile.moment(2) - meanSeconds ** 2, 0));
    return this.result;
  }

  private measure({ pilots }: Reception): void {
    this.profile.measure(pilots);
    for (const correlation of this.correlations) correlation.measure(this.profile);
  }

  /** Returns its place in the bank. A filter that is too fast costs less than one too slow, so it errs upward. */
  private chooseDoppler(evidence: Evidence): number {
    const { dopplersHz } = this;
    const { values } = evidence;
    // One pilot symbol shows nothing of time, and its estimate is held.
    if (this.correlations.every(({ symbols }) => symbols.length === 1)) return 0;
    for (let index = 0; index < DOPPLERS; index++) values[index] += this.shifted[index];
    const highest = values[indexOfLargest(values)];
    let total = 0;
    let meanHz = 0;
    let meanSquare = 0;
    for (let index = 0; index < DOPPLERS; index++) {
      const probability = Math.exp(values[index] - highest);
      total += probability;
      meanHz += probability * dopplersHz[index];
      meanSquare += probability * dopplersHz[index] ** 2;
    }
    this.quantities.dopplerHz = meanHz / total;
    let chosen = 0;
    while (
      chosen < DOPPLERS - 1 &&
      dopplersHz[chosen] * dopplersHz[chosen + 1] < meanSquare / total
    )
      chosen++;
    return chosen;
  }

  /**
   * Fast fading also rotates the paths, at random. A shift is kept only if it explains the pilots
   * clearly better than fading alone, at the Dopplers that earlier grids leave likely.
   */
  private confirmedShiftHz({ hertz, lead }: FoundShift, { values: earlier }: Evidence): number {
    const { shifted, unshifted } = this;
    this.weighDopplers(hertz, shifted);
    if (hertz === 0) return 0;
    this.weighDopplers(0, unshifted);
    let best = -Infinity;
    let bestUnshifted = -Infinity;
    for (let index = 0; index < DOPPLERS; index++) {
      best = Math.max(best, earlier[index] + shifted[index]);
      bestUnshifted = Math.max(bestUnshifted, earlier[index] + unshifted[index]);
    }
    if (best - bestUnshifted > lead) return hertz;
    shifted.set(unshifted);
    return 0;
  }

  private weighDopplers(shiftHz: number, likelihoods: Float64Array): void {
    likelihoods.fill(0);
    for (const one of this.correlations)
      one.addDopplerLikelihoods(this.profile, shiftHz, likelihoods);
  }
}
