import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Simulation } from "../../../dist/sim/running/simulate.js";
import { checkpointOf } from "../../../dist/sim/storage/checkpoint.js";
import { OutputFolder } from "../../../dist/sim/storage/output-folder.js";
import { staleFigureWarnings } from "../../../dist/sim/storage/stale-figures.js";
import { readResults, resultsFileAt } from "../../../dist/sim/storage/stored-results.js";
import { createScratch } from "../../support/command.js";
import { scenarioFrom, workersHere } from "../../support/simulation.js";

const RUN = ["checkpoint.json.gz", "results.json", "results.csv", "report.html"];
const CONFORMANCE = ["conformance.json", "conformance.csv", "report.html"];
const filesOf = (names, text) => Object.fromEntries(names.map((name) => [name, () => text]));

/** What a kill could leave: the folder's files by name, after each change that the work makes. */
function statesDuring(path, work) {
  const states = [];
  const originals = { renameSync: fs.renameSync, unlinkSync: fs.unlinkSync };
  const read = (name) => [name, fs.readFileSync(join(path, name), "utf8")];
  for (const [name, original] of Object.entries(originals))
    fs[name] = (...args) => {
      original(...args);
      const names = fs.readdirSync(path).filter((file) => /^\w+\./.test(file));
      states.push(Object.fromEntries(names.map(read)));
    };
  syncBuiltinESMExports();
  try {
    work();
  } finally {
    Object.assign(fs, originals);
    syncBuiltinESMExports();
  }
  return states;
}

function folderWith(names) {
  const path = createScratch();
  for (const name of names) fs.writeFileSync(join(path, name), "old");
  const folder = new OutputFolder(path, true);
  onTestFinished(() => folder.close());
  return folder;
}

test.each([
  ["a run's first checkpoint", RUN, RUN.slice(0, 1)],
  ["a short run", RUN, RUN],
  ["a run after conformance", CONFORMANCE, RUN],
  ["conformance after a run", RUN, CONFORMANCE],
])("%s never lies beside the study that it replaces", (_, old, fresh) => {
  const folder = folderWith(old);
  folder.replaceStudy();
  const states = statesDuring(folder.path, () => folder.write(filesOf(fresh, "new")));
  for (const state of states) expect(new Set(Object.values(state)).size).toBeLessThan(2);
  expect(states.at(-1)).toEqual(Object.fromEntries(fresh.map((name) => [name, "new"])));
});

test("a resumed run keeps the earlier results until its end, and a checkpoint throughout", () => {
  const folder = folderWith(RUN);
  folder.write(filesOf(RUN.slice(0, 1), "new"));
  expect(fs.readFileSync(join(folder.path, "results.json"), "utf8")).toBe("old");
  const states = statesDuring(folder.path, () => folder.write(filesOf(RUN, "new")));
  expect(states.map((state) => state[RUN[0]])).toEqual(Array(7).fill("new"));
});

test("the user's files and figures outlast a replaced study, and the figures are marked", () => {
  const folder = folderWith([...RUN, "notes.txt"]);
  fs.mkdirSync(join(folder.path, "figures"));
  fs.writeFileSync(join(folder.path, "figures/bler.pdf"), "old");
  folder.replaceStudy();
  folder.write(filesOf(RUN.slice(0, 1), "new"));
  const read = (file) => fs.readFileSync(join(folder.path, file), "utf8");
  expect([read("notes.txt"), read("figures/bler.pdf")]).toEqual(["old", "old"]);
  expect(read("figures/OUTDATED.txt")).toContain("a study that --force has replaced");
  expect(staleFigureWarnings(folder.path, Infinity)[0]).toContain("results: bler.pdf. Remove");
});

test("a study stays if the one to replace it cannot be written", () => {
  const folder = folderWith(RUN);
  fs.mkdirSync(join(folder.path, ".results.json.draft"));
  folder.replaceStudy();
  expect(() => folder.write(filesOf(RUN, "new"))).toThrow();
  for (const name of RUN) expect(fs.readFileSync(join(folder.path, name), "utf8")).toBe("old");
});

test("results and a checkpoint that were not saved together are read with a warning", async () => {
  const path = createScratch();
  const study = { link: "code", code: { type: "none", infoBits: 10 }, snrDb: 0 };
  const simulation = new Simulation(scenarioFrom(study), { wallSeconds: 1, cpuSeconds: 1 });
  await simulation.advance(workersHere(simulation.scenario));
  fs.writeFileSync(join(path, "results.json"), JSON.stringify(simulation.results()));
  const warningsBeside = (other) => {
    fs.writeFileSync(join(path, RUN[0]), checkpointOf(other));
    return RUN.slice(0, 2).map((name) => readResults(join(path, name)).warnings.join());
  };
  const both = (text) => Array(2).fill(expect.stringContaining(text));
  expect(warningsBeside(simulation)).not.toContainEqual(expect.stringContaining("different"));
  expect(warningsBeside(new Simulation(scenarioFrom({ ...study, seed: 2 })))).toEqual(
    both("are of different scenarios"),
  );
  expect(warningsBeside(new Simulation(scenarioFrom({ ...study, stop: { errors: 999 } })))).toEqual(
    both("are of different stages"),
  );
});

test("a path that the system refuses is explained", () => {
  const path = createScratch();
  fs.symlinkSync("loop", join(path, "loop"));
  expect(() => resultsFileAt(join(path, "loop"))).toThrow("its symbolic links form a loop); mend");
  fs.writeFileSync(join(path, "file"), "");
  expect(() => new OutputFolder(join(path, "file"), false)).toThrow(
    "(EEXIST: a file has the name of the folder); choose another",
  );
});
