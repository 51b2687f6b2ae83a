// A scenario's calibration: one fit for each variant at each value of the sweep.
import { SettingError } from "../../phy/setting-error.js";
import {
  type Calibration,
  CALIBRATION_FORMAT,
  type CalibrationCase,
} from "../../reports/calibration.js";
import type { BatchRunner } from "../engine/batch.js";
import { SEARCH_SNRS_DB } from "../engine/snr-search.js";
import { linkCalled, linksWith } from "../links/definitions.js";
import type { CalibrationSetup } from "../links/shared/contract/simulation.js";
import { simulationOf } from "../links/simulations.js";
import { recordScenario } from "../loading/record.js";
import type { Scenario } from "../loading/scenario.js";
import type { Job } from "../running/job.js";
import { jobOf, monteCarloPlan } from "../running/planning.js";
import { Notices } from "../scenario/notices.js";
import { type Problem, ScenarioError } from "../scenario/scenario-error.js";
import { VERSION } from "../version.js";
import { Bench } from "./bench.js";
import { measureCase } from "./measure.js";
import { caseWarnings, scenarioWarnings } from "./warnings.js";

/** The most keeps one case's trials within about 120 MB. */
export const CALIBRATION_TRIALS = { least: 200, usual: 2000, most: 50_000 };

function noticesOf({ cases, sweep }: Scenario): Notices {
  return new Notices(
    cases.flat().map(({ summary }) => summary),
    sweep?.key,
  );
}

function setupsOf(scenario: Scenario, place: string): CalibrationSetup[] {
  const link = simulationOf(scenario.link);
  if (!link.calibration) {
    const names = linksWith(({ simulation }) => "calibration" in simulation);
    const message = `${link.name} cannot be calibrated; allowed: ${names.join(", ")}`;
    throw new ScenarioError([{ place, path: ["link"], message }]);
  }
  const refusals = noticesOf(scenario);
  const setups = scenario.cases.flat().flatMap(({ settings, summary }) => {
    try {
      return link.calibration?.(settings) ?? [];
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      refusals.add(JSON.stringify({ place, path: error.path, message: error.message }), summary);
      return [];
    }
  });
  const problems = refusals.entries().map(([text, where]) => {
    const problem = JSON.parse(text) as Problem;
    return { ...problem, message: problem.message + where };
  });
  if (problems.length > 0) throw new ScenarioError(problems);
  return setups;
}

export interface CalibratorOptions {
  /** Ends it early, with the cases that are done. */
  readonly signal?: AbortSignal;
  /** Called as a case starts. */
  readonly onCase?: (index: number) => void;
}

export class Calibrator {
  /** Each case is two curves: with fading, and without. */
  readonly job: Job;
  /** Those that are known before any trial. */
  readonly warnings: readonly string[];
  private readonly setups: readonly CalibrationSetup[];
  private readonly cases: CalibrationCase[] = [];
  private wallSeconds = 0;

  /** Throws a `ScenarioError`, which starts with `place`, if the scenario cannot be calibrated. */
  constructor(
    readonly scenario: Scenario,
    place: string,
    private readonly trials = CALIBRATION_TRIALS.usual,
  ) {
    const setups = (this.setups = setupsOf(scenario, place));
    const notices = noticesOf(scenario);
    for (const [index, { summary }] of scenario.cases.flat().entries())
      for (const warning of setups[index].warnings) notices.add(warning, summary);
    this.warnings = [...scenarioWarnings(scenario), ...notices.lines()];
    this.job = {
      ...jobOf(scenario),
      snrDb: SEARCH_SNRS_DB,
      settings: setups.flatMap(({ fading, awgn }) => [fading, awgn]),
      modulations: setups.flatMap(({ modulation }) => [modulation, modulation]),
    };
  }

  /** `workers` have `job`. A failure keeps the cases before it. */
  async advance(workers: BatchRunner, { signal, onCase }: CalibratorOptions = {}): Promise<void> {
    const { scenario, setups, trials } = this;
    const startMilliseconds = performance.now();
    try {
      for (const [index, variant] of scenario.cases.flat().entries()) {
        onCase?.(index);
        // Batches are sized for this case alone, so that no other can change its digits.
        const bench = new Bench(
          monteCarloPlan({ ...scenario, cases: [[variant]] }),
          workers,
          signal,
        );
        const { name, sweepValue, derived } = variant.summary;
        this.cases.push({
          variant: name,
          sweepValue,
          mcs: setups[index].mcs,
          modulation: setups[index].modulation,
          payloadBits: Number(derived.payloadBits),
          codeRate: Number(derived.codeRate),
          ...(await measureCase(bench, { fading: 2 * index, awgn: 2 * index + 1 }, trials)),
        });
      }
    } catch (error) {
      if (!signal?.aborted) throw error;
    } finally {
      this.wallSeconds = Math.round(performance.now() - startMilliseconds) / 1000;
    }
  }

  results(): Calibration {
    const { scenario, setups, cases, trials, wallSeconds } = this;
    const notices = noticesOf(scenario);
    for (const [index, one] of cases.entries()) {
      const snrDb = one.fading.map((point) => point.snrDb);
      const { warnings } = linkCalled(scenario.link).describe(setups[index].fading, snrDb);
      for (const text of [...warnings, ...caseWarnings(one)])
        notices.add(text, { name: one.variant, sweepValue: one.sweepValue });
    }
    return {
      format: CALIBRATION_FORMAT,
      version: VERSION,
      numerics: simulationOf(scenario.link).numerics,
      complete: cases.length === setups.length,
      scenario: recordScenario(scenario),
      trials,
      cases,
      warnings: [...this.warnings, ...notices.lines()],
      wallSeconds,
    };
  }
}
