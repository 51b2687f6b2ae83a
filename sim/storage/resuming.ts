// What a scenario takes over from a run's earlier ones. A trial's outcome follows from the seed, the
// curve's settings, the SNR and the trial's number, so a point's counts hold wherever those agree.
import type { Results } from "../../reports/results.js";
import type { Ledger, LedgerPoint } from "../engine/ledger.js";
import type { Scenario, Variant } from "../loading/scenario.js";
import { Simulation } from "../running/simulate.js";
import { isSection } from "../scenario/fields.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { type Counted, restored, type SavedCounts, savedPoint } from "./checkpoint-format.js";
import { accountOf } from "./resume-account.js";
import { changes, loosenings, runChanges, settingChanges } from "./scenario-changes.js";

/** One of the scenarios that the run has had, with those of its points that the checkpoint holds. */
interface Stage extends Counted {
  readonly saved: SavedCounts;
  /** By curve. */
  readonly keys: readonly string[];
}

/** Equal for equal settings, in whatever order their keys were written. */
function keyOf({ settings }: Variant): string {
  return JSON.stringify(settings, (_, value: unknown) =>
    isSection(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

const keysOf = ({ cases }: Scenario): string[] => cases.flat().map(keyOf);
const isSearch = ({ snrDb }: Scenario): boolean => snrDb === "auto";

/** A simulation that starts with the counts of a checkpoint. */
export class ResumedSimulation extends Simulation {
  /** The counts that this scenario has no use for. They stay in the checkpoint. */
  readonly setAside: SavedCounts[];
  /** A line for the user: what was kept, what is new and what was set aside. */
  readonly account: string;

  /** `saved` has the latest scenario first. Throws a `ScenarioError` if no curve can be kept. */
  constructor(
    scenario: Scenario,
    timing: Results["timing"],
    file: string,
    saved: readonly SavedCounts[],
  ) {
    super(scenario, timing);
    const stages = saved.map((one): Stage => {
      const counted = restored(file, one);
      return { ...counted, saved: one, keys: keysOf(counted.scenario) };
    });
    const keys = keysOf(scenario);
    refuseObstacles(stages, scenario, keys);
    const taken = takeOver(stages, scenario, keys, this.ledger);
    this.setAside = stages.flatMap((stage) => {
      // A search can go on only from all of its points, so it keeps those that a list takes.
      const staysWhole = isSearch(stage.scenario) && !isSearch(scenario);
      const left = stage.ledger.allSimulated().filter((point) => staysWhole || !taken.has(point));
      const { scenario: record, variantNames } = stage.saved;
      return left.length > 0
        ? { scenario: record, variantNames, points: left.map(savedPoint) }
        : [];
    });
    const [latest] = stages;
    const left = latest.ledger.allSimulated().filter((point) => !taken.has(point));
    this.account = accountOf(this, latest.scenario, left, (curve) =>
      keys.includes(latest.keys[curve]),
    );
  }
}

function refuseObstacles(stages: readonly Stage[], now: Scenario, keys: readonly string[]): void {
  const earlier = stages[0].scenario;
  const sharesCurve = stages.some((stage) => stage.keys.some((key) => keys.includes(key)));
  const curveChanges = sharesCurve
    ? []
    : [
        ...runChanges(earlier, now).filter(({ path }) => path[0] !== "snrDb"),
        ...settingChanges(earlier, now),
      ];
  const obstacles = [
    ...changes(earlier.seed, now.seed, ["seed"]).map(({ path, message }) => ({
      path,
      message: `${message}; run it in another folder with --out, and pool the two with linksim merge`,
    })),
    ...curveChanges,
    ...loosenings(earlier, now),
  ];
  if (obstacles.length > 0)
    throw new ScenarioError(obstacles.map((obstacle) => ({ place: "cannot resume", ...obstacle })));
}

/**
 * Fills `ledger`, and returns the points that it holds or has outgrown. Of two that count the same
 * curve at the same SNR, the one with more trials has all those of the other.
 */
function takeOver(
  stages: readonly Stage[],
  scenario: Scenario,
  keys: readonly string[],
  ledger: Ledger,
): Set<LedgerPoint> {
  // A list's points would lead the search to other SNRs, where a fixed number of trials promises
  // the digits of a fresh run.
  const searchesAnew = isSearch(scenario) && scenario.stop.minTrials === scenario.stop.maxTrials;
  const taken = new Set<LedgerPoint>();
  for (const stage of stages) {
    if (searchesAnew && !isSearch(stage.scenario)) continue;
    for (const [source, key] of stage.keys.entries()) {
      const curves = [...keys.keys()].filter((curve) => keys[curve] === key);
      for (const point of stage.ledger.simulated(source)) {
        const snrIndex = ledger.plan.snrDb.indexOf(point.snrDb);
        if (snrIndex < 0 || curves.length === 0) continue;
        taken.add(point);
        for (const curve of curves)
          if (point.tally.trials > ledger.at(curve, snrIndex).tally.trials)
            ledger.adopt(curve, snrIndex, stage.ledger, point);
      }
    }
  }
  return taken;
}
