// The links as workers see them. Nothing here loads the schema, which keeps start-up short.
import { noiseVarianceAt } from "../../channels/noise.js";
import { Workspace } from "../../phy/memory/workspace.js";
import {
  type Batch,
  type BatchSums,
  type Experiment,
  runBatch,
  SeriesLayout,
} from "../engine/batch.js";
import { CellLink } from "./cell/link.js";
import { CodeLink } from "./code/link.js";
import { DataLink } from "./data/link.js";
import type { LinkSettings } from "./definitions.js";
import { DownlinkLoop } from "./harq/downlink-loop.js";
import { UplinkLoop } from "./harq/uplink-loop.js";
import { PdcchLink } from "./pdcch/link.js";
import { pdschTransfer } from "./pdsch/path.js";
import { PhichLink } from "./phich/link.js";
import { PucchLink } from "./pucch/link.js";
import { puschTransfer } from "./pusch/path.js";
import type { RadioLink } from "./snapshot.js";

/** All that a worker needs to run any batch of a scenario. Plain data. */
export interface Job {
  readonly seed: number;
  /** All that may be simulated. A receiver is tuned to one when it first meets it. */
  readonly snrDb: readonly number[];
  /** By curve. */
  readonly settings: readonly LinkSettings[];
  /** See `SeriesLayout`. */
  readonly parts: readonly number[];
}

export type RadioLinkSettings = Exclude<LinkSettings, { link: "code" }>;

export function createRadioLink(
  workspace: Workspace,
  settings: RadioLinkSettings,
  seed: number,
  noiseVariances: readonly number[],
): RadioLink {
  switch (settings.link) {
    case "pdsch":
      return new DataLink(pdschTransfer(workspace, settings, seed, noiseVariances));
    case "pusch":
      return new DataLink(puschTransfer(workspace, settings, seed, noiseVariances));
    case "pdcch":
      return new PdcchLink(workspace, settings, seed, noiseVariances);
    case "phich":
      return new PhichLink(workspace, settings, seed, noiseVariances);
    case "pucch":
      return new PucchLink(workspace, settings, seed, noiseVariances);
    case "harq": {
      const Loop = settings.harq.direction === "downlink" ? DownlinkLoop : UplinkLoop;
      return new Loop(workspace, settings, seed, noiseVariances);
    }
    case "cell":
      return new CellLink(workspace, settings, seed, noiseVariances);
  }
}

/** By curve. */
export function createExperiments({ seed, snrDb, settings }: Job): Experiment[] {
  const workspace = new Workspace();
  const noiseVariances = snrDb.map(noiseVarianceAt);
  return settings.map((variant) =>
    variant.link === "code"
      ? new CodeLink(workspace, variant, seed, noiseVariances)
      : createRadioLink(workspace, variant, seed, noiseVariances),
  );
}

/** Builds the job's links, and returns the function that runs a batch on them. */
export function prepareJob(job: Job): (batch: Batch) => BatchSums {
  const experiments = createExperiments(job);
  const layout = new SeriesLayout(job.parts);
  return (batch) => runBatch(experiments, layout, batch);
}
