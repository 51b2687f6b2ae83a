// For commands that send more, or something else, than a run of the scenario does.
import { SettingError } from "../../phy/setting-error.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { warn } from "./console.js";

/** Settings that a run can meet may still not fit what an option asks for. */
export function blaming<Value>(option: string, create: () => Value): Value {
  try {
    return create();
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    throw new ScenarioError([{ place: option, path: error.path, message: error.message }]);
  }
}

/** Gives a scenario's warnings, except those that a key has no effect where it now has one. */
export function warnUnlessHonoured(warnings: readonly string[], keys: readonly string[]): void {
  for (const warning of warnings)
    if (!keys.some((key) => warning.startsWith(`${key} has no effect`))) warn(warning);
}
