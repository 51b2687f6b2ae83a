import type { Curve } from "../../../reports/results.js";
import { nearestPoint } from "../../../reports/verdict.js";

/** A comparison of mappings must not be one of PCFICH errors. */
export function pcfichWarnings(curves: readonly Curve[]): string[] {
  const [missed, misread] = ["grantMissed", "pcfichError"].map((name) =>
    curves.find(({ metric }) => metric === name),
  );
  if (!missed || !misread) return [];
  const rateNear = (curve: Curve, snrDb: number): number => nearestPoint(curve, snrDb)?.value ?? 0;
  const dominates = missed.crossings.some(
    ({ snrDb }) => rateNear(misread, snrDb) > rateNear(missed, snrDb) / 3,
  );
  return dominates
    ? [
        "PCFICH errors cause over a third of the missed grants at the SNR needed. Raise pdcch.pcfichPowerDb to see the grants' own errors.",
      ]
    : [];
}
