// What one `{ key, values }` of a sweep may hold.
import { z } from "zod";
import type { KeyPath } from "../../phy/setting-error.js";
import type { SweepValue } from "../../reports/results.js";
import { sweptKeys } from "../../reports/wording.js";
import { listOf, section } from "./fields.js";
import { keysOf } from "./layer.js";
import { MOST_CASES, MOST_SWEEP_VALUES, SHARED_KEYS } from "./limits.js";

const KEY = "the path of a key, such as channel.dopplerHz";
const UNSWEPT_KEYS = [...SHARED_KEYS, "description"];

const key = z
  .string({ error: KEY })
  .superRefine((text, context) => {
    for (const one of sweptKeys(text)) {
      const keys = keysOf(one);
      if (keys && !UNSWEPT_KEYS.includes(keys[0])) continue;
      const problem = keys ? "is the same for a whole run" : "is not a path";
      context.addIssue({
        code: "custom",
        message: `${JSON.stringify(one)} ${problem}; allowed: ${KEY}`,
      });
    }
  })
  .describe("A key's path, such as channel.dopplerHz, or two with a comma between them");

function valuesOf(what: "value" | "pair", most: number) {
  return listOf(z.custom<SweepValue>(), most, `${what}s`)
    .superRefine((values: unknown[], context) => {
      const refuse = (path: KeyPath, message: string): void =>
        context.addIssue({ code: "custom", path: [...path], message });
      const seen = new Set<string>();
      for (const [index, value] of values.entries()) {
        const text = JSON.stringify(value);
        const isPair = Array.isArray(value) && value.length === 2 && !value.includes(null);
        if (what === "pair" && !isPair)
          refuse([index], "is no pair; allowed: a value for each of the two keys, such as [5, 70]");
        else if (value === null || seen.has(text))
          refuse(
            [index],
            `${value === null ? "has no value" : `${text} is listed twice`}; allowed: each ${what} once`,
          );
        seen.add(text);
      }
    })
    .describe("The values that it takes. With two keys, pairs of values");
}

export const axisSchema = section({ key, values: valuesOf("value", MOST_SWEEP_VALUES) });

/** Two keys in one text. Records have a list of two in this form, and it lets a user choose pairs. */
export const pairsSchema = section({ key, values: valuesOf("pair", MOST_CASES) });

/** For editors. `sweep.ts` checks a sweep once, and not with each case. */
export const sweepSchema = z.union([axisSchema, z.array(axisSchema)]);
