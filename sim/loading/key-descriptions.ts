// What each key means, from the schemas, for the comments of `linksim init`.
import type { z } from "zod";
import { editorSchema } from "./editor-schema.js";

type Schema = z.core.JSONSchema.JSONSchema;

let whole: Schema | undefined;

/** A list adds nothing to a path. */
function keyIn({ properties, anyOf = [], items }: Schema, key: string): Schema | undefined {
  const own = properties?.[key] as Schema | undefined;
  return (
    own ??
    [...anyOf, ...(items ? [items as Schema] : [])].map((form) => keyIn(form, key)).find(Boolean)
  );
}

export function descriptionOf(keys: readonly string[]): string | undefined {
  whole ??= editorSchema();
  return keys.reduce<Schema | undefined>((schema, key) => schema && keyIn(schema, key), whole)
    ?.description;
}
