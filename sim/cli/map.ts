import { isDeepStrictEqual } from "node:util";
import { mappingChart } from "../../reports/mapping-chart.js";
import type { VariantSummary } from "../../reports/results.js";
import { printable } from "../../reports/safe-text.js";
import { mappingTable } from "../../reports/tables.js";
import { renderChart } from "../../reports/terminal.js";
import { renderTable } from "../../reports/terminal-table.js";
import { sweepTitle } from "../../reports/wording.js";
import { linkCalled, linksWith } from "../links/definitions.js";
import { loadScenario } from "../loading/load.js";
import type { Scenario } from "../loading/scenario.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { warn } from "./console.js";

const tableOf = ({ mapping, bands, codes, control }: VariantSummary): unknown =>
  (mapping ?? bands ?? codes ?? control)?.table;

/** Each variant once or, if the sweep changes what is shown of it, once for each value. */
function distinctVariants(
  { cases, sweep }: Scenario,
  shown: (variant: VariantSummary) => unknown,
): VariantSummary[] {
  return cases[0].flatMap(({ summary }, variant) => {
    const all = cases.map((variants) => variants[variant].summary);
    if (all.every((other) => isDeepStrictEqual(shown(other), shown(summary)))) return summary;
    return all.map((one) => ({
      ...one,
      name: `${one.name}, ${sweepTitle(sweep?.key ?? "", one.sweepValue)}`,
    }));
  });
}

export function map(
  reference: string,
  options: { readonly json?: boolean; readonly set?: readonly string[] },
): void {
  const scenario = loadScenario(reference, { set: options.set });
  scenario.warnings.forEach(warn);
  const variants = distinctVariants(scenario, options.json ? tableOf : mappingChart).filter(
    tableOf,
  );
  const legend = variants.length > 0 && mappingChart(variants[0])?.legend;
  if (!legend)
    throw ScenarioError.at(
      reference,
      `link ${scenario.link} has no mapping to show; allowed: ${linksWith(({ mappingMethods }) => mappingMethods).join(", ")}, or a link with downlink data`,
    );
  if (options.json) {
    const lost = linkCalled(scenario.link).beyondTable;
    if (lost && variants.some(({ derived }) => derived.mapping === "lte"))
      warn(`Method lte is more than its table: as method: table it loses ${lost}.`);
    if (
      variants.some(
        ({ control, derived }) => control && !["lte", "table"].includes(String(derived.mapping)),
      )
    )
      warn(
        "These are the CCEs in use, in this cell and subframe 1. As method: table, they are all that any cell has, in every subframe.",
      );
    const lines = variants.map(
      (variant) => `  ${JSON.stringify(variant.name)}: ${JSON.stringify(tableOf(variant))}`,
    );
    console.log(`{\n${lines.join(",\n")}\n}`);
    return;
  }
  const charts = variants.flatMap((variant) => {
    const chart = mappingChart(variant);
    return chart
      ? `${printable(variant.name)}: ${variant.derived.mapping}\n${renderChart(chart)}`
      : [];
  });
  const use = mappingTable(variants);
  console.log([legend, ...charts, ...(use ? [renderTable(use)] : [])].join("\n\n"));
}
