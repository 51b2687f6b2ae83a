// The `plot` section against the variants and metrics that there are.
import type { PlotSettings } from "../../reports/plot-settings.js";
import type { Metric } from "../../reports/results.js";
import type { Finding } from "../scenario/issues.js";
import { suggestion } from "../scenario/suggestion.js";

/** `main` is the metric of the main plot. */
export function plotFindings(
  plot: PlotSettings | undefined,
  names: readonly string[],
  main: Metric,
): Finding[] {
  const unknown = (plot?.variants ?? []).flatMap((name, place) =>
    names.includes(name)
      ? []
      : {
          path: ["plot", "variants", place],
          message: `no variant is called ${JSON.stringify(name)}${suggestion(name, names)}; allowed: ${names.join(", ")}`,
        },
  );
  const [lowest = 1] = plot?.y?.range ?? [];
  if (main.kind !== "errorRate" || lowest > 0) return unknown;
  const message = `starts at ${lowest}, and the axis of ${main.name} is logarithmic; allowed: rates above 0, such as [1e-3, 1]`;
  return [...unknown, { path: ["plot", "y", "range"], message }];
}
