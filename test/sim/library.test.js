import {
  loadScenario,
  parseScenario,
  readResults,
  renderCsv,
  renderReport,
  ScenarioError,
  simulate,
} from "linksim";
import { expect, test, vi } from "vitest";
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
  await expect(simulate(parseScenario(STUDY), { workers: "1" })).rejects.toThrow("workers is '1'");
  for (const render of [renderCsv, renderReport])
    expect(() => render(Promise.resolve())).toThrow("after an await");
});

test("set may be an object, and lists may be typed arrays or sets", async () => {
  const stop = { maxTrials: 16 };
  const typed = parseScenario(
    { ...STUDY, snrDb: Float32Array.of(-2, 0.1), compare: { targets: new Set([0.1]) } },
    { set: { "code.infoBits": "6 bytes", stop, seed: 5n, name: "a: b", description: undefined } },
  );
  expect((await simulate(typed, { workers: 1 })).scenario).toMatchObject({
    name: "a: b",
    seed: 5,
    snrDb: [-2, 0.1],
    code: { infoBits: 48 },
    stop,
    compare: { targets: [0.1] },
  });
  expect(() => loadScenario("turbo-code", { set: { snrDb: Int8Array.of(1, 1) } })).toThrow(
    "1 is listed twice",
  );
  expect(() => parseScenario(STUDY, { set: [3] })).toThrow("allowed: an object such as");
});

test("an unknown option gets a warning, and the program goes on", async () => {
  const emitted = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const scenario = parseScenario(STUDY, { seeds: 3 });
  expect(scenario.warnings).toEqual([expect.stringMatching(/seeds is unknown.*did you mean seed/)]);
  await simulate(scenario, { workers: 1, threads: 2, signal: AbortSignal.abort() });
  expect(["turbo-code"].map(loadScenario)).toHaveLength(1);
  expect(emitted.mock.calls.map(([warning]) => warning)).toEqual([
    scenario.warnings[0],
    expect.stringContaining("threads is unknown"),
  ]);
  emitted.mockRestore();
});

test("an object's errors have a name, and no line", () => {
  const loop = { ...STUDY };
  loop.variants = loop;
  const deep = Array.from({ length: 20_000 }).reduce((inner) => ({ inner }), {});
  const cases = [
    [{ ...STUDY, seed: -1 }, /^scenario: seed: -1 is not allowed/],
    [loop, /^scenario: contains itself/],
    [deep, /^scenario: is nested too deeply/],
    [undefined, /^scenario: holds no scenario/],
    ["link: code\ncode: { infoBits: 0 }", /^scenario:2: code.infoBits/],
  ];
  for (const [content, message] of cases)
    expect(() => parseScenario(content)).toThrow(
      expect.objectContaining({
        name: "ScenarioError",
        message: expect.stringMatching(message),
        stack: expect.stringMatching(/^ScenarioError: /),
      }),
    );
});
