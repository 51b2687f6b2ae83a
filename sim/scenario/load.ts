import { SettingError } from "../../phy/setting-error.js";
import { describeLink, linkSettings } from "../links/definitions.js";
import { type Layer, valueAt } from "./layer.js";
import { SNR_FORMS } from "./run-schema.js";
import { type Problem, ScenarioError } from "./scenario-error.js";
import type { Scenario, Variant } from "./scenario.js";
import { parseAssignment, readSource, type Source } from "./source.js";
import { suggestion } from "./suggestion.js";
import { locate, type ParsedVariant, parseVariants } from "./variants.js";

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
  } = parsedVariants[0].parsed;
  const names = parsedVariants.map((variant) => variant.name);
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
  const described = describeVariants(parsedVariants, snrDb, problems);
  if (problems.length > 0) throw new ScenarioError(problems);
  return {
    name,
    description: descriptionIn(shared),
    link,
    seed,
    snrDb,
    stop: { ...stop, metric: stop.metric ?? metric },
    compare: { baseline, metric, targets },
    variants: described.variants,
    warnings: [...warnings, ...described.warnings, ...unequalRateWarning(described.variants)],
  };
}

function descriptionIn(layers: readonly Layer[]): string | undefined {
  return layers
    .map(({ data }) => valueAt(data, ["description"]))
    .findLast((text) => typeof text === "string");
}

/** Derives what follows from each variant, and adds impossible settings to `problems`. */
function describeVariants(
  parsedVariants: readonly ParsedVariant[],
  snrDb: readonly number[],
  problems: Problem[],
): { variants: Variant[]; warnings: string[] } {
  const warnings = new Notices(parsedVariants.length);
  const refusals = new Notices(parsedVariants.length);
  const variants = parsedVariants.flatMap(({ name, parsed, layers }) => {
    const settings = linkSettings(parsed);
    try {
      const { derived, mapping, workPerTrial, ...notes } = describeLink(settings, snrDb);
      for (const warning of notes.warnings) warnings.add(warning, name);
      const description = descriptionIn(layers.filter(({ prefix }) => prefix.length > 0));
      return { settings, workPerTrial, summary: { name, description, derived, mapping } };
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      refusals.add(JSON.stringify(locate(layers, error)), name);
      return [];
    }
  });
  for (const [key, where] of refusals.entries()) {
    const problem = JSON.parse(key) as Problem;
    problems.push({
      ...problem,
      message: problem.message + (problem.path[0] === "variants" ? "" : where),
    });
  }
  return { variants, warnings: warnings.entries().map(([warning, where]) => warning + where) };
}

/** Collects texts, so that one that several variants give is said once. */
class Notices {
  private readonly variantsByText = new Map<string, string[]>();

  constructor(private readonly variantCount: number) {}

  add(text: string, variant: string): void {
    this.variantsByText.set(text, [...(this.variantsByText.get(text) ?? []), variant]);
  }

  /** Each text, with a suffix that names its variants unless it holds for all. */
  entries(): [string, string][] {
    return [...this.variantsByText].map(([text, names]) => [
      text,
      names.length === this.variantCount
        ? ""
        : ` (in variant${names.length > 1 ? "s" : ""} ${names.join(", ")})`,
    ]);
  }
}

function unequalRateWarning(variants: readonly Variant[]): string[] {
  const formats = variants.map(
    ({ summary: { derived } }) =>
      `${derived.modulation} ${derived.payloadBits}/${derived.codedBits}`,
  );
  if (new Set(formats).size === 1) return [];
  return [
    "The variants differ in block size, code rate or modulation, so their gains in SNR are not at equal data rate.",
  ];
}
