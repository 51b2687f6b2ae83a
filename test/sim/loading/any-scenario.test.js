import fc from "fast-check";
import { expect, test } from "vitest";
import { anyScenario, runsOrIsRefused } from "../../support/any-scenario.js";
import { quickOrFull } from "../../support/length.js";
import { problemsOf } from "../../support/simulation.js";

test("any scenario runs to finite results, or is refused with its place", async () => {
  let ran = 0;
  await fc.assert(
    fc.asyncProperty(anyScenario, async (input) => void ((await runsOrIsRefused(input)) && ran++)),
    { numRuns: quickOrFull(60, 150) },
  );
  expect(ran).toBeGreaterThan(quickOrFull(6, 30));
});

test("any slip of the keyboard gives a scenario or a message", () => {
  const text =
    "link: code\ncode: &a { infoBits: 40 }\nsnrDb: [0, 1.5]\nvariants:\n  b:\n    code: *a\n";
  const typed = fc.constantFrom(..."\t\n :,-[]{}&*!#'\"%?|>0e.−", "", "<<: ", "---", "!!binary ");
  const slip = fc.tuple(fc.nat(text.length), fc.nat(3), typed);
  fc.assert(
    fc.property(fc.array(slip, { minLength: 1, maxLength: 3 }), (slips) => {
      const slipped = slips.reduce(
        (old, [at, lost, added]) => old.slice(0, at) + added + old.slice(at + lost),
        text,
      );
      for (const line of problemsOf(slipped)) expect(line).toMatch(/^test\.yaml:\d+: /);
    }),
    { numRuns: quickOrFull(250, 1000) },
  );
});
