import type { Workspace } from "../memory/workspace.js";
import { AntennaRows } from "../mimo/antenna-rows.js";
import type { Estimator, Prior, Signalled, TunedEstimator } from "./estimator.js";
import { FrequencyCorrector } from "./frequency-corrector.js";
import type { PilotFilter, PilotFilterConfig } from "./pilot-filter.js";
import { areAdjacent } from "./pilot-repetition.js";

/**
 * Estimates the channel by filtering each port's pilots at each antenna. It can first take out a
 * frequency shift.
 */
export class PilotEstimator implements Estimator {
  readonly leakage: number;
  /** By port. */
  readonly filters: readonly PilotFilter[];
  private readonly corrector: FrequencyCorrector | undefined;
  /** By port, the pilots without the shift. */
  private readonly corrected: readonly AntennaRows[];
  /** Row port · antennas + antenna. */
  private readonly estimates: AntennaRows;

  constructor(
    private readonly workspace: Workspace,
    private readonly signalled: Signalled,
    private readonly prior: Prior,
    createFilter: (workspace: Workspace, config: PilotFilterConfig) => PilotFilter,
  ) {
    const { numerology, pilots, elements, antennas } = signalled;
    const { pattern } = pilots;
    const { statistics, correction } = prior;
    this.leakage = prior.leakage;
    this.filters = pattern.map((own) =>
      createFilter(workspace, { numerology, elements, pilots: own, statistics }),
    );
    this.corrector =
      correction &&
      new FrequencyCorrector(workspace, {
        ...correction,
        numerology,
        pattern,
        elements,
        adjacentValues:
          correction.leakage > 0 && areAdjacent(pattern) ? pilots.ports[0].values : undefined,
      });
    this.corrected = (correction ? pilots.ports : []).map(
      ({ elements: { length } }) => new AntennaRows(workspace, antennas, length),
    );
    this.estimates = new AntennaRows(workspace, pattern.length * antennas, elements.length);
  }

  tune(disturbance: number): TunedEstimator {
    const { prior, corrector, corrected, estimates } = this;
    const { kernels } = this.workspace;
    const noiseVariance =
      (disturbance + (prior.correction ?? prior).leakage) / this.signalled.pilots.power;
    const filters = this.filters.map((filter) => filter.tune(noiseVariance));
    const tuning = corrector?.tune(noiseVariance);
    return {
      errorVariances: filters.map(({ errorVariances }) => errorVariances),
      estimate(reception) {
        const pilots = tuning ? corrected : reception.pilots;
        for (let port = 0; port < corrected.length; port++) {
          const { handle } = reception.pilots[port].all;
          kernels.addScaled(corrected[port].all.handle, handle, handle, 0);
        }
        if (tuning) corrector?.remove(corrected, reception.sequence, tuning);
        for (let port = 0; port < filters.length; port++) {
          const { rows } = pilots[port];
          for (let antenna = 0; antenna < rows.length; antenna++)
            filters[port].estimate(rows[antenna], estimates.rows[port * rows.length + antenna]);
        }
        corrector?.restore(estimates.all);
        return estimates.all;
      },
    };
  }
}
