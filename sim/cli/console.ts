import { printable } from "../../reports/safe-text.js";
import { withoutPasswords } from "../cluster/address.js";

export const EXIT_CODES = { done: 0, failed: 1, badInput: 2, interrupted: 130 } as const;

/** One line on stderr, where all but a command's result goes. */
export function tell(line: string): void {
  console.error(printable(withoutPasswords(line)));
}

export function warn(warning: string): void {
  tell(`warning: ${warning}`);
}

/** npm passes on a Ctrl-C that the terminal has already sent, so a second signal is no news. */
export function interruptionSignal(): AbortSignal {
  const interruption = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.on(signal, () => interruption.abort());
  return interruption.signal;
}
