import { Command, Option } from "commander";
import { BROWSER_VARIABLE } from "../../reports/export/browser.js";
import { withoutPasswords } from "../cluster/address.js";
import { VERSION } from "../version.js";
import { check } from "./check.js";
import { conformance } from "./conformance.js";
import { grid } from "./grid.js";
import { init } from "./init.js";
import { list } from "./list.js";
import { map } from "./map.js";
import {
  clusterOption,
  figureFormats,
  repeated,
  seedOption,
  setOption,
  snrValue,
  variantOption,
  wholeNumber,
  workersOption,
} from "./options.js";
import { report } from "./report.js";
import { run } from "./run.js";
import { waveform } from "./waveform.js";
import { worker } from "./worker.js";

const SCENARIO = "a YAML or JSON file, or a shipped scenario's name";
/** A second of signal: 250 MB at 100 RB. */
const MOST_RECORDED_TRIALS = 1000;

function examples(...lines: string[]): string {
  return ["\nExamples:", ...lines.map((line) => `  linksim ${line}`)].join("\n");
}

/** The options of a command that simulates. */
function simulating(command: Command): Command {
  return command
    .option("--force", "replace the results that the folder holds")
    .addOption(workersOption())
    .option("--quiet", "show no progress");
}

function addStudyCommands(program: Command): void {
  simulating(program.command("run"))
    .description("simulate a scenario, and write results.json, results.csv and report.html")
    .argument("<scenario>", SCENARIO)
    .option("--out <dir>", "the folder to write to (default: results/<name>)")
    .addOption(seedOption())
    .addOption(setOption())
    .addOption(
      new Option(
        "--resume",
        "go on from the folder's checkpoint, also to a tighter stop",
      ).conflicts("force"),
    )
    .addOption(clusterOption("hand the batches to the workers on").conflicts("workers"))
    .addHelpText(
      "after",
      examples(
        "run distributed-mapping",
        "run study.yaml --set channel.dopplerHz=300 --out results/fast",
        "run study.yaml --resume --set stop.errors=1000",
      ),
    )
    .action(run);
  program
    .command("report")
    .description("draw a run's report again or overlay several runs, and write figures")
    .argument(
      "<results...>",
      "a run's folder, results.json or checkpoint.json.gz, or a .csv file of reference points",
    )
    .option(
      "--out <dir>",
      "the folder to write to (default: the run's, or a new one for an overlay)",
    )
    .option("--force", "replace another report in that folder")
    .option("--figures <formats>", "write each plot as svg, png or pdf, 88 mm wide", figureFormats)
    .option(
      "--browser <path>",
      `the Chrome or Chromium that draws them (default: ${BROWSER_VARIABLE}, or one on PATH)`,
    )
    .option(
      "--reference <file>",
      "reference points in a file of any name; may be repeated",
      repeated,
    )
    .option(
      "--trial <n>",
      "show constellation, spectrum and channel of this trial",
      wholeNumber(0, 1e9),
    )
    .option("--snr <dB>", "that trial's SNR (default: near the first target)", snrValue)
    .addHelpText(
      "after",
      examples(
        "report results/study --figures svg,pdf",
        "report results/study results/fast measured.csv --out results/both",
        "report results/study --trial 0 --snr 20",
      ),
    )
    .action(report);
  program
    .command("init")
    .description("copy a shipped scenario, with comments, to edit it")
    .argument("<name>", "a shipped scenario's name")
    .argument("[file]", "the new file (default: <name>.yaml)")
    .addHelpText("after", examples("init distributed-mapping study.yaml"))
    .action((name: string, file?: string) => init(name, file));
  program
    .command("list")
    .description("list shipped scenarios, links, mapping methods and channel models")
    .action(list);
}

function addInspectingCommands(program: Command): void {
  program
    .command("check")
    .description("validate scenarios, and print what follows from them")
    .argument("<scenario...>", SCENARIO)
    .addOption(setOption())
    .addHelpText("after", examples("check study.yaml --set pdsch.mcs=16"))
    .action(check);
  program
    .command("map")
    .description("show each variant's mapping, without simulating")
    .argument("<scenario>", SCENARIO)
    .option("--json", "print tables that `method: table` takes")
    .addOption(setOption())
    .addHelpText("after", examples("map distributed-mapping", "map uplink-staggered --json"))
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
    .addOption(variantOption())
    .addOption(setOption())
    .addHelpText("after", examples("grid uplink-staggered --subframe 1 --payload 1"))
    .action(grid);
  program
    .command("waveform")
    .description("write the transmitted IQ samples as a SigMF recording")
    .argument("<scenario>", SCENARIO)
    .requiredOption("--out <name>", "write <name>.sigmf-data and <name>.sigmf-meta")
    .option("--force", "replace those files")
    .option(
      "--trials <n>",
      "how many trials; each gives a subframe",
      wholeNumber(1, MOST_RECORDED_TRIALS),
      10,
    )
    .option("--antenna <n>", "the transmit antenna", wholeNumber(0, 3), 0)
    .addOption(variantOption())
    .addOption(seedOption())
    .addOption(setOption())
    .addHelpText("after", examples("waveform distributed-mapping --variant spread --out spread"))
    .action(waveform);
}

function addLongCommands(program: Command): void {
  simulating(program.command("conformance"))
    .description("run the 3GPP minimum performance requirements, and exit 1 if one fails")
    .option("--only <text>", "the rows whose clause or name holds this, such as 8.4.1 or PUSCH")
    .option("--out <dir>", "the folder to write to (default: a new one in results/)")
    .addHelpText("after", examples("conformance --only PDCCH"))
    .action(conformance);
  program
    .command("worker")
    .description("take batches from every run on a cluster, until it is stopped")
    .addOption(clusterOption("work for the runs on"))
    .addOption(workersOption())
    .addHelpText("after", examples("worker --cluster redis://head:6379 --workers 32"))
    .action(worker);
}

export function createProgram(): Command {
  const program = new Command("linksim")
    .description(
      "An OFDM link-level simulator that compares resource mappings on a real LTE chain.",
    )
    .version(VERSION)
    .addHelpText(
      "after",
      examples(
        "init distributed-mapping study.yaml",
        "check study.yaml",
        "run study.yaml",
        "report results/study --figures pdf",
        "help run",
      ),
    )
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
    .exitOverride();
  addStudyCommands(program);
  addInspectingCommands(program);
  addLongCommands(program);
  return program;
}
