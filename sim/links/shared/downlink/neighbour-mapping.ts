// What the links share about `interferers[].mapping`.
import type { KeyPath } from "../../../../phy/setting-error.js";
import type { IdleKey } from "../contract/idle-keys.js";
import type { DownlinkSettings } from "./schema.js";

/**
 * Where the scenario has a neighbour's mapping. A link with several channels has those of its
 * control channels in sections of their own.
 */
export function neighbourMappingPath(
  { interferers }: DownlinkSettings,
  neighbour: number,
  channel?: string,
): KeyPath {
  const isNested = channel !== undefined && channel in interferers[neighbour];
  return ["interferers", neighbour, ...(isNested ? [channel] : []), "mapping"];
}

/** Each neighbour's own mapping and its options. `layoutOf` tells what that neighbour sends where. */
export function idleNeighbourMappings<Settings extends DownlinkSettings>(
  settings: Settings,
  layoutOf: (settings: Settings, neighbour: number) => unknown,
  channel?: string,
): IdleKey<Settings>[] {
  return settings.interferers.flatMap(({ mapping, load }, neighbour) => {
    if (!mapping) return [];
    const path = neighbourMappingPath(settings, neighbour, channel);
    const outcome = (one: Settings): unknown => layoutOf(one, neighbour);
    const reason =
      load === 0
        ? "at load 0 the neighbour has no users"
        : "the serving cell's mapping gives the neighbour the same layout";
    const options = Object.keys(mapping)
      .filter((key) => !["method", "table", "offsets"].includes(key))
      .map((key) => ({
        path: [...path, key],
        reason: "its default gives the same layout here",
        outcome,
      }));
    return [{ path, reason, outcome }, ...options];
  });
}
