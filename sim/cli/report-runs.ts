// The runs that `linksim report` shows, with what `--set` and `--plot` change in them.
import { basename, dirname, resolve } from "node:path";
import { overlaid, type Run } from "../../reports/overlay.js";
import { isCalled } from "../../reports/presentation.js";
import type { Results } from "../../reports/results.js";
import { curvesOf } from "../../reports/verdict.js";
import { withPlotSettings } from "../loading/plot.js";
import { withRates } from "../loading/rates.js";
import { isSection } from "../scenario/fields.js";
import { valueAt } from "../scenario/layer.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { parseAssignment } from "../scenario/source.js";
import { suggestion } from "../scenario/suggestion.js";
import { resultsComparedBy } from "../storage/recomparing.js";
import { readResults } from "../storage/stored-results.js";

const SECTIONS = ["plot", "compare"];

/** By the shortest kind of name that tells the runs apart. */
function labelled(files: readonly string[], compare: readonly string[]): Run[] {
  const all = files.map((file) =>
    compare.length > 0 ? resultsComparedBy(file, compare) : readResults(file),
  );
  const kinds = [
    all.map(({ scenario }) => scenario.name),
    files.map((file) => basename(dirname(resolve(file)))),
    files.map((file) => basename(file, ".json")),
    files.map(dirname),
  ];
  const labels = kinds.find((names) => new Set(names).size === files.length) ?? files;
  return all.map((results, index) => ({ label: labels[index], results }));
}

function sectionOf(assignment: string): string {
  const [section] = Object.keys(parseAssignment(assignment, []).data);
  if (SECTIONS.includes(section)) return section;
  throw ScenarioError.at(
    `--set ${assignment}`,
    `needs a new simulation${suggestion(section, SECTIONS)}; allowed here: keys of plot and compare. Give others to linksim run`,
  );
}

/** An overlay's baseline is one of its curves, such as `fast/spread`, and no single run's. */
function overlayOf(
  files: readonly string[],
  compare: readonly string[],
): { runs: Run[]; results: Results } {
  const baselineIn = (assignment: string): unknown => {
    const section = valueAt(parseAssignment(assignment, []).data, ["compare"]);
    return isSection(section) && Object.keys(section).length === 1 ? section.baseline : undefined;
  };
  const runs = labelled(
    files,
    compare.filter((assignment) => baselineIn(assignment) === undefined),
  );
  const last = compare.findLast((assignment) => baselineIn(assignment) !== undefined);
  const plain = overlaid(runs);
  if (last === undefined) return { runs, results: plain };
  const wanted = String(baselineIn(last));
  const found = plain.variants.find((variant) => isCalled(variant, wanted));
  const results = found && overlaid(runs, found.name);
  if (results && results.scenario.compare.baseline === found.name) return { runs, results };
  const names = curvesOf(plain, plain.scenario.compare.metric).map(({ variant }) => variant);
  throw ScenarioError.at(
    `--set ${last}`,
    `no curve is called ${JSON.stringify(wanted)}${suggestion(wanted, names)}; allowed: ${names.join(", ")}`,
  );
}

/** `results` are those of a lone run, or all runs as one. */
export function reportedRuns(
  files: readonly string[],
  { set = [], plot: plotFile }: { readonly set?: readonly string[]; readonly plot?: string },
): { runs: Run[]; results: Results; isRecompared: boolean } {
  const [plot, compare] = SECTIONS.map((section) =>
    set.filter((assignment) => sectionOf(assignment) === section),
  );
  const lone = (): { runs: Run[]; results: Results } => {
    const runs = labelled(files, compare);
    return { runs, results: withRates(runs[0].results) };
  };
  const { runs, results } = files.length > 1 ? overlayOf(files, compare) : lone();
  return {
    runs,
    results: withPlotSettings(results, plot, plotFile),
    isRecompared: compare.length > 0,
  };
}
