import { chunks } from "../../phy/mathematics/lists.js";
import { SettingError } from "../../phy/setting-error.js";
import { linkCalled } from "../links/definitions.js";
import type { LinkDescription } from "../links/shared/contract/description.js";
import { isRare } from "../links/shared/contract/simulation.js";
import { type Layer, valueAt } from "../scenario/layer.js";
import { locate } from "../scenario/locate.js";
import { Notices } from "../scenario/notices.js";
import { checkThresholdUnit } from "../scenario/quantities.js";
import { type Problem, ScenarioError } from "../scenario/scenario-error.js";
import { parseAssignment, parseSource, readSource, type Source } from "../scenario/source.js";
import { respelt } from "../scenario/spelling.js";
import { suggestion } from "../scenario/suggestion.js";
import { sweptPlaces } from "../scenario/sweep-axes.js";
import { unitSlips } from "../scenario/unit-slips.js";
import { type ParsedVariant, parseVariants } from "../scenario/variants.js";
import { idleKeyWarnings } from "./idle-keys.js";
import { plotFindings } from "./plot.js";
import { metricCalled, reachWarnings, runSettings } from "./run-settings.js";
import type { Scenario, Variant } from "./scenario.js";
import { linkSettings, scenarioSchema } from "./schema.js";

export interface LoadOptions {
  /** Each is `key.path=value`. */
  readonly set?: readonly string[];
  readonly seed?: number | string;
}

/** Reads and checks a file or a shipped scenario. Throws a `ScenarioError` if it cannot run. */
export function loadScenario(reference: string, options: LoadOptions = {}): Scenario {
  return resolveScenario(readSource(reference, options.set), options);
}

export function resolveScenario(
  typed: Source,
  { set = [], seed: newSeed }: LoadOptions = {},
): Scenario {
  const typedAssignments = [
    ...set.map((assignment) => parseAssignment(assignment, typed.variantNames)),
    ...(newSeed === undefined ? [] : [parseAssignment(`seed=${newSeed}`, [], `--seed ${newSeed}`)]),
  ];
  const swept = sweptPlaces([typed, ...typedAssignments]);
  const source = respelt(typed, swept[0]);
  const assignments = typedAssignments.map((layer, place) => respelt(layer, swept[place + 1]));
  const shared = [source, ...assignments];
  const {
    variants: parsedVariants,
    sweep,
    warnings,
  } = parseVariants(source, assignments, scenarioSchema);
  const [{ parsed }] = parsedVariants;
  const { name = source.defaultName, link, seed, plot } = parsed;
  const names = [...new Set(parsedVariants.map((variant) => variant.name))];
  const run = locating(shared, () => runSettings(parsedVariants));
  const { baseline, metric } = run.compare;

  const problems: Problem[] = [];
  if (!names.includes(baseline)) {
    const message = `no variant is called ${JSON.stringify(baseline)}${suggestion(baseline, names)}; allowed: ${names.join(", ")}`;
    problems.push(locate(shared, { path: ["compare", "baseline"], message }));
  }
  const plotted = metricCalled(link, plot?.metrics?.[0] ?? metric);
  problems.push(...plotFindings(plot, names, plotted).map((finding) => locate(shared, finding)));
  const snrDb = run.snrDb === "auto" ? [] : run.snrDb;
  const described = describeVariants(parsedVariants, snrDb, sweep?.key, problems);
  if (problems.length > 0) throw new ScenarioError(problems);
  const cases = chunks(described.variants, names.length);
  const samples = Math.min(
    ...described.variants.map((variant) => samplesPerTrial(variant, metric)),
  );
  return {
    name,
    description: descriptionIn(shared),
    link,
    seed,
    ...run,
    sweep,
    plot,
    cases,
    warnings: [
      ...shared.flatMap((layer) => layer.warnings ?? []),
      ...warnings,
      ...described.warnings,
      ...idleKeyWarnings(parsedVariants),
      ...comparisonWarnings(cases, metric),
      ...reachWarnings({ link, ...run }, samples),
    ],
  };
}

