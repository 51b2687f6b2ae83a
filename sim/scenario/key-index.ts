// Where the schema takes each key, for advice on one that stands in the wrong place.
import { z } from "zod";
import { SELECTOR_KEYS } from "./fields.js";

type Schema = z.core.JSONSchema.JSONSchema;

export interface KeyUse {
  readonly key: string;
  readonly link: string;
  /** The path of its section, without places in lists. */
  readonly section: string;
  /** The values of its section's method, model or the like that take it. */
  readonly choices: readonly string[];
}

function choicesOf(schema: Schema | undefined): string[] {
  return (schema?.enum ?? (schema?.const === undefined ? [] : [schema.const])).map(String);
}

function usesIn(schema: Schema, path: readonly string[], outerLink: string): KeyUse[] {
  const properties = (schema.properties ?? {}) as Partial<Record<string, Schema>>;
  const link = choicesOf(properties.link).at(0) ?? outerLink;
  const choices = SELECTOR_KEYS.flatMap((selector) => choicesOf(properties[selector]));
  const forms = [schema.anyOf ?? [], schema.oneOf ?? [], schema.items ?? []].flat() as Schema[];
  return [
    ...Object.entries(properties).flatMap(([key, inner = {}]) => [
      { key, link, section: path.join("."), choices },
      ...usesIn(inner, [...path, key], link),
    ]),
    ...forms.flatMap((form) => usesIn(form, path, link)),
  ];
}

const usesBySchema = new WeakMap<z.ZodType, readonly KeyUse[]>();

export function keyUses(schema: z.ZodType): readonly KeyUse[] {
  const uses =
    usesBySchema.get(schema) ??
    usesIn(z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }), [], "");
  usesBySchema.set(schema, uses);
  return uses;
}
