import { expect, test } from "vitest";
import { changesBetween } from "../../../dist/sim/storage/scenario-changes.js";
import { scenarioFrom } from "../../support/simulation.js";

const [a, b] = [{}, { code: { modulation: "16QAM" } }];
const STUDY = {
  link: "code",
  code: { type: "none" },
  snrDb: [0, 2],
  compare: { baseline: "a" },
  sweep: { key: "code.infoBits", values: [12, 24] },
  variants: { a, b },
};

// A cluster's offer goes by this, and its workers number curves and SNRs by their places.
test.each([
  [{ variants: { b, a } }, "variants"],
  [{ variants: { a, b: { code: { modulation: "64QAM" } } } }, "variants.b.code.modulation"],
  [{ sweep: { ...STUDY.sweep, values: [24, 12] } }, "sweep.values"],
  [{ snrDb: [0, 1, 2] }, "snrDb"],
  [{ compare: { baseline: "b" } }, "compare.baseline"],
  [{ stop: { metric: "ber" } }, "stop.metric"],
])("%j is a change, though --resume would take it", (change, key) => {
  const changes = changesBetween(scenarioFrom(STUDY), scenarioFrom({ ...STUDY, ...change }));
  expect(new Set(changes.map(({ path }) => path.join(".")))).toEqual(new Set([key]));
});
