import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { executablePath } from "../../support/browser.js";
import { createFolder } from "../../support/command.js";
import { fullOnly } from "../../support/length.js";
import { storedFile, storedResults } from "../../support/results.js";

function storedRun(variables) {
  const folder = createFolder(undefined, variables);
  folder.write("results.json", readFileSync(storedFile("pdsch")));
  return { ...folder, filesIn: (kind) => readdirSync(`${folder.path}/${kind}`) };
}
const names = storedResults("pdsch").variants.map(({ name }) => name);

test("LaTeX needs no browser, and by default gets the leading figures and the tables", async () => {
  const { linksimHere, filesIn, read } = storedRun({ LINKSIM_BROWSER: "no-such-browser" });
  const set = ["--set", `plot.names.${names[1]}=Our_method`];
  const { code } = await linksimHere(
    "report",
    ".",
    "--figures",
    "tex",
    "--tables",
    "latex,markdown,csv",
    ...set,
  );
  expect(code).toBe(0);
  expect(filesIn("figures")).toEqual(["bler.tex", expect.stringMatching(/^gain-at-/)]);
  expect(filesIn("tables")).toEqual([
    "gains.md",
    "gains.tex",
    "snr-needed.md",
    "snr-needed.tex",
    "summary.csv",
  ]);
  for (const file of ["figures/bler.tex", "tables/gains.tex", "tables/gains.md"])
    expect(read(file)).toContain("Our\\_method");
  expect(read("results.json")).toBe(readFileSync(storedFile("pdsch"), "utf8"));
});

test("--only takes metrics, also those that the page leaves out, and kinds of figures", async () => {
  const { linksimHere, filesIn } = storedRun();
  await linksimHere(
    "report",
    ".",
    "--figures",
    "tex",
    "--only",
    "RAWBER,mapping",
    "--set",
    "plot.metrics=[bler]",
  );
  expect(filesIn("figures")).toEqual(
    [...names.map((name) => `mapping-${name}.tex`), "rawBer.tex"].sort(),
  );
});

test("a title or reference points that reach no file are warned of", async () => {
  const { linksimHere, write } = storedRun();
  write("lab.csv", "SNR,BLER\n0,0.25");
  const stderrWith = async (only) =>
    (
      await linksimHere(
        "report",
        ".",
        "lab.csv",
        "--figures",
        "tex",
        "--only",
        only,
        "--set",
        "plot.title=T",
      )
    ).stderr;
  expect(await stderrWith("rawBer")).toMatch(
    /--set plot.figure=rawBer.*\n.*for bler are in no figure file/,
  );
  expect(await stderrWith("bler")).not.toMatch(/plot.figure|in no figure file/);
});

test("--plot takes the section of a scenario's file, and --set goes over it", async () => {
  const { linksimHere, write, read } = storedRun();
  write("paper.yaml", "plot:\n  title: From the file\n  x: { label: From the file too }");
  await linksimHere(
    "report",
    ".",
    "--figures",
    "tex",
    "--plot",
    "paper.yaml",
    "--set",
    "plot.title=Typed",
  );
  expect(read("figures/bler.tex")).toMatch(/xlabel=\{From the file too\}.*title=\{Typed\}/s);
});

test.each([
  [["--figures", "tex", "--only", "blr"], 'no figure is called "blr"'],
  [["--only", "bler"], "allowed: with --figures"],
  [["--figures", "tex", "--browser", "chrome"], "with --figures svg, png or pdf"],
  [["--set", "pdsch.mcs=3"], "needs a new simulation"],
  [["--set", "plot.legnd=outside"], "did you mean legend?"],
])("%j is refused before anything is written", async (options, message) => {
  const { linksimHere, has } = storedRun();
  expect(await linksimHere("report", ".", ...options)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(has("report.html")).toBe(false);
});

fullOnly(test.skipIf(!executablePath))(
  "plots and mapping pictures have the size that is asked for",
  async () => {
    const { linksimHere, read } = storedRun();
    const size = ["--set", "plot.widthMm=181", "--set", "plot.heightMm=60"];
    await linksimHere(
      "report",
      ".",
      "--figures",
      "svg,png",
      "--only",
      `bler,mapping-${names[0]}`,
      ...size,
    );
    const millimetres = (file) =>
      ["width", "height"].map((side) =>
        Number(read(`figures/${file}.svg`).match(new RegExp(`${side}="([\\d.]+)mm"`))[1]),
      );
    expect(millimetres("bler")).toEqual([181, expect.closeTo(60, 0)]);
    expect(millimetres(`mapping-${names[0]}`)[0]).toBe(181);
    expect(read("figures/bler.png", null).readUInt32BE(16)).toBe(Math.round((181 / 25.4) * 600));
  },
);

fullOnly(test)(
  "another baseline and closed forms need no simulation, alone or in an overlay",
  async () => {
    const { linksimHere, read } = createFolder({
      link: "code",
      code: { type: "none", infoBits: 100 },
      snrDb: "2:9",
      stop: { minTrials: 256, maxTrials: 256 },
      compare: { metric: "ber", targets: [0.01] },
      variants: { qpsk: {}, bpsk: { code: { modulation: "BPSK" } } },
    });
    for (const seed of [1, 2])
      await linksimHere("run", "study.json", "--seed", seed, "--out", `run${seed}`, "--workers", 1);
    const stored = read("run1/results.json");
    const options = ["--set", "plot.theory=true", "--figures", "tex"];
    const lone = await linksimHere("report", "run1", "--set", "compare.baseline=bpsk", ...options);
    expect(lone.stdout).toMatch(/qpsk \(-[23]\.\d\d dB\) is worse than bpsk/);
    expect(read("run1/results.json")).toBe(stored);
    const both = await linksimHere(
      "report",
      "run1",
      "run2",
      "--out",
      "both",
      "--set",
      "compare.baseline=run2/bpsk",
      ...options,
    );
    expect(both.stdout).toContain("are worse than run2/bpsk");
    for (const folder of ["run1", "both"])
      expect(read(`${folder}/figures/ber.tex`)).toMatch(/addlegendentry\{theory, /);
    expect(
      (await linksimHere("report", "run1", "run2", "--set", "compare.baseline=run3/bpsk")).stderr,
    ).toContain("no curve is called");
  },
);
