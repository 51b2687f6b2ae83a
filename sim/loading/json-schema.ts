// The scenario's keys and their plain values, as JSON Schema. `editor-schema.ts` adds the units.
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { SHARED_KEYS } from "../scenario/limits.js";
import { scenarioSchema } from "./schema.js";

type Schema = z.core.JSONSchema.JSONSchema;

const RANGE: Schema = { type: "string", pattern: "^[-+.0-9 ]+(:[-+.0-9 ]+){1,2}$" };
/** The other spellings that an editor should not mark. */
const OTHER_FORMS: Readonly<Partial<Record<string, Schema>>> = {
  snrDb: RANGE,
  "sweep.values": RANGE,
  "channel.model": { type: "string", pattern: "^(EPA|EVA|ETU)[0-9]+$" },
};

function distinct<Item>(items: readonly Item[]): Item[] {
  return items.filter(
    (item, place) => items.findIndex((other) => isDeepStrictEqual(item, other)) === place,
  );
}

function formsOf(schema: Schema): Schema[] {
  return (schema.anyOf ?? schema.oneOf)?.flatMap(formsOf) ?? [schema];
}

/** A key's default and description are set once, for all its forms. */
function bareForm(form: Schema): Schema {
  return Object.fromEntries(
    Object.entries(form).filter(([key]) => key !== "default" && key !== "description"),
  );
}

/**
 * What any of the schemas takes, with their sections as one and no key required: a variant may bring
 * any key, and inherits the `method` that decides which others fit. `linksim check` knows the rest.
 */
function merged(schemas: readonly Schema[], keys: readonly string[]): Schema {
  const forms = schemas.flatMap(formsOf).map(bareForm);
  const sections = forms.flatMap(({ properties }) =>
    properties ? [properties as Record<string, Schema>] : [],
  );
  const lists = forms.filter(({ type }) => type === "array");
  const items = lists.flatMap(({ items, prefixItems }) => (prefixItems ?? [items]) as Schema[]);
  const words = forms.flatMap(
    (form) => form.enum ?? (form.const === undefined ? [] : [form.const]),
  );
  const others = forms.filter(
    (form) => !form.properties && form.type !== "array" && !form.enum && form.const === undefined,
  );
  const anyOf: Schema[] = [
    ...(sections.length > 0 ? [sectionOf(sections, keys)] : []),
    ...(lists.length > 0 ? [{ type: "array" as const, items: merged(items, keys) }] : []),
    ...(words.length > 0 ? [{ enum: distinct(words) }] : []),
    ...distinct(others),
  ];
  return anyOf.length === 1 ? anyOf[0] : { anyOf };
}

function sectionOf(sections: readonly Record<string, Schema>[], keys: readonly string[]): Schema {
  const properties = distinct(sections.flatMap((section) => Object.keys(section))).map(
    (key): [string, Schema] => {
      const path = [...keys, key];
      const schemas = sections.flatMap((section) => (key in section ? [section[key]] : []));
      const defaults = distinct(schemas.map((schema) => schema.default));
      const other = OTHER_FORMS[path.join(".")];
      const form = merged(other ? [...schemas, other] : schemas, path);
      const isPlain = defaults.length === 1 && typeof defaults[0] !== "object";
      return [
        key,
        {
          description: schemas.find((schema) => schema.description)?.description,
          ...form,
          ...(isPlain && { default: defaults[0] }),
        },
      ];
    },
  );
  return {
    type: "object",
    properties: Object.fromEntries(properties),
    additionalProperties: false,
  };
}

export function scenarioJsonSchema(): Schema {
  const byLink = z.toJSONSchema(scenarioSchema, {
    io: "input",
    unrepresentable: "any",
    target: "draft-2020-12",
  });
  const scenario = merged([byLink], []);
  const properties = scenario.properties as Record<string, Schema>;
  const ownKeys = Object.keys(properties).filter((key) => !SHARED_KEYS.includes(key));
  const variant: Schema = {
    anyOf: [
      {
        type: "object",
        properties: Object.fromEntries(
          ownKeys.map((key) => [key, { $ref: `#/properties/${key}` }]),
        ),
        additionalProperties: false,
      },
      { type: "null" },
    ],
  };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "linksim scenario",
    ...scenario,
    required: ["link"],
    properties: {
      $schema: { description: "Where this schema is", type: "string" },
      ...properties,
      variants: { ...properties.variants, type: "object", additionalProperties: variant },
    },
  };
}
