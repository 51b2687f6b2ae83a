#!/usr/bin/env node
import { CommanderError } from "commander";
import { ScenarioError } from "../scenario/scenario-error.js";
import { EXIT_CODES, tell } from "./console.js";
import { createProgram } from "./program.js";

// A reader that has had enough, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT_CODES.done : EXIT_CODES.badInput;
  } else if (error instanceof ScenarioError) {
    error.lines.forEach(tell);
    process.exitCode = EXIT_CODES.badInput;
  } else {
    tell(`linksim failed: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = EXIT_CODES.failed;
  }
}
