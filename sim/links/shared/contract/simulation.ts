// A link as a worker sees it. Nothing here loads a schema, which keeps a worker's start short.
import type { Workspace } from "../../../../phy/memory/workspace.js";
import type { Modulation } from "../../../../phy/modulation/qam.js";
import type { Metric } from "../../../../reports/results.js";
import type { Experiment } from "../../../engine/batch.js";
import type { RadioLink } from "./snapshot.js";

/** All that one variant's simulation depends on, besides seed and SNR. Plain data. */
export interface LinkSettings {
  readonly link: string;
  /** `rare` if its trials are drawn towards errors, and weighted. */
  readonly sampling?: string;
  readonly receiver?: { readonly estimator?: string };
}

/** One variant as `linksim calibrate` runs it. Its main metric is one block's error, which it observes. */
export interface CalibrationSetup<Settings extends LinkSettings = LinkSettings> {
  readonly fading: Settings;
  /** The same block and the same receiver, without the fading. */
  readonly awgn: Settings;
  readonly mcs?: number;
  readonly modulation: Modulation;
  /** Of the settings that were set aside. */
  readonly warnings: readonly string[];
}

export interface LinkSimulation<Settings extends LinkSettings = LinkSettings> {
  readonly name: Settings["link"];
  /** What it counts, the main metric first. A link records each by its index here. */
  readonly metrics: readonly Metric[];
  /**
   * The version of its arithmetic. It goes up with every change to what the link's trials count.
   * Counts of different numbers are never added: a checkpoint is not continued, and a cluster's
   * worker takes no batch. `test/sim/links/numerics.test.js` tells when one is due.
   */
  readonly numerics: number;
  /** `noiseVariances` are by SNR point. A `RadioLink` also gives waveforms and pictures of a trial. */
  create(
    workspace: Workspace,
    settings: Settings,
    seed: number,
    noiseVariances: readonly number[],
  ): Experiment | RadioLink;
  /** Only a link that can be calibrated has it. Throws a `SettingError` for settings that cannot. */
  calibration?(settings: Settings): CalibrationSetup<Settings>;
}

export function isRare({ sampling }: LinkSettings): boolean {
  return sampling === "rare";
}
