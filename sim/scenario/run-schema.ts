// The keys that all variants of a scenario share.
import { z } from "zod";
import type { Metric } from "../../reports/results.js";
import { decimal, listOf, oneOf, section, text, wholeNumber } from "./fields.js";
import { FARTHEST_SNR_DB, MOST_SNR_POINTS } from "./limits.js";
import { plotSchema } from "./plot-schema.js";
import { stepCount, stepsOf } from "./steps.js";
import { sweepSchema } from "./sweep-schema.js";

const MOST_TRIALS = 1e12;

const snrValue = decimal(-FARTHEST_SNR_DB, FARTHEST_SNR_DB);

const snrRange = section({
  from: snrValue.describe("The lowest SNR, in dB"),
  to: snrValue.describe("The highest SNR, in dB"),
  step: decimal(0.001, 200).default(1).describe("From one SNR to the next, in dB"),
});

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
    name: text().optional().describe("The report's title, and the name of the output folder"),
    description: z
      .string({ error: "some text" })
      .optional()
      .describe("The question that the run answers, or what sets a variant apart"),
    seed: wholeNumber(0, Number.MAX_SAFE_INTEGER)
      .default(1)
      .describe("Scenario and seed fix every digit of the curves"),
    snrDb: snrDb
      .default("auto")
      .describe(
        "Es/N0 on one element at one antenna: auto, a list, { from, to, step } or from:step:to",
      ),
    stop: section({
      errors: wholeNumber(1, MOST_TRIALS).optional().describe("The errors to count at each point"),
      precision: decimal(1e-5, 0.9)
        .optional()
        .describe("In place of errors: the interval's relative half-width, such as 0.1"),
      minTrials: wholeNumber(0, MOST_TRIALS).default(0).describe("The fewest trials of a point"),
      maxTrials: wholeNumber(1, MOST_TRIALS).optional().describe("The most trials of a point"),
      metric: oneOf(names)
        .optional()
        .describe("The metric that the rule looks at. Default: compare.metric"),
      floor: target.optional().describe("A curve ends at its first point below this error rate"),
    })
      .prefault({})
      .describe("When a point has had enough trials"),
    compare: section({
      baseline: text().optional().describe("The variant that gains refer to. Default: the first"),
      metric: oneOf(names)
        .default(names[0])
        .describe("The metric that is compared. Default: the link's main one"),
      targets: listOf(target, 20, "rates")
        .superRefine(refuseRepeats)
        .optional()
        .describe("The rates at which the SNR needed is read off"),
    })
      .prefault({})
      .describe("How the variants are compared"),
    sweep: sweepSchema
      .optional()
      .describe(
        "Runs every variant at every value of one key, or with a list of two at every pair",
      ),
    plot: plotSchema(names).optional().describe("How the figures look. It changes no count"),
    measure: oneOf(["all", "first"])
      .default("all")
      .describe("Whether all users count, or only the first"),
    sampling: z
      .literal("plain", { error: "plain; rare is for links phich and pucch" })
      .default("plain")
      .describe("rare draws towards errors and weights them, on phich and pucch"),
    // Checked as it is laid over the rest.
    variants: z
      .unknown()
      .optional()
      .describe("Each is laid over the rest, and all see the same channels and noise"),
  };
}

/** In place of `runKeys`' own, for a link that can draw its trials towards errors. */
export const sampling = oneOf(["plain", "rare"]).default("plain");

/** One case that has passed its link's schema. Only that link knows its other keys. */
export type ParsedScenario = Omit<
  z.output<z.ZodObject<ReturnType<typeof runKeys>>>,
  "sampling" | "sweep" | "variants"
> & {
  readonly link: string;
  readonly sampling: z.output<typeof sampling>;
};
