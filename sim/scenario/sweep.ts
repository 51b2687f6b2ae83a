// `sweep`: one key, and the values at which every variant runs.
import { z } from "zod";
import type { SweepValue } from "../../reports/results.js";
import { listOf, section } from "./fields.js";
import { describeIssues, type Finding } from "./issues.js";
import { formsOf, keysOf, lastLayerWith, type Layer, merge, nested } from "./layer.js";
import { MOST_CASES, MOST_SWEEP_VALUES, SHARED_KEYS } from "./limits.js";
import { locate } from "./locate.js";
import { ScenarioError } from "./scenario-error.js";
import { respelt } from "./spelling.js";

const KEY = "the path of a key, such as channel.dopplerHz";
const DOPPLER = ["channel", "dopplerHz"];
const RESOURCE_BLOCKS = ["carrier", "resourceBlocks"];
const UNSWEPT_KEYS = [...SHARED_KEYS, "description"];

export const sweepSchema = section({
  key: z
    .string({ error: KEY })
    .superRefine((key, context) => {
      const keys = keysOf(key);
      if (keys && !UNSWEPT_KEYS.includes(keys[0])) return;
      const problem = keys ? "is the same for a whole run" : "is not a path";
      context.addIssue({
        code: "custom",
        message: `${JSON.stringify(key)} ${problem}; allowed: ${KEY}`,
      });
    })
    .describe("A key's path, such as channel.dopplerHz"),
  values: listOf(z.custom<SweepValue>(), MOST_SWEEP_VALUES, "values")
    .superRefine((values, context) => {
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
    })
    .describe("The values that it takes"),
});

export interface SweepStep {
  readonly value?: SweepValue;
  /** What sets it, after all other layers. */
  readonly layers: readonly Layer[];
}

export function sweptLayer(key: string, value: SweepValue, placeOf = (): string => "sweep"): Layer {
  return respelt({ data: nested(keysOf(key) ?? [], value), prefix: [], placeOf, swept: true });
}

/** Without a sweep there is one step, which sets nothing. `variants` has each one's own layers. */
export function sweepSteps(
  shared: readonly Layer[],
  variants: readonly (readonly Layer[])[],
): SweepStep[] {
  const data = merge(shared);
  if (data.sweep === undefined) return [{ layers: [] }];
  const refuse = (layers: readonly Layer[], ...findings: Finding[]): never => {
    throw new ScenarioError(findings.map((finding) => locate(layers, finding)));
  };
  const result = sweepSchema.safeParse(data.sweep);
  if (!result.success)
    return refuse(shared, ...describeIssues(result.error.issues, { data }, ["sweep"]));
  const { key, values } = result.data;
  const cases = variants.length * values.length;
  if (cases > MOST_CASES) {
    const message = `times ${variants.length} variants make ${cases} cases; allowed: up to ${MOST_CASES}`;
    refuse(shared, { path: ["sweep", "values"], message });
  }
  const keys = keysOf(key) ?? [];
  const origin = shared[lastLayerWith(shared, ["sweep", "values"])];
  const steps = values.map((value, index) => {
    const placeOf = (): string => origin.placeOf(["sweep", "values", index]);
    const layer = sweptLayer(key, value, placeOf);
    const quantityAt: Layer["quantityAt"] = (path) =>
      origin.quantityAt?.(["sweep", "values", index, ...path.slice(keys.length)]);
    return { value, layers: [{ ...layer, quantityAt }] };
  });
  // A model such as ETU70 sets the Doppler frequency too.
  const setsDoppler =
    key === "channel.model" && steps.some(({ layers }) => lastLayerWith(layers, DOPPLER) >= 0);
  // A variant may give a whole list, of which the sweep then changes one item.
  const forms = keys.some((part) => /^\d+$/.test(part))
    ? []
    : [
        key === "carrier.bandwidth" ? RESOURCE_BLOCKS : keys,
        ...(setsDoppler ? [DOPPLER] : []),
      ].flatMap(formsOf);
  for (const layers of variants) {
    const path = forms.find((form) => lastLayerWith(layers, form) >= 0);
    const message = "would have no effect, as the sweep sets it; remove it, or sweep another key";
    if (path) refuse(layers, { path, message });
  }
  return steps;
}
