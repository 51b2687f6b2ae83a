// `npm run studies [-- FOLDER]`: runs the shipped studies, and draws the plots of docs/studies.md anew.
// Runs that FOLDER holds already are kept. Each picture's alternative text names its figure.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const [folder = "results/studies"] = process.argv.slice(2);
const linksim = (...args) =>
  execFileSync(process.execPath, ["dist/sim/cli/main.js", ...args], {
    stdio: ["ignore", "ignore", "inherit"],
  });

mkdirSync("docs/studies", { recursive: true });
const pictures = readFileSync("docs/studies.md", "utf8").matchAll(
  /!\[The figure (\S+) of (\S+)\]\((.+)\)/g,
);
for (const [, figure, study, file] of pictures) {
  const out = join(folder, study);
  linksim("run", study, "--out", out, "--resume");
  linksim("report", out, "--figures", "svg", "--only", figure, "--set", "plot.widthMm=150");
  copyFileSync(join(out, "figures", `${figure}.svg`), join("docs", file));
}
