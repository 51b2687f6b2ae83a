import { resourceUseTable } from "../../reports/tables.js";
import { renderMapping, renderTable } from "../../reports/terminal.js";
import { printable } from "../../reports/wording.js";
import { loadScenario } from "../scenario/load.js";
import { ScenarioError } from "../scenario/scenario-error.js";

export function map(
  reference: string,
  options: { readonly json?: boolean; readonly set?: readonly string[] },
): void {
  const scenario = loadScenario(reference, { set: options.set, withoutSnr: true });
  const summaries = scenario.variants.map((variant) => variant.summary);
  const mapped = summaries.flatMap(({ name, derived, mapping }) =>
    mapping ? [{ name, derived, mapping }] : [],
  );
  const use = resourceUseTable(summaries);
  if (!use)
    throw ScenarioError.at(reference, `link ${scenario.link} has no mapping; allowed: link pdsch`);
  if (options.json) {
    const lines = mapped.map(
      ({ name, mapping }) => `  ${JSON.stringify(name)}: ${JSON.stringify(mapping.table)}`,
    );
    console.log(`{\n${lines.join(",\n")}\n}`);
    return;
  }
  console.log("Each number is a channel. The user's channels are in brackets.\n");
  for (const { name, derived, mapping } of mapped) {
    console.log(`${printable(name)}: ${derived.mapping}\n${renderMapping(mapping)}\n`);
  }
  console.log(renderTable(use));
}
