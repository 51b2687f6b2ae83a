// Keys that a link takes, but that change nothing beside its other settings.
import type { KeyPath } from "../../../../phy/setting-error.js";

export interface IdleKey<Settings> {
  readonly path: KeyPath;
  /** It follows "has no effect:". */
  readonly reason: string;
  /** All that the key could change. If given, the key is idle only where its default has the same outcome. */
  outcome?(settings: Settings): unknown;
}

/** The keys at these dotted paths, if the condition holds. */
export function idleIf(
  condition: boolean,
  paths: readonly string[],
  reason: string,
): IdleKey<unknown>[] {
  return condition
    ? paths.map((path) => ({
        path: path.split(".").map((key) => (/^\d+$/.test(key) ? Number(key) : key)),
        reason,
      }))
    : [];
}

/** The options of a `mapping` section. `outcome` is the layout that they lead to. */
export function mappingOptions<Settings>(
  section: string,
  mapping: object,
  outcome: (settings: Settings) => unknown,
): IdleKey<Settings>[] {
  return Object.keys(mapping)
    .filter((key) => key !== "method" && key !== "table")
    .map((key) => ({
      path: [section, "mapping", key],
      reason: "its default gives the same layout here",
      outcome,
    }));
}

export function idleMeasure(users: number): IdleKey<unknown>[] {
  return idleIf(users === 1, ["measure"], "there is only one user");
}

export const IDLE_TURBO_ITERATIONS = idleIf(
  true,
  ["receiver.turboIterations"],
  "there is no turbo code here",
);
