import type { Command } from "commander";
import { idlePlotSettings } from "../../reports/presentation.js";
import type { Results } from "../../reports/results.js";
import { printable } from "../../reports/safe-text.js";
import { renderDerived } from "../../reports/terminal.js";
import { loadScenario } from "../loading/load.js";
import { recordScenario } from "../loading/record.js";
import type { Scenario } from "../loading/scenario.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { EXIT_CODES, tell, warn } from "./console.js";
import { examples, SCENARIO, setOption } from "./options.js";

interface CheckOptions {
  readonly set?: readonly string[];
  readonly json?: boolean;
}

export function addCheckCommand(program: Command): void {
  program
    .command("check")
    .description("validate scenarios, and print what follows from them")
    .argument("<scenario...>", SCENARIO)
    .option("--json", "print it as JSON, and a list for several scenarios")
    .addOption(setOption())
    .addHelpText("after", examples("check study.yaml --set pdsch.mcs=16", "check mcs-table --json"))
    .action(check);
}

function derivedOf(scenario: Scenario): Pick<Results, "scenario" | "variants"> {
  return {
    scenario: recordScenario(scenario),
    variants: scenario.cases.flat().map(({ summary }) => summary),
  };
}

function warningsOf(scenario: Scenario): string[] {
  return [...scenario.warnings, ...idlePlotSettings(derivedOf(scenario), [])];
}

function describe(reference: string, scenario: Scenario): string {
  const { link, snrDb } = scenario;
  const points =
    snrDb === "auto"
      ? "automatic SNRs"
      : snrDb.length > 1
        ? `${snrDb.length} SNR points from ${snrDb[0]} to ${snrDb.at(-1)} dB`
        : `SNR ${snrDb[0]} dB`;
  return `${printable(`${reference}: valid; link ${link}, ${points}`)}\n${renderDerived(derivedOf(scenario))}`;
}

/** With the keys of results.json. */
function asData(scenario: Scenario): object {
  const variants = scenario.cases
    .flat()
    .map(({ summary: { name, sweepValue, derived } }) => ({ name, sweepValue, derived }));
  return {
    valid: true,
    scenario: recordScenario(scenario),
    variants,
    warnings: warningsOf(scenario),
  };
}

/** Goes on after a bad scenario, so that one call tells of them all. */
export function check(references: readonly string[], options: CheckOptions): void {
  const outcomes = references.map((file) => {
    try {
      const scenario = loadScenario(file, options);
      if (!options.json) console.log(describe(file, scenario));
      warningsOf(scenario).forEach(warn);
      return options.json && { file, ...asData(scenario) };
    } catch (error) {
      if (!(error instanceof ScenarioError)) throw error;
      error.lines.forEach(tell);
      process.exitCode = EXIT_CODES.badInput;
      return { file, valid: false, problems: error.lines };
    }
  });
  if (options.json)
    console.log(JSON.stringify(outcomes.length > 1 ? outcomes : outcomes[0], undefined, 2));
}
