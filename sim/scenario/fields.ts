// Schema building blocks. Each one's error text says what is allowed; `issues.ts` says the rest.
import { z } from "zod";

export function wholeNumber(least: number, most: number) {
  const error = `a whole number from ${least} to ${most}`;
  return z.int({ error }).min(least, { error }).max(most, { error });
}

export function decimal(least: number, most: number) {
  const error = `a number from ${least} to ${most}`;
  return z.number({ error }).min(least, { error }).max(most, { error });
}

const KEYWORDS = new Map<string, string>();

function folded(word: string): string {
  return word
    .toLowerCase()
    .replace(/[-_ ]/g, "")
    .replace(/^qam(\d+)$/, "$1qam");
}

/** The word of any `oneOf` that differs from this only in capitals and hyphens. */
export function keywordLike(word: string): string | undefined {
  return KEYWORDS.get(folded(word));
}

export function oneOf<const Values extends readonly (string | number)[]>(values: Values) {
  for (const value of values) if (typeof value === "string") KEYWORDS.set(folded(value), value);
  return z.literal<Values>(values, { error: values.join(", ") });
}

export function flag() {
  return z.boolean({ error: "true, false" });
}

/** YAML reads `name: 2024` as a number. */
export function text(error = "some text") {
  return z.union([z.string().min(1, { error }), z.number().transform(String)], { error });
}

export function listOf<Item extends z.ZodType>(item: Item, most: number, what: string) {
  const error = `a list of 1 to ${most} ${what}`;
  return z.array(item, { error }).min(1, { error }).max(most, { error });
}

/** An object that takes no other keys. */
export function section<Shape extends z.ZodRawShape>(shape: Shape) {
  const keys = Object.keys(shape).join(", ");
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys" ? keys : `a section with the keys ${keys}`,
  });
}

/** The keys whose value decides which other keys their section takes. */
export const SELECTOR_KEYS = ["link", "method", "model", "type", "estimator", "balance"] as const;

/** One of several sections, chosen by a selector key that has a default. */
export function choice<const Options extends readonly [z.ZodObject, ...z.ZodObject[]]>(
  selector: (typeof SELECTOR_KEYS)[number],
  fallback: string,
  options: Options,
) {
  const names = options
    .flatMap((option) => [...(option.shape[selector] as z.ZodLiteral).values])
    .join(", ");
  const union = z.discriminatedUnion(selector, options, {
    error: (issue) =>
      isSection(issue.input) ? names : `a section, such as { ${selector}: ${fallback} }`,
  });
  return z
    .preprocess((value) => (isSection(value) ? { [selector]: fallback, ...value } : value), union)
    .prefault({});
}

export type Section = Record<string, unknown>;

export function isSection(value: unknown): value is Section {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
