// The line that tells what a resumed run has kept.
import { sum } from "../../phy/mathematics/sums.js";
import { sweepTitle } from "../../reports/wording.js";
import type { LedgerPoint } from "../engine/ledger.js";
import { type Scenario, variantNamesOf } from "../loading/scenario.js";
import { formatPath } from "../scenario/scenario-error.js";
import type { Counted } from "./checkpoint-format.js";
import { settingChanges } from "./scenario-changes.js";

const MOST_NAMED = 4;

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;

function listed(items: readonly (string | number)[], separator = ", "): string {
  const more = items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : "";
  return items.slice(0, MOST_NAMED).join(separator) + more;
}

/** Some of a scenario's curves: whole variants, whole values of the sweep, and then the others. */
function curveNames(
  { cases, sweep }: Scenario,
  isMeant: (curve: number) => boolean,
  remarkOn: (variant: string) => string = () => "",
): string[] {
  const meant = cases.map((all, value) =>
    all.map((_, place) => isMeant(value * all.length + place)),
  );
  const isWholeVariant = (place: number): boolean => meant.every((row) => row[place]);
  const names = cases[0].map(({ summary: { name } }) => `variant ${name}${remarkOn(name)}`);
  const atValues = meant.flatMap((row, value) => {
    const others = names.filter((_, place) => row[place] && !isWholeVariant(place));
    if (!sweep || others.length === 0) return [];
    const title = sweepTitle(sweep.key, sweep.values[value]);
    return row.every(Boolean) ? title : others.map((name) => `${name} at ${title}`);
  });
  return [...names.filter((_, place) => isWholeVariant(place)), ...atValues];
}

function snrNames(snrsDb: readonly number[]): string[] {
  return snrsDb.length > 0 ? [`SNR ${listed(snrsDb.toSorted((a, b) => a - b))} dB`] : [];
}

/** `left` are the points of `earlier` that are set aside, and `staysOn` tells its curves that are not. */
export function accountOf(
  { scenario, ledger }: Counted,
  earlier: Scenario,
  left: readonly LedgerPoint[],
  staysOn: (curve: number) => boolean,
): string {
  const kept = ledger.allSimulated();
  const keptCurves = new Set(kept.map(({ curve }) => curve));
  const keptSnrs = new Set(kept.map(({ snrDb }) => snrDb));
  const newSnrs =
    scenario.snrDb === "auto"
      ? earlier.snrDb === "auto"
        ? []
        : ["the search for SNRs"]
      : snrNames(scenario.snrDb.filter((snrDb) => !keptSnrs.has(snrDb)));
  const newCurves = kept.length > 0 ? curveNames(scenario, (curve) => !keptCurves.has(curve)) : [];

  // A variant that is set aside under a name that is still there was edited, perhaps by mistake.
  const edits = left.length > 0 ? settingChanges(earlier, scenario) : [];
  const editOf = (name: string): string => {
    const edit = edits.find(({ path }) => path[0] === "variants" && path[1] === name);
    if (!edit || !variantNamesOf(earlier).includes(name)) return "";
    return ` (${formatPath(edit.path.slice(2))} ${edit.message})`;
  };
  const leftCurves = new Set(left.map(({ curve }) => curve));
  const gone = curveNames(earlier, (curve) => leftCurves.has(curve) && !staysOn(curve), editOf);
  const goneSnrs = new Set(left.filter(({ curve }) => staysOn(curve)).map(({ snrDb }) => snrDb));

  const sentence = (lead: string, curves: readonly string[], snrs: readonly string[]): string[] => {
    const parts = [...(curves.length > 0 ? [listed(curves, "; ")] : []), ...snrs];
    return parts.length > 0 ? [`${lead}: ${parts.join("; ")}.`] : [];
  };
  const trials = sum(kept.map(({ tally }) => tally.trials));
  return [
    `Kept ${counted(kept.length, "point")} with ${counted(trials, "trial")}.`,
    ...sentence("New", newCurves, newSnrs),
    ...sentence("Set aside in the checkpoint", gone, snrNames([...goneSnrs])),
  ].join(" ");
}
