// A report's page, with the closed forms that only the links know.
import { overlayPage } from "../../reports/html/overlay-report.js";
import type { Page } from "../../reports/html/page.js";
import { type Extras, reportPage } from "../../reports/html/report.js";
import { overlaidTheory, type Run } from "../../reports/overlay.js";
import type { Reference } from "../../reports/reference.js";
import type { Results } from "../../reports/results.js";
import { theoryOf } from "../running/theory.js";

const NO_THEORY = { references: [], warnings: [] };

export function pageOf(results: Results, { references = [], trial }: Extras = {}): Page {
  const theory = results.scenario.plot?.theory ? theoryOf(results) : NO_THEORY;
  const page = reportPage(results, { references: [...references, ...theory.references], trial });
  return { ...page, warnings: [...page.warnings, ...theory.warnings] };
}

/** `overlay` is the runs as one, with its own `plot` section. */
export function overlayPageOf(
  runs: readonly Run[],
  overlay: Results,
  references: readonly Reference[],
): Page {
  const { plot, compare } = overlay.scenario;
  const theories = (plot?.theory ? runs : []).map(({ label, results }) => {
    const own = { x: plot?.x, metrics: plot?.metrics ?? [compare.metric] };
    const theory = theoryOf({ ...results, scenario: { ...results.scenario, plot: own } });
    return {
      references: theory.references.map((form) => overlaidTheory(overlay, label, form)),
      warnings: theory.warnings.map((warning) => `${label}: ${warning}`),
    };
  });
  const page = overlayPage(
    runs,
    [...references, ...theories.flatMap((theory) => theory.references)],
    overlay,
  );
  return {
    ...page,
    warnings: [...page.warnings, ...theories.flatMap((theory) => theory.warnings)],
  };
}
