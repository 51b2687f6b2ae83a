// Stored runs of one scenario with different seeds, as one.
import { isDeepStrictEqual } from "node:util";
import { sum } from "../../phy/mathematics/sums.js";
import type { Results } from "../../reports/results.js";
import { pooled } from "../engine/pooling.js";
import { type Problem, ScenarioError } from "../scenario/scenario-error.js";
import { VERSION } from "../version.js";
import { changeOfNumerics, FORMATS, packed, savedCounts } from "./checkpoint-format.js";
import { type CountedRun, resultsOf } from "./counted-run.js";
import { runChanges, settingChanges } from "./scenario-changes.js";
import { readCountedRun, resultsFileAt } from "./stored-results.js";

interface NamedRun extends CountedRun {
  /** As the user gave it. */
  readonly path: string;
}

export interface Merged {
  readonly results: Results;
  readonly checkpoint: Buffer;
  /** A line for the user. */
  readonly account: string;
}

const seedsOf = ({ seeds, scenario }: CountedRun): readonly number[] => seeds ?? [scenario.seed];

/** `paths` are runs or earlier merges. The first gives the name, `stop`, `compare` and `plot`. */
export function merged(paths: readonly string[]): Merged {
  if (paths.length < 2)
    throw ScenarioError.at("merge", "pools runs with different seeds; name two or more");
  const runs = paths.map((path) => ({ ...readCountedRun(resultsFileAt(path), "merge"), path }));
  const problems = runs.flatMap((run, place) => obstacles(run, runs.slice(0, place)));
  if (problems.length > 0) throw new ScenarioError(problems);

  const [first] = runs;
  const { scenario, numerics } = first;
  const seeds = runs.flatMap(seedsOf).sort((a, b) => a - b);
  // The order in which the runs were named changes no digit.
  const bySeed = runs.toSorted((a, b) => seedsOf(a)[0] - seedsOf(b)[0]);
  const { ledger, outcomes, complete, runsAt, leftOut } = pooled(first.ledger.plan, bySeed);
  const total = (key: keyof Results["timing"]): number =>
    Math.round(1000 * sum(bySeed.map(({ timing }) => timing[key]))) / 1000;
  const head = {
    version: changeOfNumerics(first, scenario) ? first.version : VERSION,
    numerics,
    seeds,
    complete,
    timing: { wallSeconds: total("wallSeconds"), cpuSeconds: total("cpuSeconds") },
    warnings: [...new Set(warningsAbout(runs))],
  };
  const reported = outcomes.map((points) =>
    points.map(({ snrDb, stopped }) => ({ snrDb, stopped })),
  );
  return {
    results: resultsOf({ ...head, scenario, ledger, outcomes }),
    checkpoint: packed({
      format: FORMATS.pool,
      ...head,
      ...savedCounts({ scenario, ledger }),
      runs: ledger.allSimulated().map((point) => runsAt.get(point) ?? 0),
      reported,
    }),
    account: `Pooled the runs of seeds ${seeds.join(", ")}.${leftOut > 0 ? ` Points that at most half of their searches tried are in the checkpoint only (${leftOut}).` : ""}`,
  };
}

/** What keeps a run from joining those before it. */
function obstacles(run: NamedRun, before: readonly NamedRun[]): Problem[] {
  const first = before.at(0);
  if (!first) return [];
  const place = `cannot merge ${run.path}`;
  const shared = runChanges(first.scenario, run.scenario);
  const changes = shared.length > 0 ? shared : settingChanges(first.scenario, run.scenario);
  if (changes.length > 0)
    return changes.map(({ path, before: theirs, now: own }) => ({
      place,
      path,
      message: `is ${own} in it, and ${theirs} in ${first.path}; allowed: runs of one scenario, and linksim report overlays others`,
    }));
  if (run.numerics !== first.numerics) {
    const message = `link ${run.scenario.link} gave other numbers in the linksim that ran it (${run.version}, numerics ${run.numerics}) than in that of ${first.path} (${first.version}, numerics ${first.numerics}); run one of them again`;
    return [{ place, path: [], message }];
  }
  return seedsOf(run).flatMap((seed) => {
    const other = before.find((one) => seedsOf(one).includes(seed));
    if (!other) return [];
    const message = `${seed} is in ${other.path} too, and the same trials would count twice; allowed: each seed once, as run --seed sets it`;
    return { place, path: ["seed"], message };
  });
}

function warningsAbout(runs: readonly NamedRun[]): string[] {
  const [{ scenario }] = runs;
  const differing = (["stop", "compare"] as const).filter((key) =>
    runs.some((run) => !isDeepStrictEqual(run.scenario[key], scenario[key])),
  );
  return [
    ...runs.flatMap(({ seeds, warnings }) => (seeds ? warnings : [])),
    ...differing.map(
      (key) =>
        `The merged runs differ in ${key}. All their trials count, and these results have the ${key} of the first.`,
    ),
    ...runs
      .filter(({ complete, seeds }) => !complete && !seeds)
      .map(
        (run) =>
          `The run of seed ${run.scenario.seed} was interrupted. End it with linksim run --resume, and merge the runs again.`,
      ),
  ];
}
