import type { VariantSummary } from "../../../../reports/results.js";

export interface FairnessTerm {
  readonly value: string | number | boolean;
  /** For variants whose values differ. */
  readonly warning: string;
}

/** What a link derives from one variant's settings, before anything is simulated. */
export interface LinkDescription extends Pick<
  VariantSummary,
  "derived" | "mapping" | "bands" | "codes" | "control" | "symbolPowersDb" | "grid"
> {
  readonly warnings: readonly string[];
  /** Those whose errors count. Default: 1. */
  readonly measuredUsers?: number;
  /** By name, what variants must agree on to be compared fairly. A variant may lack a term. */
  readonly terms: Readonly<Record<string, FairnessTerm>>;
  /** Roughly the values that a trial handles. It sizes the batches, and so shapes the results. */
  readonly workPerTrial: number;
}

export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}

/** The value that all users share, or their range. */
export function spanOf(values: readonly number[]): number | string {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return least === most ? least : `${least} to ${most}`;
}

/** The users whose errors count. */
export function measuredAmong<User>(
  { measure }: { readonly measure: "all" | "first" },
  users: readonly User[],
): readonly User[] {
  return measure === "first" ? users.slice(0, 1) : users;
}
