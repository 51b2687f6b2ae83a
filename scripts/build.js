// Installs what is missing and compiles what has changed. It needs only Node and npm.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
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

/** For `npm install -g GIT_URL`, npm links the package to a clone that it is about to remove. */
function refuseLinkedClone() {
  const { npm_config_global_prefix: prefix = "", npm_config_global: isGlobal } = process.env;
  const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/linksim");
  if (!isGlobal || !process.cwd().includes("git-clone") || !existsSync(installed)) return;
  if (realpathSync(installed) !== process.cwd()) return;
  console.error("To install linksim globally from git, npm needs the option --install-links.");
  process.exit(1);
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
  if (existsSync(STAMP_FILE) && readFileSync(STAMP_FILE, "utf8") === hashSources()) return;
  console.error("Building…");
  (await import("./kernel-types.js")).writeKernelTypes();
  const sourceHash = hashSources();
  rmSync("dist", { recursive: true, force: true });
  run(process.execPath, ["node_modules/assemblyscript/bin/asc.js"]);
  run(process.execPath, ["node_modules/typescript/bin/tsc"]);
  // One file loads in far less time than its two hundred modules.
  const { buildSync } = await import("esbuild");
  buildSync({
    entryPoints: ["dist/sim/cli/main.js", "dist/sim/running/worker.js"],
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

refuseLinkedClone();
installIfMissing();
await compileIfChanged();
