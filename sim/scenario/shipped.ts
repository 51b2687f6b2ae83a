import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";

/** A file or folder that comes with the package. */
export function packagePath(name: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("#package")), name);
}

/** The files of the scenarios that come with the package, by name. */
export function shippedScenarios(): Map<string, string> {
  const folder = packagePath("scenarios");
  const files = readdirSync(folder).filter((file) => file.endsWith(".yaml"));
  return new Map(files.sort().map((file) => [basename(file, ".yaml"), join(folder, file)]));
}
