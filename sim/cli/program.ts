import { Command, InvalidArgumentError, Option } from "commander";
import { URL_VARIABLE, withoutPasswords } from "../cluster/address.js";
import { VERSION } from "../version.js";
import { check } from "./check.js";
import { conformance } from "./conformance.js";
import { grid } from "./grid.js";
import { list } from "./list.js";
import { map } from "./map.js";
import { report } from "./report.js";
import { run } from "./run.js";
import { worker } from "./worker.js";

const MOST_WORKERS = 1024;
const SCENARIO = "a YAML or JSON file, or a shipped scenario's name";
const EXAMPLES = `
Examples:
  linksim run distributed-mapping
  linksim run my-study.yaml --set channel.dopplerHz=300 --out results/fast
  linksim run my-study.yaml --resume --set stop.errors=1000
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

function workersOption(): Option {
  return new Option("--workers <n>", "threads (default: one for each core)").argParser(
    wholeNumber(1, MOST_WORKERS),
  );
}

function clusterOption(purpose: string): Option {
  return new Option("--cluster [url]", `${purpose} this Redis, or that of ${URL_VARIABLE}`);
}

/** The options of a command that simulates. */
function simulating(command: Command): Command {
  return command
    .option("--force", "replace the results that the folder holds")
    .addOption(workersOption())
    .option("--quiet", "show no progress");
}

export function createProgram(): Command {
  const program = new Command("linksim")
    .description(
      "An OFDM link-level simulator that compares resource mappings on a real LTE chain.",
    )
    .version(VERSION)
    .addHelpText("after", EXAMPLES)
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
    .exitOverride();
  simulating(program.command("run"))
    .description("simulate a scenario, and write results.json, results.csv and report.html")
    .argument("<scenario>", SCENARIO)
    .option("--out <dir>", "the folder to write to (default: results/<name>)")
    .option("--seed <n>", "replace the scenario's seed")
    .addOption(setOption())
    .addOption(
      new Option(
        "--resume",
        "go on from the folder's checkpoint, also to a tighter stop",
      ).conflicts("force"),
    )
    .addOption(clusterOption("hand the batches to the workers on").conflicts("workers"))
    .action(run);
  program
    .command("report")
    .description("draw report.html again, from the results or the checkpoint of any version")
    .argument("<results>", "a run's folder, its results.json or its checkpoint.json.gz")
    .option("--out <dir>", "the folder to write to (default: that of the results)")
    .option("--force", "replace the report of another run in that folder")
    .action(report);
  program
    .command("worker")
    .description("take batches from every run on a cluster, until it is stopped")
    .addOption(clusterOption("work for the runs on"))
    .addOption(workersOption())
    .action(worker);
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