/**
 * A scenario that is given as data, such as the one in a run's results. An object puts names that
 * look like numbers first, so counts that are stored by variant need `variantNames` for the order.
 */
export function scenarioOf(data: object, name: string, variantNames?: readonly string[]): Scenario {
  const source = parseSource(JSON.stringify(data), name, { isData: true });
  return resolveScenario({ ...source, ...(variantNames && { variantNames, isRecord: true }) });
}

function locating<Value>(layers: readonly Layer[], work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw error instanceof SettingError ? new ScenarioError([locate(layers, error)]) : error;
  }
}

/** About how many chances of an error a trial has, or is worth. */
function samplesPerTrial({ settings, summary, measuredUsers }: Variant, metric: string): number {
  if (isRare(settings)) return Infinity;
  const { payloadBits = 1 } = summary.derived;
  return measuredUsers * (metric === "ber" || metric === "rawBer" ? Number(payloadBits) : 1);
}

function descriptionIn(layers: readonly Layer[]): string | undefined {
  return layers
    .map(({ data }) => valueAt(data, ["description"]))
    .findLast((text) => typeof text === "string");
}

type DescribedVariant = Variant & Pick<LinkDescription, "terms">;

/** Derives what follows from each variant, and adds impossible settings to `problems`. */
function describeVariants(
  parsedVariants: readonly ParsedVariant[],
  snrDb: readonly number[],
  sweepKey: string | undefined,
  problems: Problem[],
): { variants: DescribedVariant[]; warnings: string[] } {
  const notices = new Notices(parsedVariants, sweepKey);
  const refusals = new Notices(parsedVariants, sweepKey);
  const variants = parsedVariants.flatMap((variant) => {
    const { name, sweepValue, parsed, layers } = variant;
    const settings = linkSettings(parsed);
    try {
      checkThresholdUnit(layers);
      const {
        warnings,
        terms,
        workPerTrial,
        measuredUsers = 1,
        ...facts
      } = linkCalled(settings.link).describe(settings, snrDb);
      for (const warning of [...unitSlips(parsed, layers), ...warnings])
        notices.add(warning, variant);
      const description = descriptionIn(layers.filter(({ prefix }) => prefix.length > 0));
      const summary = { name, sweepValue, description, ...facts };
      return { settings, terms, workPerTrial, measuredUsers, summary };
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      refusals.add(JSON.stringify(locate(layers, error)), variant);
      return [];
    }
  });
  for (const [key, where] of refusals.entries()) {
    const problem = JSON.parse(key) as Problem;
    const named = problem.path[0] === "variants" && sweepKey === undefined;
    problems.push({ ...problem, message: problem.message + (named ? "" : where) });
  }
  return { variants, warnings: notices.lines() };
}

function unequalTerms(variants: readonly DescribedVariant[]): string[] {
  const all = variants.flatMap(({ terms }) => Object.entries(terms));
  const last = new Map(all);
  return all
    .filter(([name, { value }]) => last.get(name)?.value !== value)
    .map(([, { warning }]) => warning);
}

function comparisonWarnings(
  cases: readonly (readonly DescribedVariant[])[],
  metric: string,
): string[] {
  const differ = (valueOf: (variant: DescribedVariant) => unknown): boolean =>
    cases.some((variants) => new Set(variants.map(valueOf)).size > 1);
  const retransmissions = ({ summary }: Variant): string =>
    String(summary.derived.redundancyVersions).split(" ").slice(1).join();
  return [
    ...new Set(cases.flatMap(unequalTerms)),
    ...(differ(retransmissions) && ["bler", "ber", "rawBer"].includes(metric)
      ? [
          `The variants differ in their retransmissions, which ${metric} does not count. Set compare.metric: residualBler.`,
        ]
      : []),
  ];
}
