import { chunks } from "../../phy/mathematics/sequences.js";
import { SettingError } from "../../phy/setting-error.js";
import { describeLink, linkSettings } from "../links/definitions.js";
import type { LinkDescription } from "../links/description.js";
import { countedFor, LINK_METRICS } from "../links/metrics.js";
import { type Layer, valueAt } from "./layer.js";
import { locate } from "./locate.js";
import { Notices } from "./notices.js";
import { SNR_FORMS } from "./run-schema.js";
import { type Problem, ScenarioError } from "./scenario-error.js";
import type { Scenario, Variant } from "./scenario.js";
import { parseAssignment, readSource, type Source } from "./source.js";
import { suggestion } from "./suggestion.js";
import { type ParsedVariant, parseVariants } from "./variants.js";

export interface LoadOptions {
  /** Each is `key.path=value`. */
  readonly set?: readonly string[];
  readonly seed?: string;
  /** For uses that simulate nothing. */
  readonly withoutSnr?: boolean;
}

/** Reads and checks a file or a shipped scenario. Throws a `ScenarioError` if it cannot run. */
export function loadScenario(reference: string, options: LoadOptions = {}): Scenario {
  return resolveScenario(readSource(reference), options);
}

export function resolveScenario(source: Source, options: LoadOptions = {}): Scenario {
  const assignments = (options.set ?? []).map((assignment) => parseAssignment(assignment));
  if (options.seed !== undefined)
    assignments.push(parseAssignment(`seed=${options.seed}`, `--seed ${options.seed}`));
  const shared = [source, ...assignments];
  const { variants: parsedVariants, warnings } = parseVariants(source, assignments);
  const {
    name = source.defaultName,
    link,
    seed,
    snrDb = [],
    stop,
    compare,
    sweep,
  } = parsedVariants[0].parsed;
  const names = [...new Set(parsedVariants.map((variant) => variant.name))];
  const { baseline = names[0], metric, targets } = compare;

  const problems: Problem[] = [];
  if (snrDb.length === 0 && !options.withoutSnr) {
    problems.push(
      locate(shared, { path: ["snrDb"], message: `is missing; allowed: ${SNR_FORMS}` }),
    );
  }
  if (!names.includes(baseline)) {
    const message = `no variant is called ${JSON.stringify(baseline)}${suggestion(baseline, names)}; allowed: ${names.join(", ")}`;
    problems.push(locate(shared, { path: ["compare", "baseline"], message }));
  }
  const described = describeVariants(parsedVariants, snrDb, sweep?.key, problems);
  if (problems.length > 0) throw new ScenarioError(problems);
  const cases = chunks(described.variants, names.length);
  return {
    name,
    description: descriptionIn(shared),
    link,
    seed,
    snrDb,
    stop: { ...stop, metric: stop.metric ?? countedFor(LINK_METRICS[link], metric) },
    compare: { baseline, metric, targets },
    sweep,
    cases,
    warnings: [...warnings, ...described.warnings, ...comparisonWarnings(cases, metric)],
  };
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
      const {
        warnings,
        terms,
        workPerTrial,
        measuredUsers = 1,
        ...facts
      } = describeLink(settings, snrDb);
      for (const warning of warnings) notices.add(warning, variant);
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

function comparisonWarnings(
  cases: readonly (readonly DescribedVariant[])[],
  metric: string,
): string[] {
  const differ = (valueOf: (variant: DescribedVariant) => unknown): boolean =>
    cases.some((variants) => new Set(variants.map(valueOf)).size > 1);
  const retransmissions = ({ summary }: Variant): string =>
    String(summary.derived.redundancyVersions).split(" ").slice(1).join();
  return [
    ...cases[0][0].terms
      .filter((_, term) => differ(({ terms }) => terms.at(term)?.value))
      .map(({ warning }) => warning),
    ...(differ(retransmissions) && ["bler", "ber", "rawBer"].includes(metric)
      ? [
          `The variants differ in their retransmissions, which ${metric} does not count. Set compare.metric: residualBler.`,
        ]
      : []),
  ];
}
