import { expect, test } from "vitest";
import { Experiments, prepareJob } from "../../../dist/sim/running/job.js";
import { jobOf } from "../../../dist/sim/running/planning.js";
import { Simulation } from "../../../dist/sim/running/simulate.js";
import { scenarioFrom, workersHere } from "../../support/simulation.js";

const study = {
  link: "pdsch",
  carrier: { resourceBlocks: 6 },
  channel: { model: "EVA" },
  stop: { errors: 10, maxTrials: 80 },
  compare: { targets: [0.3] },
  sweep: { key: "channel.dopplerHz", values: [5, 70, 300] },
  variants: { low: { pdsch: { mcs: 2 } }, high: { pdsch: { mcs: 12 } } },
};

test("a worker that drops its links counts the same, in the memory of one", () => {
  const job = jobOf(scenarioFrom({ ...study, snrDb: [0, 6] }));
  const curves = [0, 1, 2, 3, 4, 5, 0].map((curve) => ({ curve, snrIndices: [0, 1] }));
  const batch = { firstTrial: 3, trials: 8, curves };
  expect(prepareJob(job, 0)(batch)).toEqual(prepareJob(job)(batch));

  const bytesAfterAll = (keptBytes) => {
    const experiments = new Experiments(job, keptBytes);
    job.settings.forEach((_, curve) => experiments.of(curve));
    return experiments.workspace.usedBytes;
  };
  expect(bytesAfterAll(0)).toBeLessThan(bytesAfterAll(Infinity) / 3);
});

test.each([[[0, 6, 12]], ["auto"]])(
  "a sweep that goes value by value at snrDb %j has the same digits",
  async (snrDb) => {
    const scenario = scenarioFrom({ ...study, snrDb });
    const run = async (curvesInWork) => {
      const simulation = new Simulation(scenario);
      simulation.ledger.plan.curvesInWork = curvesInWork;
      const workers = workersHere(scenario);
      let mostCurves = 0;
      const count = (batch) => (
        (mostCurves = Math.max(mostCurves, batch.curves.length)),
        workers.run(batch)
      );
      await simulation.advance({ ...workers, run: count });
      return { mostCurves, curves: simulation.results().curves };
    };
    const [together, inTurn] = [await run(6), await run(2)];
    expect([together.mostCurves, inTurn.mostCurves]).toEqual([6, 2]);
    expect(inTurn.curves).toEqual(together.curves);
  },
);
