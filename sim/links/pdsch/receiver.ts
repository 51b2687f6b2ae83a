import { assumedStatistics } from "../../../channels/statistics.js";
import { TransportDecoder } from "../../../phy/coding/transport-decoder.js";
import { pilotSymbols } from "../../../phy/downlink/cell-pilots.js";
import type { ChannelEstimator, TunedEstimator } from "../../../phy/estimation/estimator.js";
import { LinearEstimator } from "../../../phy/estimation/linear-estimator.js";
import { WienerEstimator } from "../../../phy/estimation/wiener-estimator.js";
import type { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Bits, Floats, Workspace } from "../../../phy/memory/workspace.js";
import { SoftDemodulator } from "../../../phy/modulation.js";
import type { PdschPlan } from "./plan.js";
import { AntennaRows, type Reception } from "./reception.js";
import type { PdschSettings } from "./schema.js";
import type { SharedTables } from "./shared-tables.js";

/** The receiver as set for one SNR point. */
interface Tuning {
  readonly estimator: TunedEstimator | undefined;
  /** By element: one over noise, leakage and estimation error together. */
  readonly weights: Floats;
}

function createEstimator(
  workspace: Workspace,
  { carrier, elements, propagation }: PdschPlan,
  settings: PdschSettings["receiver"],
): ChannelEstimator | undefined {
  if (settings.estimator === "ideal") return undefined;
  const config = {
    carrier,
    elements,
    pilots: pilotSymbols(carrier, 0),
    statistics: assumedStatistics(propagation, settings),
  };
  return settings.estimator === "ls"
    ? new LinearEstimator(workspace, config)
    : new WienerEstimator(workspace, config);
}

/** Channel estimation, combining, soft demapping and decoding. */
export class PdschReceiver {
  /** The latest transmission's soft bits, before descrambling. */
  readonly softBits: Floats;
  private readonly tunings: readonly Tuning[];
  private readonly estimates: AntennaRows;
  private readonly demodulator: SoftDemodulator;
  private readonly decoder: TransportDecoder;

  /** `disturbances` has the mean power of noise and leakage at each point. */
  constructor(
    workspace: Workspace,
    plan: PdschPlan,
    private readonly tables: SharedTables,
    settings: PdschSettings["receiver"],
    disturbances: readonly number[],
  ) {
    const { elements, coding, modulation, propagation } = plan;
    const untuned = createEstimator(workspace, plan, settings);
    this.tunings = disturbances.map((variance) => {
      const estimator = untuned?.tune(variance);
      const errors = estimator?.errorVariances ?? new Float32Array(elements.length);
      return {
        estimator,
        weights: workspace.floatsFrom(errors.map((error) => 1 / (variance + error))),
      };
    });
    this.estimates = new AntennaRows(workspace, propagation.receiveAntennas, elements.length);
    this.demodulator = new SoftDemodulator(workspace, modulation, elements.length);
    this.softBits = workspace.floats(coding.codedBits);
    this.decoder = new TransportDecoder(workspace, coding, settings.turboIterations);
  }

  /** The latest decisions, whether or not they passed. */
  get payload(): Bits {
    return this.decoder.payload;
  }

  /**
   * Combines a transmission with the block's earlier ones, and returns whether the CRC passed.
   * Only an ideal receiver is given `trueChannel`.
   */
  decode(
    point: number,
    transmission: number,
    subframe: number,
    reception: Reception,
    trueChannel: ComplexMatrix | undefined,
  ): boolean {
    const { estimator, weights } = this.tunings[point];
    const { estimates, softBits } = this;
    for (let antenna = 0; antenna < estimates.rows.length; antenna++) {
      estimator?.estimate(reception.pilots.rows[antenna], estimates.rows[antenna]);
    }
    this.demodulator.demodulate(
      reception.data.all,
      trueChannel ?? estimates.all,
      weights,
      softBits,
    );
    return this.decoder.decode(transmission, softBits, this.tables.scrambling[subframe]);
  }
}
