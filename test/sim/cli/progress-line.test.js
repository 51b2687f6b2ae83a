import { expect, test } from "vitest";
import { ProgressLine } from "../../../dist/sim/cli/progress-line.js";

/** What a run of 12 s, at 1000 trials a second, writes. */
function written(isTTY) {
  const texts = [];
  let seconds = 0;
  const line = new ProgressLine({ isTTY, write: (text) => texts.push(text) }, () => seconds);
  for (; seconds < 12; seconds++) {
    line.update({
      searching: false,
      trials: 1000 * seconds,
      points: 3,
      pointsLeft: 1,
      workDone: 500 + seconds,
      workLeft: 12 - seconds,
    });
  }
  line.clear();
  return texts;
}

test("a log gets a plain line every few seconds, with the time left", () => {
  expect(written(false)).toEqual([
    "8%  2 of 3 points done, 1000 trials, about 11 s left\n",
    "50%  2 of 3 points done, 6000 trials, about 6 s left\n",
    "91%  2 of 3 points done, 11000 trials, about 1 s left\n",
  ]);
});

test("a terminal gets one line, which is rewritten and cleared", () => {
  const texts = written(true);
  expect(texts).toHaveLength(12);
  expect(texts.filter((text) => !text.startsWith("\r") || text.includes("\n"))).toEqual([]);
  expect(texts.at(-1)).toBe(`\r${" ".repeat(texts.at(-2).trim().length)}\r`);
  expect(texts.join("")).not.toContain("\u001b");
});
