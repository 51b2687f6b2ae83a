import { Command, Option } from "commander";
import { CONFORMANCE_ESTIMATORS } from "../../reports/conformance.js";
import { withoutPasswords } from "../cluster/address.js";
import { VERSION } from "../version.js";
import { addCalibrateCommand } from "./calibrate.js";
import { addCheckCommand } from "./check.js";
import { conformance } from "./conformance.js";
import { grid } from "./grid.js";
import { init } from "./init.js";
import { list } from "./list.js";
import { map } from "./map.js";
import { addMergeCommand } from "./merge.js";
import {
  clusterOption,
  examples,
  SCENARIO,
  seedOption,
  setOption,
  simulating,
  snrValue,
  variantOption,
  wholeNumber,
  workersOption,
} from "./options.js";
import { addReportCommand } from "./report.js";
import { addRunCommand } from "./run.js";
import { waveform } from "./waveform.js";
import { worker } from "./worker.js";

/** A second of signal: 250 MB at 100 RB. */
const MOST_RECORDED_TRIALS = 1000;
const MOST_RECORDED_FRAMES = 100;

function addStudyCommands(program: Command): void {
  addRunCommand(program);
  addReportCommand(program);
  addMergeCommand(program);
  addCalibrateCommand(program);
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
  addCheckCommand(program);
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
    .option(
      "--payload <bits>",
      "the transport block, the grant or the ACK/NACK (ACK is 1), as 0s and 1s",
    )
    .option("--common", "print the synchronisation signals and the broadcast channel")
    .option("--frame <n>", "with --common, the frame's number (default: 0)", wholeNumber(0, 1023))
    .addOption(variantOption())
    .addOption(setOption())
    .addHelpText(
      "after",
      examples(
        "grid uplink-staggered --subframe 1 --payload 1",
        "grid distributed-mapping --subframe 0 --common",
      ),
    )
    .action(grid);
  program
    .command("waveform")
    .description("write the sent or received IQ samples as a SigMF recording")
    .argument("<scenario>", SCENARIO)
    .requiredOption("--out <name>", "write <name>.sigmf-data and <name>.sigmf-meta")
    .option("--force", "replace those files")
    .option(
      "--trials <n>",
      "how many trials; each gives a subframe",
      wholeNumber(1, MOST_RECORDED_TRIALS),
      10,
    )
    .addOption(
      new Option("--frames <n>", "in place of trials: so many whole radio frames, without gaps")
        .argParser(wholeNumber(1, MOST_RECORDED_FRAMES))
        .conflicts("trials"),
    )
    .option("--received", "with --frames and --snr: what an antenna receives")
    .option("--snr <db>", "the SNR on a resource element", snrValue)
    .option(
      "--antenna <n>",
      "the transmit antenna, or with --received the receive antenna",
      wholeNumber(0, 3),
      0,
    )
    .addOption(variantOption())
    .addOption(seedOption())
    .addOption(setOption())
    .addHelpText(
      "after",
      examples(
        "waveform distributed-mapping --variant spread --out spread",
        "waveform mcs-table --frames 4 --received --snr 20 --out cell",
      ),
    )
    .action(waveform);
}

function addLongCommands(program: Command): void {
  simulating(program.command("conformance"))
    .description("run the 3GPP minimum performance requirements, and exit 1 if one fails")
    .option("--only <text>", "the rows whose clause or name holds this, such as 8.4.1 or PUSCH")
    .addOption(
      new Option("--estimator <name>", "the receiver's estimator")
        .choices(CONFORMANCE_ESTIMATORS)
        .default("lmmse"),
    )
    .option("--out <dir>", "the folder to write to (default: a new one in results/)")
    .addHelpText("after", examples("conformance --only PDCCH --estimator practical"))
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
