// The links as workers see them. Nothing here loads the schema, which keeps start-up short.
import { noiseVarianceAt } from "../../channels/noise.js";
import { Workspace } from "../../phy/memory/workspace.js";
import type { Experiment } from "../engine/batch.js";
import { CodeLink } from "./code/link.js";
import type { LinkSettings } from "./definitions.js";
import { PdschLink } from "./pdsch/link.js";

/** All that a worker needs to run any batch of a scenario. Plain data. */
export interface Job {
  readonly seed: number;
  readonly snrDb: readonly number[];
  readonly variants: readonly LinkSettings[];
}

export function createExperiments({ seed, snrDb, variants }: Job): Experiment[] {
  const workspace = new Workspace();
  const noiseVariances = snrDb.map(noiseVarianceAt);
  return variants.map((settings) =>
    settings.link === "code"
      ? new CodeLink(workspace, settings, seed, noiseVariances)
      : new PdschLink(workspace, settings, seed, noiseVariances),
  );
}
