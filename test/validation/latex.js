// Figures and tables, compiled by a real LaTeX. It needs pdflatex with pgfplots, and pdftotext.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../../dist/sim/cli/main.js", import.meta.url));
const MM_PER_POINT = 25.4 / 72.27;
/** Each would be a command, a comment, a new cell or an option if it were not escaped. */
const NAMES = ["a_b 50% & #1", "\\input{x} $y$", "[1], ~z^2=<3>", "*β→2|--"];

const few = (trials) => ({ minTrials: trials, maxTrials: trials });
const named = (settings) => Object.fromEntries(NAMES.map((name, place) => [name, settings[place]]));
const mappings = (link, methods) => methods.map((method) => ({ [link]: { mapping: { method } } }));

const STUDIES = {
  "awkward names": {
    link: "pdsch",
    carrier: { resourceBlocks: 15 },
    antennas: { tx: 2 },
    channel: { model: "ETU", domain: "frequency" },
    pdsch: { mcs: 5, allocation: { count: 2 } },
    snrDb: "0:3:12",
    stop: few(300),
    compare: { targets: [0.1, 0.001] },
    variants: named(mappings("pdsch", ["localized", "spread", "conventional", "edges"])),
    plot: { title: NAMES.join(" "), x: { label: NAMES[0] }, legend: "bottom-left", theory: true },
  },
  "MCS and RBs, two columns": {
    link: "pdsch",
    carrier: { resourceBlocks: 6 },
    channel: { domain: "frequency" },
    pdsch: { mcs: 0 },
    sweep: [
      { key: "pdsch.mcs", values: "0:3:27" },
      { key: "pdsch.allocation.count", values: [2, 4] },
    ],
    snrDb: "-6:1:14",
    stop: few(64),
    plot: { widthMm: 181, heightMm: 70 },
  },
  "a close-up": {
    link: "code",
    code: { type: "none", infoBits: 100 },
    snrDb: "-20:2:12",
    stop: few(300),
    variants: { qpsk: {}, bpsk: { code: { modulation: "BPSK" } } },
    plot: { x: { range: [7.9, 8.1] }, y: { range: [0.4, 0.5] }, theory: true, widthMm: 181 },
  },
  pucch: {
    link: "pucch",
    channel: { model: "EVA" },
    pucch: { users: 6 },
    sweep: { key: "channel.dopplerHz", values: [5, 300] },
    snrDb: "-12:4:4",
    stop: few(100),
    variants: { aligned: mappings("pucch", ["aligned"])[0], lte: mappings("pucch", ["lte"])[0] },
  },
  phich: {
    link: "phich",
    phich: { mapping: { method: "localized" }, users: 6 },
    snrDb: [-10, 0],
    stop: few(100),
  },
  pdcch: {
    link: "pdcch",
    carrier: { resourceBlocks: 6 },
    pdcch: { mapping: { method: "common" }, users: [{}, {}] },
    interferers: [{ cellId: 3, powerDb: -10 }],
    snrDb: [-4, 0, 10],
    stop: few(100),
  },
  cell: {
    link: "cell",
    carrier: { resourceBlocks: 6 },
    cell: { subframes: 4, warmUpSubframes: 0 },
    variants: { one: { cell: { localized: 1 } }, small: { cell: { distributed: 1 } } },
    snrDb: 10,
    stop: few(16),
  },
};

/** Each file is set in a box, whose size goes to the log. */
function documentOf(files) {
  const boxes = files.map(
    (file) =>
      `\\sbox0{\\input{${file}}}\\typeout{SIZE \\the\\wd0}\\noindent\\usebox0\\par\\bigskip`,
  );
  return [
    "\\documentclass{article}\\usepackage[margin=12mm]{geometry}\\usepackage[T1]{fontenc}\\usepackage{lmodern,pgfplots}",
    "\\begin{document}",
    ...boxes,
    "\\end{document}",
  ].join("\n");
}

function compiled(folder, scenario) {
  const linksim = (...args) =>
    execFileSync(process.execPath, [MAIN, ...args], { cwd: folder, stdio: "pipe" });
  writeFileSync(join(folder, "study.json"), JSON.stringify(scenario));
  linksim("run", "study.json", "--out", ".", "--quiet");
  const trial = scenario.link === "pdsch" && !scenario.sweep ? ["--trial", "0"] : [];
  linksim("report", ".", "--figures", "tex", "--only", "all", "--tables", "latex", ...trial);
  const [figures, tables] = ["figures", "tables"].map((kind) =>
    readdirSync(join(folder, kind)).map((file) => `${kind}/${file}`),
  );
  writeFileSync(join(folder, "paper.tex"), documentOf([...figures, ...tables]));
  const latex = spawnSync(
    "pdflatex",
    ["-interaction=nonstopmode", "-no-shell-escape", "paper.tex"],
    { cwd: folder },
  );
  if (latex.error) throw new Error("This check needs pdflatex, with pgfplots, and pdftotext.");
  const log = readFileSync(join(folder, "paper.log"), "latin1");
  const widthsMm = [...log.matchAll(/SIZE ([\d.]+)pt/g)].map(([, points]) => points * MM_PER_POINT);
  const text = spawnSync("pdftotext", ["-layout", "paper.pdf", "-"], {
    cwd: folder,
    encoding: "utf8",
  }).stdout;
  return {
    files: figures.length + tables.length,
    problems: (
      log.match(/^! |^Package pgfplots Warning(?!: running in)|^Missing character/gm) ?? []
    ).length,
    widestMm: Math.max(...widthsMm.slice(0, figures.length)),
    // Each name starts a row of the table of SNRs.
    lost: Object.keys(scenario.variants ?? {}).filter(
      (name) =>
        !text
          .split("\n")
          .some(
            (line) =>
              line.replaceAll(" ", "").includes(name.replaceAll(" ", "")) && line.includes("["),
          ),
    ),
  };
}

/** LINKSIM_KEEP=1 keeps each paper.pdf, to look at. */
export function* latexDocuments() {
  for (const [name, scenario] of Object.entries(STUDIES)) {
    const folder = mkdtempSync(join(tmpdir(), "linksim-latex-"));
    try {
      const { files, problems, widestMm, lost } = compiled(folder, scenario);
      const allowedMm = scenario.plot?.widthMm ?? 88;
      yield {
        cells: [
          name,
          String(files),
          String(problems),
          `${widestMm.toFixed(1)} of ${allowedMm}`,
          String(lost.length),
        ],
        met:
          problems === 0 &&
          lost.length === 0 &&
          widestMm <= allowedMm &&
          widestMm > 0.9 * allowedMm,
      };
    } finally {
      if (process.env.LINKSIM_KEEP) console.log(join(folder, "paper.pdf"));
      else rmSync(folder, { recursive: true });
    }
  }
}
