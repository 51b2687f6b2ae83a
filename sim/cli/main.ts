#!/usr/bin/env node
import { CommanderError } from "commander";
import { ScenarioError } from "../scenario/scenario-error.js";
import { fileTrouble, isSystemError } from "../storage/file-trouble.js";
import { EXIT_CODES, tell } from "./console.js";
import { createProgram } from "./program.js";
import { guardStreams } from "./streams.js";

guardStreams();

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    if (error.exitCode !== 0) process.exitCode = EXIT_CODES.badInput;
  } else if (error instanceof ScenarioError) {
    error.lines.forEach(tell);
    process.exitCode = EXIT_CODES.badInput;
  } else {
    const why = isSystemError(error)
      ? `could not use ${error.path ?? "a file"} (${fileTrouble(error)}); mend that, or name another place`
      : fileTrouble(error);
    tell(`linksim failed: ${why}`);
    process.exitCode = EXIT_CODES.failed;
  }
}
