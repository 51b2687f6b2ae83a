// Text files as people's tools save them.
import { closeSync, openSync, readSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { LARGEST_FILE_BYTES } from "./limits.js";
import { ScenarioError } from "./scenario-error.js";

export interface TextFile {
  /** Its lines end in \n. */
  readonly text: string;
  readonly warnings: readonly string[];
}

/** `name` stands for the file in messages. */
export function readTextFile(file: string, name = file): TextFile {
  const bytes = readUpTo(file, name, LARGEST_FILE_BYTES + 1);
  if (bytes.length > LARGEST_FILE_BYTES)
    throw ScenarioError.at(name, `is too large; allowed: up to ${LARGEST_FILE_BYTES} bytes`);
  const { text, warnings } = decode(bytes, name);
  if (text.includes("\0"))
    throw ScenarioError.at(name, "is no text file; allowed: text in UTF-8 or UTF-16");
  return { text: unfenced(text.replace(/\r\n?/g, "\n")), warnings };
}

/** Text copied from a page may come with its Markdown fences. The lines keep their numbers. */
function unfenced(text: string): string {
  return /^\s*```/.test(text) ? text.replace(/^```\w* *$/gm, "") : text;
}

/** A pipe or a device has no size to ask for. */
function readUpTo(file: string, name: string, mostBytes: number): Buffer {
  const bytes = Buffer.alloc(mostBytes);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    for (let length = 0; ;) {
      const count = readSync(descriptor, bytes, length, mostBytes - length, null);
      if (count === 0) return bytes.subarray(0, length);
      length += count;
    }
  } catch (error) {
    const { errno = 0 } = error as NodeJS.ErrnoException;
    const cause = getSystemErrorMap().get(errno)?.[1] ?? "the system gives no reason";
    throw ScenarioError.at(name, `cannot be read (${cause})`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero byte of its first character. */
function decode(bytes: Buffer, name: string): TextFile {
  const [first, second] = bytes;
  const encoding =
    first === 0xff || second === 0
      ? "utf-16le"
      : first === 0xfe || first === 0
        ? "utf-16be"
        : "utf-8";
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), warnings: [] };
  } catch {
    const warning = `${name}: is not valid ${encoding.toUpperCase()}, and was read as Windows-1252. Save it as UTF-8 if a name looks wrong.`;
    return { text: new TextDecoder("windows-1252").decode(bytes), warnings: [warning] };
  }
}
