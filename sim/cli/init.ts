import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { commentedCopy } from "../loading/commented.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { shippedScenarios } from "../scenario/shipped.js";
import { suggestion } from "../scenario/suggestion.js";
import { fileTrouble } from "../storage/file-trouble.js";
import { tell } from "./console.js";

export function init(name: string, file = `${name}.yaml`): void {
  const shipped = shippedScenarios();
  const original = shipped.get(name);
  if (original === undefined) {
    const names = [...shipped.keys()];
    throw ScenarioError.at(
      name,
      `no such shipped scenario${suggestion(name, names)}; allowed: ${names.join(", ")}`,
    );
  }
  if (/\.json$/i.test(file))
    throw ScenarioError.at(file, "JSON has no comments; allowed: a YAML file");
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, commentedCopy(readFileSync(original, "utf8")), { flag: "wx" });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    const problem =
      code === "EEXIST" && syscall === "open"
        ? "is there already, and was left as it is"
        : `cannot be written (${fileTrouble(error)})`;
    throw ScenarioError.at(file, `${problem}; name another file`);
  }
  tell(`Wrote ${file}. Edit it, and then give it to linksim check or linksim run.`);
}
