// What a worker runs. Nothing here loads a schema.
import { noiseVarianceAt } from "../../channels/noise.js";
import { Workspace } from "../../phy/memory/workspace.js";
import type { Modulation } from "../../phy/modulation/qam.js";
import {
  type Batch,
  type BatchSums,
  type Experiment,
  runBatch,
  SeriesLayout,
} from "../engine/batch.js";
import type { LinkSettings } from "../links/shared/contract/simulation.js";
import { simulationOf } from "../links/simulations.js";
import { MappingMeasures, runTracedBatch, TRACE_MEASURES } from "./trial-rows.js";

/** All that a worker needs to run any batch of a scenario. Plain data. */
export interface Job {
  readonly seed: number;
  /** Every SNR point that may be simulated. A receiver is set up for one when it first meets it. */
  readonly snrDb: readonly number[];
  /** By curve: each variant at each value of the sweep. */
  readonly settings: readonly LinkSettings[];
  /** By metric, how many series it counts: one for each user, for a worst-user rate. See `SeriesLayout`. */
  readonly parts: readonly number[];
  /** For a calibration, by curve. Traced batches then have `MappingMeasures`. */
  readonly modulations?: readonly Modulation[];
}

/** A worker drops the links that it has built once they take this much of its workspace. */
const KEPT_BYTES = 320 * 2 ** 20;
/** If a batch needs none of them, it drops them already above this share of `KEPT_BYTES`. */
const SHARE_KEPT_UNUSED = 1 / 4;

/** A job's links, one `Experiment` for each curve. Each is built when it is first needed. */
export class Experiments {
  readonly workspace = new Workspace();
  private readonly noiseVariances: readonly number[];
  private readonly built = new Map<number, Experiment>();

  constructor(
    private readonly job: Job,
    private readonly keptBytes = KEPT_BYTES,
  ) {
    this.noiseVariances = job.snrDb.map(noiseVarianceAt);
  }

  /** A curve's link. It is valid until the next call, which may drop it. */
  of(curve: number): Experiment {
    const { built, workspace } = this;
    if (built.size > Number(built.has(curve))) this.dropAbove(this.keptBytes);
    const settings = this.job.settings[curve];
    const link =
      built.get(curve) ??
      simulationOf(settings.link).create(workspace, settings, this.job.seed, this.noiseVariances);
    built.set(curve, link);
    return link;
  }

  prepareFor({ curves }: Batch): void {
    if (!curves.some(({ curve }) => this.built.has(curve)))
      this.dropAbove(SHARE_KEPT_UNUSED * this.keptBytes);
  }

  private dropAbove(bytes: number): void {
    if (this.workspace.usedBytes <= bytes) return;
    this.built.clear();
    this.workspace.reset();
  }
}

/** Returns the function that runs a batch of the job. */
export function prepareJob(job: Job, keptBytes?: number): (batch: Batch) => BatchSums {
  const experiments = new Experiments(job, keptBytes);
  const layout = new SeriesLayout(job.parts);
  const measures = job.modulations ? new MappingMeasures(job.modulations) : TRACE_MEASURES;
  const experimentOf = (curve: number): Experiment => experiments.of(curve);
  return (batch) => {
    experiments.prepareFor(batch);
    return batch.traced
      ? runTracedBatch(experimentOf, layout, batch, measures)
      : runBatch(experimentOf, layout, batch);
  };
}
