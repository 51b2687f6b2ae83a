// The tutorial and the recipes, followed as a reader would.
import { execFile, spawnSync } from "node:child_process";
import { appendFileSync, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { packagePath } from "../../dist/sim/scenario/shipped.js";
import { executablePath } from "../support/browser.js";
import { createScratch, MAIN } from "../support/command.js";
import { fullOnly } from "../support/length.js";
import { problemsOf } from "../support/simulation.js";

/** It only ends a test that hangs. */
const LIMIT_MILLISECONDS = 900_000;
const FILE_LINE = /^[#%] (Add to the end of )?(\w+\.\w+)\n/;

const blocksOf = (page) =>
  [...readFileSync(packagePath(`docs/${page}`), "utf8").matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(
    ([, language, text]) => ({ language, text }),
  );

test.each(["tutorial.md", "recipes.md"])("the scenarios of %s are valid at every step", (page) => {
  const files = new Map();
  for (const { text } of blocksOf(page).filter(({ language }) => language === "yaml")) {
    const [, adds, name] = FILE_LINE.exec(text);
    files.set(name, (adds ? files.get(name) : "") + text);
    expect(problemsOf(files.get(name))).toEqual([]);
  }
  expect(files.size).toBeGreaterThan(0);
});

const works = (program, ...args) => spawnSync(program, args).status === 0;
const python = () =>
  ["python3", "/usr/bin/python3"].find((program) => works(program, "-c", "import matplotlib"));

/** Saves each file, runs each command, and looks for each quoted output in what the last one printed. */
async function follow(page, programs = {}) {
  const cwd = createScratch();
  const functions = Object.entries({ linksim: `"${process.execPath}" "${MAIN}"`, ...programs })
    .map(([name, program]) => `${name}() { command ${program} "$@"; }`)
    .join("\n");
  let printed = "";
  for (const { language, text } of blocksOf(page)) {
    const [, adds, name] = FILE_LINE.exec(text) ?? [];
    if (name) (adds ? appendFileSync : writeFileSync)(join(cwd, name), text);
    else if (language === "text") expect(printed).toContain(text);
    // .ci/try-package tries the installation.
    else if (!text.startsWith("npm ")) {
      expect(language).toBe("sh");
      const running = promisify(execFile)("bash", ["-ec", `${functions}\n${text}`], { cwd });
      running.child.stdin.end();
      printed = (await running).stdout;
    }
  }
  return (file) => existsSync(join(cwd, file)) && statSync(join(cwd, file)).size > 100;
}

fullOnly(test)(
  "the tutorial ends in a paper",
  async ({ skip }) => {
    skip(
      !executablePath || !works("kpsewhich", "pgfplots.sty"),
      "It needs Chromium, and pdflatex with pgfplots.",
    );
    const has = await follow("tutorial.md");
    expect(["paper.pdf", "results/study/figures/bler.png"].filter((file) => !has(file))).toEqual(
      [],
    );
  },
  LIMIT_MILLISECONDS,
);

fullOnly(test)(
  "the recipes give the files that they name",
  async ({ skip }) => {
    const python3 = python();
    skip(!python3, "It needs Python with Matplotlib.");
    const has = await follow("recipes.md", { python3 });
    const files = [
      ...["summary.csv", "envelope.csv", "tables/snr-needed.md"].map(
        (file) => `results/mcs-table/${file}`,
      ),
      ...["figures/snr-at-0.1.tex", "tables/gains.md"].map((file) => `results/speed/${file}`),
      "speed.png",
      "results/pooled/results.json",
      "results/fading-calibration/calibration.csv",
      "trials.csv",
    ];
    expect(files.filter((file) => !has(file))).toEqual([]);
  },
  LIMIT_MILLISECONDS,
);
