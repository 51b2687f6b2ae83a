// Turns the schema's findings into sentences: what is wrong, and what is allowed.
import type { z } from "zod";
import type { KeyPath } from "../../phy/setting-error.js";
import { DECIMAL_POINT } from "./decimal-commas.js";
import { isSection, SELECTOR_KEYS, type Section } from "./fields.js";
import { valueAt } from "./layer.js";
import { formatPath } from "./scenario-error.js";
import { suggestion } from "./suggestion.js";

export interface Finding {
  readonly path: KeyPath;
  readonly message: string;
  /** For a key that its section does not take: the key that decides which it takes. */
  readonly selector?: KeyPath;
}

const LONGEST_QUOTE = 60;

export function describeIssues(
  issues: readonly z.core.$ZodIssue[],
  data: Section,
  prefix: KeyPath = [],
): Finding[] {
  return issues.flatMap((issue) => {
    const path = [...prefix, ...(issue.path as KeyPath)];
    if (issue.code === "custom") return { path, message: issue.message };
    if (issue.code === "unrecognized_keys") {
      return issue.keys.map((key) => unknownKey(data, path, key, issue.message));
    }
    if (issue.code === "invalid_union") {
      // If the value has the shape of one of the forms, that form's findings say more.
      const fitting = issue.errors.find((branch) => !branch.some(isWrongShape));
      if (fitting) return describeIssues(fitting, data, path);
    }
    return { path, message: wrongValue(path, valueAt(data, path), issue.message) };
  });
}

function isWrongShape({ code, path }: z.core.$ZodIssue): boolean {
  return path.length === 0 && (code === "invalid_type" || code === "invalid_value");
}

function unknownKey(data: Section, parent: KeyPath, key: string, allowed: string): Finding {
  const path = [...parent, key];
  if (/^\w+:\S/.test(key)) return { path, message: "needs a space after its colon" };
  const keys = allowed.split(", ");
  const hint = `${suggestion(key, keys)}; allowed: ${allowed}`;
  const selectorKey = SELECTOR_KEYS.find((candidate) => keys.includes(candidate));
  if (selectorKey === undefined) return { path, message: `unknown key${hint}` };
  const selector = [...parent, selectorKey];
  const selected = valueAt(data, selector);
  const context =
    typeof selected === "string"
      ? `${selectorKey} ${selected}`
      : `the default ${selectorKey} (set ${formatPath(selector)} for another)`;
  return { path, message: `unknown key for ${context}${hint}`, selector };
}

function wrongValue(path: KeyPath, value: unknown, allowed: string): string {
  if (value === undefined) return `is missing; allowed: ${allowed}`;
  if (value === null) return `has no value; allowed: ${allowed}`;
  const [key = ""] = isSection(value) ? Object.keys(value) : [];
  if (/^\d+$/.test(key)) return `has no item ${key} to change; allowed: ${allowed}`;
  if (typeof value === "string" && /^[^a-z]*\d,\d[^a-z]*$/i.test(value.slice(0, LONGEST_QUOTE)))
    return `${quote(value)} may have a decimal comma; ${DECIMAL_POINT}, and a list in [ ]; allowed: ${allowed}`;
  const hint = typeof value === "string" ? suggestion(value, allowed.split(", ")) : "";
  return `${quote(value)} is not allowed${hint}; allowed: ${allowed}`;
}

function quote(value: unknown): string {
  const text = typeof value === "number" ? String(value) : JSON.stringify(value);
  if (text.length <= LONGEST_QUOTE) return text;
  return Array.isArray(value)
    ? `a list of ${value.length}`
    : isSection(value)
      ? "a section"
      : `${text.slice(0, LONGEST_QUOTE)}…`;
}
