// The command in the test's own process, which has loaded and compiled it already.
import { format } from "node:util";
import { vi } from "vitest";
import { createProgram } from "../../dist/sim/cli/program.js";
import { ScenarioError } from "../../dist/sim/scenario/scenario-error.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];
let isRunning = false;

/** It takes over the process's folder and output, so only one may run at a time. */
export async function runHere(folder, variables, args) {
  if (isRunning) throw new Error("Await one command before the next is started.");
  isRunning = true;
  const output = { stdout: "", stderr: "" };
  const spies = Object.entries({ stdout: "log", stderr: "error" }).flatMap(([stream, method]) => {
    const write = (text) => Boolean((output[stream] += text));
    return [
      vi.spyOn(process[stream], "write").mockImplementation(write),
      vi.spyOn(console, method).mockImplementation((...parts) => write(`${format(...parts)}\n`)),
    ];
  });
  const home = process.cwd();
  const listeners = SIGNALS.flatMap((signal) => process.listeners(signal));
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  process.chdir(folder);
  try {
    await createProgram().parseAsync(args.map(String), { from: "user" });
    return { code: process.exitCode ?? 0, ...output };
  } catch (error) {
    if (!(error instanceof ScenarioError)) throw error;
    return {
      code: 2,
      stdout: output.stdout,
      stderr: `${output.stderr}${error.lines.join("\n")}\n`,
    };
  } finally {
    isRunning = false;
    process.chdir(home);
    process.exitCode = undefined;
    vi.unstubAllEnvs();
    for (const spy of spies) spy.mockRestore();
    for (const signal of SIGNALS)
      for (const listener of process.listeners(signal))
        if (!listeners.includes(listener)) process.off(signal, listener);
  }
}
