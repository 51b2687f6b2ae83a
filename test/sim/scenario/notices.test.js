import { expect, test } from "vitest";
import { Notices } from "../../../dist/sim/scenario/notices.js";

const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const GRID = upTo(29).flatMap((mcs) => [1, 2, 4, 8, 16, 32].map((count) => [mcs, count]));

/** `textAt` gives a value's text, if it has one. */
function linesOf(key, values, textAt) {
  const cases = values.map((sweepValue) => ({ name: "default", sweepValue }));
  const notices = new Notices(cases, key);
  for (const one of cases) if (textAt(one.sweepValue)) notices.add(textAt(one.sweepValue), one);
  return notices.lines();
}

test.each([
  [upTo(29), () => true, ""],
  [upTo(29), (mcs) => mcs !== 20 && mcs !== 24, " (at mcs 0 to 19, 21, 22, 23, 25 to 28)"],
  [upTo(29), (mcs) => mcs % 2 === 0, " (at mcs 0, 2, 4, 6, 8, 10, 12, 14 and 7 more)"],
  // A range would take in the 3.
  [[1, 2, 4, 5, 3], (mcs) => mcs !== 3, " (at mcs 1, 2, 4, 5)"],
  [["a", "b", "c", "d", "e"], (mcs) => mcs !== "e", " (at mcs a, b, c, d)"],
])("values are named in few words: case %#", (values, holds, where) => {
  expect(linesOf("mcs", values, (value) => holds(value) && "So.")).toEqual([`So.${where}`]);
});

test.each([
  [([mcs, count]) => mcs === 6 && count === 1, "mcs 6 with count 1"],
  [([mcs]) => mcs > 16, "mcs 17 to 28"],
  [([, count]) => count < 4, "count 1, 2"],
  [([mcs, count]) => mcs < 10 && count > 2, "mcs 0 to 9 with count 4 to 32"],
  [([mcs, count]) => mcs === 28 || count === 1, "mcs 0 to 27 with count 1; at mcs 28"],
  [
    ([mcs, count]) => mcs === count - 1,
    "mcs 0 with count 1; at mcs 1 with count 2; at mcs 3 with count 4; at 2 more pairs",
  ],
])("pairs are named in few words: case %#", (holds, where) => {
  expect(linesOf("mcs, count", GRID, (pair) => holds(pair) && "So.")).toEqual([
    `So. (at ${where})`,
  ]);
});

test("many texts that differ only in their figures are said once, with each figure's span", () => {
  const textFrom = (first) => (mcs) => mcs >= first && `users[1] has ${mcs - 25}.5 dB at 10%.`;
  expect(linesOf("mcs", upTo(29), textFrom(24))).toHaveLength(5);
  expect(linesOf("mcs", upTo(29), textFrom(20))).toEqual([
    "users[1] has -5.5…3.5 dB at 10%. (at mcs 20 to 28)",
  ]);
});
