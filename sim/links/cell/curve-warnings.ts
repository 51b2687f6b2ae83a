import type { Curve } from "../../../reports/results.js";
import type { CellSettings } from "./schema.js";

/** How far above its target a BLER may be without a word. */
const BLER_SLACK = 1.3;

export function adaptationWarnings({ cell }: CellSettings, curves: readonly Curve[]): string[] {
  const adaptive = [
    "localizedBler",
    ...(cell.distributed.every(({ mcs }) => mcs === undefined) ? ["distributedBler"] : []),
  ];
  const missed = curves
    .filter(({ metric }) => cell.outerLoop && adaptive.includes(metric))
    .flatMap(({ points }) => points.filter(({ low }) => low > BLER_SLACK * cell.targetBler));
  if (missed.length === 0) return [];
  const snrs = [...new Set(missed.map(({ snrDb }) => snrDb))].sort((a, b) => a - b);
  return [
    `At ${snrs.join(", ")} dB the BLER is well above cell.targetBler. Either MCS 0 is too much there, or the outer loop has not settled: each group needs about ${Math.round(5 / cell.targetBler)} blocks within cell.warmUpSubframes.`,
  ];
}
