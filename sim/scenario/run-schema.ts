// The keys that all variants of a scenario share.
import { z } from "zod";
import type { Metric } from "../../reports/results.js";
import { decimal, listOf, oneOf, section, text, wholeNumber } from "./fields.js";
import { FARTHEST_SNR_DB, MOST_SNR_POINTS } from "./limits.js";
import { stepCount, stepsOf } from "./steps.js";
import { sweepSchema } from "./sweep.js";

const MOST_TRIALS = 1e12;

const snrValue = decimal(-FARTHEST_SNR_DB, FARTHEST_SNR_DB);

const snrRange = section({ from: snrValue, to: snrValue, step: decimal(0.001, 200).default(1) });

function expandRange(
  { from, to, step }: z.output<typeof snrRange>,
  context: z.RefinementCtx,
): number[] {
  const count = stepCount(from, step, to);
  if (count < 1) {
    context.addIssue({
      code: "custom",
      path: ["to"],
      message: `${to} is below from; allowed: ${from} or more`,
    });
  } else if (count > MOST_SNR_POINTS) {
    const message = `gives ${count} points; allowed: at most ${MOST_SNR_POINTS}`;
    context.addIssue({ code: "custom", path: ["step"], message });
  } else {
    return stepsOf(from, step, to);
  }
  return z.NEVER;
}

function refuseRepeats(values: readonly number[], context: z.RefinementCtx): void {
  const repeat = values.findIndex((value, index) => values.indexOf(value) < index);
  if (repeat < 0) return;
  context.addIssue({
    code: "custom",
    path: [repeat],
    message: `${values[repeat]} is listed twice; allowed: each value once`,
  });
}

const SNR_FORMS =
  "auto, a list such as [0, 2, 4], a range such as { from: -4, to: 6, step: 1 } or -4:1:6, or one number";

const snrDb = z
  .union(
    [
      listOf(snrValue, MOST_SNR_POINTS, "numbers").superRefine(refuseRepeats),
      snrRange,
      snrValue,
      oneOf(["auto"]),
    ],
    { error: SNR_FORMS },
  )
  .transform((value, context) => {
    if (value === "auto") return value;
    if (Array.isArray(value)) return value.toSorted((a, b) => a - b);
    return typeof value === "number" ? [value] : expandRange(value, context);
  });

const RATE = "a rate above 0 and below 1";
const target = z.number({ error: RATE }).gt(0, { error: RATE }).lt(1, { error: RATE });

/** `metrics` has the link's main one first. */
export function runKeys(metrics: readonly Metric[]) {
  const names = metrics.map(({ name }) => name);
  return {
    name: text().optional(),
    description: z.string({ error: "some text" }).optional(),
    seed: wholeNumber(0, Number.MAX_SAFE_INTEGER).default(1),
    snrDb: snrDb.default("auto"),
    stop: section({
      errors: wholeNumber(1, MOST_TRIALS).optional(),
      precision: decimal(1e-5, 0.9).optional(),
      minTrials: wholeNumber(0, MOST_TRIALS).default(0),
      maxTrials: wholeNumber(1, MOST_TRIALS).optional(),
      metric: oneOf(names).optional(),
      floor: target.optional(),
    }).prefault({}),
    compare: section({
      baseline: text().optional(),
      metric: oneOf(names).default(names[0]),
      targets: listOf(target, 20, "rates").superRefine(refuseRepeats).optional(),
    }).prefault({}),
    sweep: sweepSchema.optional(),
    measure: oneOf(["all", "first"]).default("all"),
    sampling: z
      .literal("plain", { error: "plain; rare is for links phich and pucch" })
      .default("plain"),
    // Checked as it is laid over the rest.
    variants: z.unknown().optional(),
  };
}

/** In place of `runKeys`' own, for a link that can draw its trials towards errors. */
export const sampling = oneOf(["plain", "rare"]).default("plain");
