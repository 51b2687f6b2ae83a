import type { KeyPath } from "../../phy/setting-error.js";

export interface Problem {
  /** `file:line`, or the command-line option that gave the value. */
  readonly place: string;
  readonly path: KeyPath;
  readonly message: string;
}

const MOST_SHOWN = 20;

/** As users write it: `channel.taps[2].delayNs`. */
export function formatPath(path: KeyPath): string {
  return path
    .map((key, index) => (typeof key === "number" ? `[${key}]` : index > 0 ? `.${key}` : key))
    .join("");
}

export function formatProblem({ place, path, message }: Problem): string {
  return [place, formatPath(path), message].filter((part) => part !== "").join(": ");
}

/** A scenario or a command line that cannot be run. Its message has a line for each problem. */
export class ScenarioError extends Error {
  static {
    // On the prototype, so that the first line of the stack has it too.
    this.prototype.name = "ScenarioError";
  }

  readonly lines: readonly string[];

  constructor(problems: readonly Problem[]) {
    const all = [...new Set(problems.map(formatProblem))];
    const lines = all.slice(0, MOST_SHOWN);
    if (all.length > MOST_SHOWN) lines.push(`and ${all.length - MOST_SHOWN} more`);
    super(lines.join("\n"));
    this.lines = lines;
  }

  static at(place: string, message: string): ScenarioError {
    return new ScenarioError([{ place, path: [], message }]);
  }
}
