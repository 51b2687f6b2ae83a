// From each user's ACK/NACK error rate to the forms of all users together, and of the worst.
import type { Branch } from "../../../../channels/theory/branches.js";
import { onDemand } from "../../../../phy/mathematics/memoising.js";
import type { Metric } from "../../../../reports/results.js";
import type { ClosedForm } from "../contract/theory.js";
import { commonDiversityName, meanRate, type Part, worstRate } from "./theory.js";

/** Users that fare alike. */
export interface UserKind extends Part {
  readonly branches: readonly Branch[];
}

/** Gives the forms of a metric, and of its worst user's if the link has that. */
export function ackNackForms(
  metrics: readonly Metric[],
  kinds: readonly UserKind[],
): (form: Omit<ClosedForm, "label" | "rateAt">) => ClosedForm[] {
  if (kinds.length === 0) return () => [];
  const label = commonDiversityName(kinds.map(({ branches }) => branches)) ?? "known channel";
  // Several metrics ask for the same SNRs.
  const parts = kinds.map(({ weight, rateAt }) => ({ weight, rateAt: onDemand(rateAt) }));
  return (form) => [
    { ...form, label, rateAt: meanRate(parts) },
    ...metrics
      .filter(({ worstOf }) => worstOf === form.metric)
      .map(({ name }) => ({ ...form, metric: name, label, rateAt: worstRate(parts) })),
  ];
}
