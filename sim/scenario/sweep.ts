// `sweep`: one key, and the values at which every variant runs.
import { z } from "zod";
import type { SweepValue } from "../../reports/results.js";
import { listOf, section } from "./fields.js";
import { keysOf, type Layer, nested } from "./layer.js";
import { MOST_SWEEP_VALUES, SHARED_KEYS } from "./limits.js";

const KEY = "the path of a key, such as channel.dopplerHz";
const UNSWEPT_KEYS = [...SHARED_KEYS, "description"];

export const sweepSchema = section({
  key: z.string({ error: KEY }).superRefine((key, context) => {
    const keys = keysOf(key);
    if (keys && !UNSWEPT_KEYS.includes(keys[0])) return;
    const problem = keys ? "is the same for a whole run" : "is not a path";
    context.addIssue({
      code: "custom",
      message: `${JSON.stringify(key)} ${problem}; allowed: ${KEY}`,
    });
  }),
  values: listOf(z.custom<SweepValue>(), MOST_SWEEP_VALUES, "values").superRefine(
    (values, context) => {
      const texts = values.map((value) => JSON.stringify(value));
      texts.forEach((text, index) => {
        const problem =
          text === "null"
            ? "has no value"
            : texts.indexOf(text) < index
              ? `${text} is listed twice`
              : undefined;
        if (problem)
          context.addIssue({
            code: "custom",
            path: [index],
            message: `${problem}; allowed: each value once`,
          });
      });
    },
  ),
});

export type Sweep = z.output<typeof sweepSchema>;

/** For each value, the layer that sets it. `origin` is the layer that lists the values. */
export function sweepLayers({ key, values }: Sweep, origin: Layer): Layer[] {
  return values.map((value, index) => ({
    data: nested(keysOf(key) ?? [], value),
    prefix: [],
    placeOf: () => origin.placeOf(["sweep", "values", index]),
    swept: true,
  }));
}
