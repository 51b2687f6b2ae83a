// The `plot` section against the variants and metrics that there are, before a run or after it.
import {
  distinctVariants,
  isCalled,
  shownNameOf,
  type ShownResults,
  type ShownVariant,
} from "../../reports/presentation.js";
import type { PlotSettings } from "../../reports/plot-settings.js";
import type { Metric } from "../../reports/results.js";
import { describeIssues, type Finding } from "../scenario/issues.js";
import { type Layer, merge } from "../scenario/layer.js";
import { locate } from "../scenario/locate.js";
import { plotSchema } from "../scenario/plot-schema.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { parseAssignment, readSource } from "../scenario/source.js";
import { respelt } from "../scenario/spelling.js";
import { suggestion } from "../scenario/suggestion.js";

/** `main` is the metric of the first plot. */
export function plotFindings(
  plot: PlotSettings | undefined,
  given: readonly (string | ShownVariant)[],
  main: Metric,
): Finding[] {
  if (!plot) return [];
  const variants = given.map((one) => (typeof one === "string" ? { name: one, derived: {} } : one));
  const names = variants.map(({ name }) => name);
  const unknown = (plot.variants ?? []).flatMap((name, place) =>
    variants.some((variant) => isCalled(variant, name))
      ? []
      : {
          path: ["plot", "variants", place],
          message: `no variant is called ${JSON.stringify(name)}${suggestion(name, names)}; allowed: ${names.join(", ")}`,
        },
  );
  const shown = variants.map((variant) => shownNameOf(plot, variant));
  const alike = shown.flatMap((name, place) =>
    shown.indexOf(name) < place
      ? {
          path: ["plot", "names"],
          message: `would call both ${names[shown.indexOf(name)]} and ${names[place]} ${JSON.stringify(name)}; allowed: a name of its own for each`,
        }
      : [],
  );
  const [lowest = 1] = plot.y?.range ?? [];
  const range = {
    path: ["plot", "y", "range"],
    message: `starts at ${lowest}, and the axis of ${main.name} is logarithmic; allowed: rates above 0, such as [1e-3, 1]`,
  };
  return [
    ...unknown,
    ...alike,
    ...(main.kind === "errorRate" && plot.figure === undefined && lowest <= 0 ? [range] : []),
  ];
}

function plotLayerOf(file: string): Layer {
  const source = readSource(file);
  if (source.data.plot === undefined)
    throw ScenarioError.at(file, "has no plot section; allowed: a file with one");
  return respelt({ ...source, data: { plot: source.data.plot } });
}

/** Stored results with `--set plot.…` laid over their own section, or over that of a scenario's file. */
export function withPlotSettings(
  results: ShownResults,
  set: readonly string[],
  file?: string,
): ShownResults {
  const { scenario, metrics } = results;
  const stored: Layer = {
    data: { plot: scenario.plot ?? {} },
    prefix: [],
    placeOf: () => "the run's scenario",
  };
  const layers = [
    file === undefined ? stored : plotLayerOf(file),
    ...set.map((assignment) => respelt(parseAssignment(assignment, []))),
  ];
  const refusal = (findings: readonly Finding[]): ScenarioError =>
    new ScenarioError(findings.map((finding) => locate(layers, finding)));
  const data = merge(layers);
  const parsed = plotSchema(metrics.map(({ name }) => name)).safeParse(data.plot ?? {});
  if (!parsed.success) throw refusal(describeIssues(parsed.error.issues, { data }, ["plot"]));
  const plot = Object.keys(parsed.data).length > 0 ? parsed.data : undefined;
  const [main] = metrics.filter(
    ({ name }) => name === (plot?.metrics?.[0] ?? scenario.compare.metric),
  );
  const findings = plotFindings(plot, distinctVariants(results), main);
  if (findings.length > 0) throw refusal(findings);
  return { ...results, scenario: { ...scenario, plot } };
}
