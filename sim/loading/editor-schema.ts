// The schema with units and short forms, which an editor should not mark. `npm run schema` writes it to scenario.schema.json.
import type { z } from "zod";
import { BANDWIDTHS_MHZ, takesUnit } from "../scenario/quantities.js";
import { scenarioJsonSchema } from "./json-schema.js";

type Schema = z.core.JSONSchema.JSONSchema;

const UNIT = " ?[A-Za-zµμ/]+";
const QUANTITY = `^[-+]?[.0-9]+([eE][-+]?[0-9]+)?${UNIT}$`;
const RANGE = `^([-+.0-9 ]+(${UNIT})?:){1,2}[-+.0-9 ]+${UNIT}$`;
const FRACTION = "^[0-9]+ ?/ ?[0-9]+$";
const PATTERNS = new Map([
  ["snrDb", RANGE],
  ["sweep.values", RANGE],
  ["pdsch.codeRate", FRACTION],
  ["pusch.codeRate", FRACTION],
  ["antennas", "^[124] ?[x×] ?[124]( [A-Za-z]+)?$"],
  ["channel.model", "^TDL(A30|B100|C300)-[0-9]+$"],
]);

function orText({ description, default: fallback, ...form }: Schema, pattern: string): Schema {
  const anyOf: Schema[] = [...(form.anyOf ?? [form]), { type: "string", pattern }];
  return { description, anyOf, default: fallback };
}

function widened(schema: Schema, keys: readonly string[]): Schema {
  const { anyOf, items, properties, type } = schema;
  if (anyOf) return { ...schema, anyOf: anyOf.map((form) => widened(form, keys)) };
  if (items) return { ...schema, items: widened(items as Schema, keys) };
  if (properties) {
    const entries = Object.entries(properties).map(([key, inner]): [string, Schema] => {
      const pattern = PATTERNS.get([...keys, key].join("."));
      const wide = widened(inner as Schema, [...keys, key]);
      return [key, pattern ? orText(wide, pattern) : wide];
    });
    return { ...schema, properties: Object.fromEntries(entries) };
  }
  const isQuantity = (type === "number" || type === "integer") && takesUnit(keys);
  return isQuantity ? orText(schema, QUANTITY) : schema;
}

export function editorSchema(): Schema {
  const schema = widened(scenarioJsonSchema(), []);
  const { carrier } = schema.properties as Record<string, Schema>;
  // The spelling layer turns it into `resourceBlocks`, so no link's schema has it.
  const bandwidth = {
    description: "In place of resourceBlocks: 1.4, 3, 5, 10, 15 or 20 MHz",
    enum: BANDWIDTHS_MHZ,
  };
  carrier.properties = { ...carrier.properties, bandwidth: orText(bandwidth, QUANTITY) };
  return schema;
}
