import { printable } from "../../reports/wording.js";

export const EXIT_CODES = { done: 0, failed: 1, badInput: 2, interrupted: 130 } as const;

/** One line on stderr, where all but a command's result goes. */
export function tell(line: string): void {
  console.error(printable(line));
}

export function warn(warning: string): void {
  tell(`warning: ${warning}`);
}
