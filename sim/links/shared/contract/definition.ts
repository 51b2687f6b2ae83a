// A link as scenarios and commands see it.
import type { z } from "zod";
import type { Workspace } from "../../../../phy/memory/workspace.js";
import type { Curve, VariantSummary } from "../../../../reports/results.js";
import type { LinkDescription } from "./description.js";
import type { FrameSource } from "./frame-source.js";
import type { CommonGrid, GridSource } from "./grid-source.js";
import type { IdleKey } from "./idle-keys.js";
import type { LinkSettings, LinkSimulation } from "./simulation.js";
import type { Theory, TheoryContext } from "./theory.js";

/** Only the first six members are needed. */
export interface LinkDefinition<Parsed = unknown, Settings extends LinkSettings = LinkSettings> {
  readonly simulation: LinkSimulation<Settings>;
  /** For `linksim list`. */
  readonly purpose: string;
  /** Of a whole scenario with this link. Each key has its description. */
  readonly schema: z.ZodObject & z.ZodType<Parsed>;
  /** Fills in the defaults that depend on other keys. */
  settingsOf(parsed: Parsed): Settings;
  /** Throws a `SettingError` for settings that pass the schema but cannot be met. `snrDb` is empty until they are known. */
  describe(settings: Settings, snrDb: readonly number[]): LinkDescription;
  /** The keys that change nothing beside the other settings. It may list keys that are not set. */
  idleKeys(settings: Settings): IdleKey<Settings>[];

  /** In place of the usual `stop.maxTrials`, and of the search of `snrDb: auto`. */
  readonly defaults?: { readonly maxTrials?: number; readonly snrDb?: readonly number[] };
  /** By `mapping.method`, what each does. Links that share their methods give the same object. */
  readonly mappingMethods?: Readonly<Record<string, string>>;
  /** What its method `lte` loses as `method: table`. */
  readonly beyondTable?: string;
  /**
   * For `linksim grid`, from the link's own transmitter. Throws a `SettingError` if the settings do
   * not fit the grid of that number.
   */
  gridSource?(workspace: Workspace, settings: Settings, subframe: number): GridSource;
  /** For `linksim grid --common`. Throws a `SettingError` for settings that have none. */
  commonGrid?(
    workspace: Workspace,
    settings: Settings,
    frame: number,
    subframe: number,
  ): CommonGrid;
  /** For `linksim waveform --frames`. Throws a `SettingError` for settings that make no frames. */
  frameSource?(workspace: Workspace, settings: Settings, seed: number): FrameSource;
  /** By measured user, Es/N0 less Eb/N0, where the derived figures do not tell it. */
  bitSnrOffsetsDb?(settings: Settings): number[];
  /** What a variant's curves show to be doubtful, after a run. `metric` is the one that is compared. */
  curveWarnings?(settings: Settings, curves: readonly Curve[], metric: string): string[];
  /** The closed forms that `plot.theory` draws. */
  theory?(settings: Settings, context: TheoryContext): Theory;
  /** Adds the pictures that take too long for `describe`, after a run. */
  completeSummary?(settings: Settings, summary: VariantSummary, seed: number): VariantSummary;
}
