// Some of a sweep's values in few words: "pdsch.mcs 0 to 9 with antennas.rx 2".
import type { SweepValue } from "../../reports/results.js";
import { formatSweepValue, sweptKeys, sweptValues } from "../../reports/wording.js";

type Value = SweepValue | undefined;

const SHORTEST_RUN = 4;
const MOST_LISTED = 8;
const MOST_GROUPS = 3;

/** `sizes` tell how many things each item stands for. */
export function shortList(items: readonly string[], sizes = items.map(() => 1)): string {
  if (items.length <= MOST_LISTED + 1) return items.join(", ");
  const rest = sizes.slice(MOST_LISTED).reduce((total, size) => total + size);
  return `${items.slice(0, MOST_LISTED).join(", ")} and ${rest} more`;
}

function distinct(values: readonly Value[]): Value[] {
  return [...new Map(values.map((value) => [formatSweepValue(value), value])).values()];
}

/** "4 to 16" stands for every one of `all` in that range. */
function listOf(some: readonly Value[], all: readonly Value[]): string {
  if (!all.every((value) => typeof value === "number"))
    return shortList(distinct(some).map(formatSweepValue));
  const runs: number[][] = [[]];
  for (const value of [...new Set(all)].sort((a, b) => a - b))
    if (some.includes(value)) runs[runs.length - 1].push(value);
    else runs.push([]);
  const parts = runs.flatMap((run) =>
    run.length < SHORTEST_RUN ? run.map((one) => [one]) : [run],
  );
  return shortList(
    parts.map((part) =>
      distinct([part[0], part.at(-1)])
        .map(formatSweepValue)
        .join(" to "),
    ),
    parts.map(({ length }) => length),
  );
}

/** Groups the values of the key at `lead` by the values of the other key that they come with. */
function pairsBy(
  lead: number,
  keys: readonly string[],
  some: readonly Value[][],
  all: readonly Value[][],
): string {
  const other = 1 - lead;
  const [leads, others] = [lead, other].map((column) => all.map((pair) => pair[column]));
  const groups = new Map<string, Value[][]>();
  for (const value of distinct(some.map((pair) => pair[lead]))) {
    const isOwn = (pair: Value[]): boolean =>
      formatSweepValue(pair[lead]) === formatSweepValue(value);
    const pairs = some.filter(isOwn);
    const isWhole = pairs.length > 1 && pairs.length === all.filter(isOwn).length;
    const partners = isWhole ? [] : pairs.map((pair) => pair[other]);
    // By all partners, as two lists that are cut short may read alike.
    const name = JSON.stringify(partners.map(formatSweepValue).sort());
    groups.set(name, [...(groups.get(name) ?? []), ...pairs]);
  }
  const texts = [...groups].slice(0, MOST_GROUPS).map(([name, pairs]) =>
    (name === "[]" ? [lead] : [0, 1])
      .map((column) => {
        const values = pairs.map((pair) => pair[column]);
        return `${keys[column]} ${listOf(values, column === lead ? leads : others)}`;
      })
      .join(" with "),
  );
  const rest = [...groups.values()].slice(MOST_GROUPS).flat().length;
  return [...texts, ...(rest > 0 ? [`${rest} more pair${rest > 1 ? "s" : ""}`] : [])].join("; at ");
}

/** Nothing if they are all that there are. `key` is that of a recorded sweep. */
export function valuesInWords(
  key: string,
  someValues: readonly Value[],
  allValues: readonly Value[],
): string | undefined {
  const [some, all] = [distinct(someValues), distinct(allValues)];
  if (some.length === all.length) return undefined;
  const keys = sweptKeys(key);
  if (keys.length === 1) return `${key} ${listOf(some, all)}`;
  const [somePairs, allPairs] = [some, all].map((list) => list.map((one) => sweptValues(key, one)));
  const [byFirst, bySecond] = [0, 1].map((lead) => pairsBy(lead, keys, somePairs, allPairs));
  return bySecond.length < byFirst.length ? bySecond : byFirst;
}
