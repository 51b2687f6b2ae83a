// `npm run claims`: tests the claims of the five families with each estimator, and writes the table of docs/claims.md.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { parseScenario, readResults, ScenarioError } from "../dist/sim/library.js";
import { exactFinding, measuredFinding } from "./claims/findings.js";
import { CLAIMS, claimsCalled } from "./claims/list.js";
import { scenarioFor } from "./claims/scenarios.js";
import { claimsTable, withTable } from "./claims/table.js";

const PAGE = "docs/claims.md";

function chosenClaims(text) {
  try {
    return claimsCalled(text.split(","));
  } catch (error) {
    throw new InvalidArgumentError(error.message);
  }
}

function positive(text) {
  if (!(Number(text) > 0 && Number(text) <= 100))
    throw new InvalidArgumentError("allowed: a number above 0, up to 100");
  return Number(text);
}

const program = new Command("npm run claims --")
  .argument("[estimators...]", "one column for each", ["lmmse", "practical"])
  .option("--only <names>", "families or claims, such as pilots,data/spread", chosenClaims)
  .option("--effort <factor>", "scales the studies' numbers of errors and trials", positive, 1)
  .option("--out <dir>", "the folder of the runs and their checkpoints", "results/claims")
  .option("--workers <n>", "threads (default: one for each core)")
  .parse();
const [estimators] = program.processedArgs;
const { only, effort, out, workers } = program.opts();
const claims = only ?? CLAIMS;

/** A bad estimator is to be told now, and not after the first minutes. */
function checkScenarios() {
  for (const claim of claims) {
    for (const estimator of estimators) {
      const { data, set } = scenarioFor(claim, estimator, effort);
      try {
        parseScenario(data, { set });
      } catch (error) {
        if (!(error instanceof ScenarioError)) throw error;
        program.error(`${claim.id} cannot run with ${estimator}:\n${error.lines.join("\n")}`);
      }
    }
  }
}

/** It goes on from the claim's checkpoint. A run cannot resume with fewer trials, so each effort has its own folder. */
function resultsOf(claim, estimator) {
  const folder = join(out, effort === 1 ? estimator : `${estimator}-${effort}`, claim.id);
  const { data, set } = scenarioFor(claim, estimator, effort);
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}.json`, JSON.stringify(data, undefined, 2));
  const options = [
    ...set.flatMap((one) => ["--set", one]),
    ...(workers ? ["--workers", workers] : []),
  ];
  const { status, stderr } = spawnSync(
    process.execPath,
    [
      "dist/sim/cli/main.js",
      "run",
      `${folder}.json`,
      "--out",
      folder,
      "--resume",
      "--quiet",
      ...options,
    ],
    { stdio: ["ignore", "ignore", "pipe"], encoding: "utf8" },
  );
  if (status !== 0) program.error(`${claim.id} did not finish with ${estimator}:\n${stderr}`);
  return readResults(folder);
}

function findingOf(claim, estimator) {
  if (claim.exact) return exactFinding(claim);
  const results = resultsOf(claim, estimator);
  const finding = measuredFinding(claim, results);
  const seconds = results.timing.cpuSeconds.toFixed(0);
  console.error(
    `${claim.id}, ${estimator}: ${finding.text}, ${finding.verdict} (${seconds} s of CPU)`,
  );
  for (const warning of results.warnings) console.error(`  warning: ${warning}`);
  return finding;
}

checkScenarios();
const rows = claims.map((claim) => ({
  claim,
  findings: estimators.map((estimator) => findingOf(claim, estimator)),
}));
const table = claimsTable(rows, estimators);
console.log(table);
// The manual takes neither a part of the table nor a rough one.
if (only || effort < 1) console.error(`${PAGE} is left as it is.`);
else writeFileSync(PAGE, withTable(readFileSync(PAGE, "utf8"), table));
