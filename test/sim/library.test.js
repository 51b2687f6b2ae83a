import {
  loadScenario,
  parseScenario,
  readResults,
  renderCsv,
  renderReport,
  ScenarioError,
  simulate,
} from "linksim";
import { expect, test } from "vitest";
import { storedFile } from "../support/results.js";
import { simulateHere } from "../support/simulation.js";

const STUDY = { name: "study", link: "code", code: { infoBits: 40 }, snrDb: [-2, 0] };

test("a scenario is simulated with progress, and its results are rendered", async () => {
  const shares = [];
  const results = await simulate(parseScenario(STUDY, { seed: 3 }), {
    workers: 1,
    onProgress: ({ shareDone }) => shares.push(shareDone),
  });
  expect(results.curves).toEqual((await simulateHere({ ...STUDY, seed: 3 })).curves);
  expect(shares.at(-1)).toBe(1);
  expect(renderReport(results)).toContain("<h1>study</h1>");
  expect(renderCsv(results)).toContain("default,bler,-2,");
});

test("an aborted run gives what it has", async () => {
  const abort = new AbortController();
  const scenario = parseScenario(STUDY, { set: ["stop={minTrials: 1e12, maxTrials: 1e12}"] });
  const results = await simulate(scenario, {
    workers: 1,
    signal: abort.signal,
    onProgress: ({ trials }) => trials > 0 && abort.abort(),
  });
  expect(results.complete).toBe(false);
  expect(results.curves[0].points[0]).toMatchObject({ stopped: "interrupted" });
});

test("shipped scenarios, text and stored results open", () => {
  expect(loadScenario("distributed-mapping").variants).toContain("spread");
  expect(parseScenario("link: pucch\npucch: {}").link).toBe("pucch");
  expect(readResults(storedFile("phich")).scenario.link).toBe("phich");
});

test("bad input is refused", async () => {
  expect(() => parseScenario({ ...STUDY, seed: NaN })).toThrow(ScenarioError);
  await expect(simulate(STUDY)).rejects.toThrow("what loadScenario or parseScenario returns");
  await expect(simulate(parseScenario(STUDY), { workers: 0 })).rejects.toThrow("workers is 0");
});
