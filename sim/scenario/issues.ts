// Turns the schema's findings into sentences: what is wrong, and what is allowed.
import type { z } from "zod";
import type { KeyPath } from "../../phy/setting-error.js";
import { DECIMAL_POINT } from "./decimal-commas.js";
import { isSection, keywordLike, type Section } from "./fields.js";
import { keyUses } from "./key-index.js";
import { type Layer, quantityAt, valueAt } from "./layer.js";
import { splitUnits, unitProblem } from "./quantities.js";
import { rangeHint } from "./range-hint.js";
import { suggestion } from "./suggestion.js";
import { namesIn } from "./units.js";
import { unknownKey } from "./unknown-key.js";
import { isLacking, scalableProfileIn, synonymAmong } from "./unsupported.js";

export interface Finding {
  readonly path: KeyPath;
  readonly message: string;
  /** For a key that its section does not take: the key that decides which it takes. */
  readonly selector?: KeyPath;
  /** It is the name of a section, with nothing under it. */
  readonly isEmptySection?: boolean;
}

interface Checked {
  readonly data: Section;
  /** What the data was merged from. */
  readonly layers?: readonly Layer[];
  /** That of a whole scenario, for advice on where a key belongs. */
  readonly schema?: z.ZodType;
}

const LONGEST_QUOTE = 60;

export function describeIssues(
  issues: readonly z.core.$ZodIssue[],
  checked: Checked,
  prefix: KeyPath = [],
): Finding[] {
  const { data, layers = [], schema } = checked;
  return issues.flatMap((issue) => {
    const path = [...prefix, ...(issue.path as KeyPath)];
    const allowed = issue.message;
    if (issue.code === "custom") return { path, message: issue.message };
    if (issue.code === "unrecognized_keys") {
      const uses = schema ? keyUses(schema) : [];
      return issue.keys.map((key) => unknownKey(data, [...path, key], allowed, uses));
    }
    if (issue.code === "invalid_union") {
      // If the value has the shape of one of the forms, that form's findings say more.
      const fitting = issue.errors.find((branch) => !branch.some(isWrongShape));
      if (fitting) return describeIssues(fitting, checked, path);
    }
    const value = valueAt(data, path);
    return {
      path,
      message: `${wrongValue(path, value, allowed, layers)}; allowed: ${allowed}`,
      isEmptySection:
        value === null && typeof path.at(-1) === "string" && allowed.startsWith("a section"),
    };
  });
}

function isWrongShape({ code, path }: z.core.$ZodIssue): boolean {
  return path.length === 0 && (code === "invalid_type" || code === "invalid_value");
}

function wrongValue(
  path: KeyPath,
  value: unknown,
  allowed: string,
  layers: readonly Layer[],
): string {
  if (value === undefined) return "is missing";
  if (value === null) return "has no value";
  const [key = ""] = isSection(value) ? Object.keys(value) : [];
  if (/^\d+$/.test(key)) return `has no item ${key} to change`;
  if (typeof value === "string") return `${quote(value)} ${wrongText(path, value, allowed)}`;
  if (typeof value !== "number") return `${quote(value)} is not allowed`;
  if (isLacking(String(value), String(path.at(-1)))) return `${value} is not supported`;
  return `${value} is not allowed${rangeHint(value, path, allowed, quantityAt(layers, path))}`;
}

function wrongText(path: KeyPath, whole: string, allowed: string): string {
  const text = whole.slice(0, LONGEST_QUOTE);
  if (/^[^a-z]*\d,\d[^a-z]*$/i.test(splitUnits(text).numbers))
    return `may have a decimal comma; ${DECIMAL_POINT}, and a list in [ ]`;
  if (/\s(\/\/|%\s+[a-z])/i.test(text)) return "is not allowed (a comment in YAML starts with #)";
  const problem = unitProblem(text, path);
  if (problem) return problem;
  const keywords = allowed.split(", ");
  const synonym = synonymAmong(text, keywords);
  if (synonym) return `is not allowed (did you mean ${synonym}?)`;
  if (isLacking(text, namesIn(path).at(-1) ?? "")) return "is not supported";
  const scalable = scalableProfileIn(text);
  if (scalable && keywords.includes(scalable))
    return `is not supported as a fixed profile (${scalable} takes any delaySpreadNs)`;
  // A word that another key or link takes is no slip of the keyboard.
  if (keywordLike(text) && keywords.every((keyword) => keywordLike(keyword)))
    return "is not supported here";
  return `is not allowed${suggestion(text, keywords)}`;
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
