// The `plot` section.
import { z } from "zod";
import { LEGEND_PLACES } from "../../reports/plot-settings.js";
import { decimal, flag, listOf, oneOf, section, text } from "./fields.js";
import { MOST_VARIANTS } from "./limits.js";

const RANGE = "two numbers, the lower first, such as [-4, 6]";
const MOST_METRICS = 50;

function axis(which: string) {
  return section({
    range: z
      .array(z.number({ error: "a number" }), { error: RANGE })
      .length(2, { error: RANGE })
      .refine(([from, to = Infinity]) => from < to, `does not rise; allowed: ${RANGE}`)
      .optional()
      .describe("Where the axis starts and ends. Default: around the data"),
    label: text().optional().describe("The axis's title"),
  })
    .optional()
    .describe(which);
}

function eachOnce(values: readonly string[], context: z.RefinementCtx): void {
  const repeat = values.findIndex((value, index) => values.indexOf(value) < index);
  const message = `${JSON.stringify(values[repeat])} is listed twice; allowed: each once`;
  if (repeat >= 0) context.addIssue({ code: "custom", path: [repeat], message });
}

/** `metrics` are the names that the link has. */
export function plotSchema(metrics: readonly string[]) {
  return section({
    figure: text()
      .optional()
      .describe("The main plot, by the name of its file. Default: the first of the report"),
    title: text().optional().describe("A title above the main plot"),
    x: axis("The horizontal axis of the main plot, and of those that share it"),
    y: axis("The vertical axis of the main plot"),
    names: z
      .record(z.string(), text("some text, in quotes if it has a comma"), {
        error: "a section such as { spread: Proposed }",
      })
      .optional()
      .describe("What legends and tables call a variant"),
    variants: listOf(text(), MOST_VARIANTS, "variants")
      .superRefine(eachOnce)
      .optional()
      .describe("The variants that are shown, in this order. Default: all"),
    metrics: listOf(oneOf(metrics), MOST_METRICS, "metrics")
      .superRefine(eachOnce)
      .optional()
      .describe("The metrics that are plotted. The first has the main plot"),
    legend: oneOf(LEGEND_PLACES).optional().describe("A corner of the plot. Default: outside"),
    widthMm: decimal(50, 400)
      .optional()
      .describe("The width of figure files: 88 for one column, 181 for two. Default: 88"),
    heightMm: decimal(30, 400)
      .optional()
      .describe("The height of the files of curves. Default: from its width and legend"),
    theory: flag().optional().describe("Whether closed forms are drawn as lines"),
    references: oneOf(["points", "lines"])
      .optional()
      .describe("How reference files are drawn. Default: points"),
  });
}
