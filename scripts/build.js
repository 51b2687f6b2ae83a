// Installs what is missing and compiles what has changed. It needs only Node and npm.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const SOURCE_FOLDERS = ["phy", "channels", "reports", "sim"];
const SETTINGS_FILES = ["tsconfig.json", "asconfig.json", "package.json"];
const STAMP_FILE = "dist/.sources";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** Output goes to stderr, so that stdout stays the results of whatever runs next. */
function run(command, args, options = {}) {
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function installIfMissing() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(join("node_modules", name)))) return;
  console.error("Installing dependencies…");
  // A global install from git hands its --global down to this script.
  run(
    "npm ci --global=false --location=project --include=dev --ignore-scripts --no-audit --no-fund",
    [],
    { shell: true },
  );
}

function hashSources() {
  const sources = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((file) => /\.c?ts$/.test(file))
      .map((file) => join(folder, file)),
  );
  const hash = createHash("sha256");
  for (const file of [...sources.sort(), ...SETTINGS_FILES]) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest("hex");
}

async function compileIfChanged() {
  const sourceHash = hashSources();
  if (existsSync(STAMP_FILE) && readFileSync(STAMP_FILE, "utf8") === sourceHash) return;
  console.error("Building…");
  rmSync("dist", { recursive: true, force: true });
  run(process.execPath, ["node_modules/assemblyscript/bin/asc.js"]);
  run(process.execPath, ["node_modules/typescript/bin/tsc"]);
  // One file loads in far less time than its two hundred modules.
  const { buildSync } = await import("esbuild");
  buildSync({
    entryPoints: ["dist/sim/cli/main.js", "dist/sim/worker.js"],
    outdir: "dist/sim",
    allowOverwrite: true,
    bundle: true,
    platform: "node",
    format: "esm",
    packages: "external",
  });
  chmodSync("dist/sim/cli/main.js", 0o755);
  writeFileSync(STAMP_FILE, sourceHash);
}

installIfMissing();
await compileIfChanged();
