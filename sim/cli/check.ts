import type { Command } from "commander";
import { derivedTable } from "../../reports/tables.js";
import { renderTable } from "../../reports/terminal.js";
import { sweepTitle } from "../../reports/wording.js";
import { printable } from "../../reports/safe-text.js";
import { loadScenario } from "../loading/load.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { EXIT_CODES, tell, warn } from "./console.js";
import { examples, SCENARIO, setOption } from "./options.js";

export function addCheckCommand(program: Command): void {
  program
    .command("check")
    .description("validate scenarios, and print what follows from them")
    .argument("<scenario...>", SCENARIO)
    .addOption(setOption())
    .addHelpText("after", examples("check study.yaml --set pdsch.mcs=16"))
    .action(check);
}

/** Goes on after a bad scenario, so that one call tells of them all. */
export function check(
  references: readonly string[],
  options: { readonly set?: readonly string[] },
): void {
  for (const reference of references) {
    try {
      const { link, snrDb, cases, sweep, warnings } = loadScenario(reference, options);
      const points =
        snrDb === "auto"
          ? "automatic SNRs"
          : snrDb.length > 1
            ? `${snrDb.length} SNR points from ${snrDb[0]} to ${snrDb.at(-1)} dB`
            : `SNR ${snrDb[0]} dB`;
      console.log(printable(`${reference}: valid; link ${link}, ${points}`));
      for (const summaries of cases.map((variants) => variants.map(({ summary }) => summary))) {
        if (sweep) console.log(printable(sweepTitle(sweep.key, summaries[0].sweepValue)));
        console.log(renderTable(derivedTable(summaries)));
      }
      warnings.forEach(warn);
    } catch (error) {
      if (!(error instanceof ScenarioError)) throw error;
      error.lines.forEach(tell);
      process.exitCode = EXIT_CODES.badInput;
    }
  }
}
