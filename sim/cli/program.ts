import { Command, InvalidArgumentError, Option } from "commander";
import { VERSION } from "../version.js";
import { check } from "./check.js";
import { conformance } from "./conformance.js";
import { grid } from "./grid.js";
import { list } from "./list.js";
import { map } from "./map.js";
import { run } from "./run.js";

const MOST_WORKERS = 1024;
const SCENARIO = "a YAML or JSON file, or a shipped scenario's name";
const EXAMPLES = `
Examples:
  linksim run distributed-mapping
  linksim run my-study.yaml --set channel.dopplerHz=300 --out results/fast
  linksim check my-study.yaml
  linksim map distributed-mapping`;

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Allowed: a whole number from ${least} to ${most}.`);
  };
}

function setOption(): Option {
  return new Option(
    "--set <key.path=value>",
    "change a key of the scenario; may be repeated",
  ).argParser((assignment: string, earlier: string[] | undefined) => [
    ...(earlier ?? []),
    assignment,
  ]);
}

/** The options of a command that simulates. */
function simulating(command: Command): Command {
  return command
    .option("--force", "replace the results that the folder holds")
    .option("--workers <n>", "threads (default: one for each core)", wholeNumber(1, MOST_WORKERS))
    .option("--quiet", "show no progress");
}

export function createProgram(): Command {
  const program = new Command("linksim")
    .description(
      "An OFDM link-level simulator that compares resource mappings on a real LTE chain.",
    )
    .version(VERSION)
    .addHelpText("after", EXAMPLES)
    .exitOverride();
  simulating(program.command("run"))
    .description("simulate a scenario, and write results.json, results.csv and report.html")
    .argument("<scenario>", SCENARIO)
    .option("--out <dir>", "the folder to write to (default: results/<name>)")
    .option("--seed <n>", "replace the scenario's seed")
    .addOption(setOption())
    .action(run);
  program
    .command("check")
    .description("validate scenarios, and print what follows from them")
    .argument("<scenario...>", SCENARIO)
    .addOption(setOption())
    .action(check);
  program
    .command("map")
    .description("show each variant's mapping, without simulating")
    .argument("<scenario>", SCENARIO)
    .option("--json", "print tables that `method: table` takes")
    .addOption(setOption())
    .action(map);
  program
    .command("grid")
    .description("print one transmit grid, as JSON rows of [port, symbol, subcarrier, re, im]")
    .argument("<scenario>", SCENARIO)
    .requiredOption("--subframe <n>", "0 to 9", wholeNumber(0, 9))
    .requiredOption(
      "--payload <bits>",
      "the transport block, the grant or the answer (ACK is 1), as 0s and 1s",
    )
    .option("--variant <name>", "the variant to use (default: the first)")
    .addOption(setOption())
    .action(grid);
  simulating(program.command("conformance"))
    .description("run the 3GPP minimum performance requirements, and exit 1 if one fails")
    .option("--only <text>", "the rows whose clause or name holds this, such as 8.4.1 or PUSCH")
    .option("--out <dir>", "the folder to write to (default: a new one in results/)")
    .action(conformance);
  program
    .command("list")
    .description("list shipped scenarios, links, mapping methods and channel models")
    .action(list);
  return program;
}
