// Output that cannot be written ends no command: a run has its results to save.
import { closeSync, fstatSync, writeFileSync } from "node:fs";
import { isatty } from "node:tty";
import { fileTrouble } from "../storage/file-trouble.js";
import { EXIT_CODES, tell } from "./console.js";

const STANDARD_DESCRIPTORS = [0, 1, 2];

export function guardStreams(): void {
  const { stdout, stderr } = process;
  const ignore = (): undefined => undefined;
  stderr.on("error", ignore);
  stdout.on("error", ignore).once("error", (error: NodeJS.ErrnoException) => {
    // A reader that has had enough, such as `head`, is no failure.
    if (error.code === "EPIPE" || error.code === "ECONNRESET") return;
    tell(
      `linksim failed: could not write all of its output to stdout (${fileTrouble(error)}); send it elsewhere. Files that it writes itself are not affected.`,
    );
    process.exitCode ??= EXIT_CODES.failed;
  });
  if (fstatSync(stdout.fd).isFile()) stdout._write = writeWhole;

  // At its exit Node restores a terminal's modes, and aborts if the terminal has hung up.
  const terminals = STANDARD_DESCRIPTORS.filter((descriptor) => isatty(descriptor));
  process.on("exit", () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}

/** Node takes a write that a full disk has cut short for a whole one. */
function writeWhole(chunk: Buffer, _encoding: string, done: (error?: Error) => void): void {
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (error) {
    return done(error as Error);
  }
  done();
}
