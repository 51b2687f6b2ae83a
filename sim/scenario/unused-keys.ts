// A key may be for some of the variants. One that is for none would be ignored.
import type { KeyPath } from "../../phy/setting-error.js";
import { isSection, type Section } from "./fields.js";
import type { Finding } from "./issues.js";
import { formsOf, lastLayerWith, type Layer, valueAt } from "./layer.js";
import { locate } from "./locate.js";
import { formatPath, formatProblem, type Problem } from "./scenario-error.js";

/** One variant at one value of the sweep, and the keys that its method or model did not take. */
interface Attempt {
  readonly layers: readonly Layer[];
  readonly dropped: readonly Finding[];
}

/** It is only a warning where `--set` chose the method or model: the file itself is sound. */
export function unusedKeys(
  attempts: readonly Attempt[],
  assignments: readonly Layer[],
): { problems: Problem[]; warnings: string[] } {
  const [{ layers, dropped: candidates }] = attempts;
  const problems: Problem[] = [];
  const warnings: string[] = [];
  for (const finding of candidates) {
    const key = formatPath(finding.path);
    if (!attempts.every(({ dropped }) => dropped.some(({ path }) => formatPath(path) === key)))
      continue;
    const problem = locate(layers, finding);
    const chooser = layers[lastLayerWith(layers, finding.selector ?? [])];
    if (!assignments.includes(chooser)) problems.push(problem);
    else
      warnings.push(
        formatProblem({ ...problem, message: `is not used with ${chooser.placeOf([])}` }),
      );
  }
  return { problems, warnings };
}

/** Each `--set` that the sweep, or every variant, overrides. */
export function overriddenAssignments(
  attempts: readonly Attempt[],
  assignments: readonly Layer[],
): Problem[] {
  return assignments.flatMap((assignment) =>
    leafPaths(assignment.data).flatMap((path) => {
      const overriders = attempts.map(({ layers }) =>
        layers
          .filter((layer) => layer.swept ?? layer.prefix.length > 0)
          .findLast((layer) => formsOf(path).some((form) => lastLayerWith([layer], form) >= 0)),
      );
      if (path[0] === "description" || overriders.includes(undefined)) return [];
      const [first] = overriders;
      const form = formsOf(path).find((one) => valueAt(first?.data, one) !== undefined) ?? path;
      const message = first?.swept
        ? `would have no effect, as the sweep sets it; set ${first.valuesKeyOf?.(form)}, or sweep=null`
        : `would have no effect, as every variant sets it; set variants.NAME.${formatPath(path)}`;
      return { place: assignment.placeOf(path), path, message };
    }),
  );
}

function leafPaths(data: Section): KeyPath[] {
  return Object.entries(data).flatMap(([key, value]) =>
    isSection(value) ? leafPaths(value).map((path) => [key, ...path]) : [[key]],
  );
}
