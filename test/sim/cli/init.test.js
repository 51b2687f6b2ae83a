import { expect, test } from "vitest";
import { loadScenario } from "../../../dist/sim/loading/load.js";
import { createFolder } from "../../support/command.js";

test("init writes a commented scenario that is named after its file, and replaces none", async () => {
  const { linksimHere, read, write, path } = createFolder();
  write("mine.yaml", "my work");
  const outcomes = [
    await linksimHere("init", "uplink-paired", "new földer/study.yaml"),
    await linksimHere("init", "uplink-paired", "mine.yaml"),
    await linksimHere("init", "uplink-pared"),
  ];
  expect(outcomes).toMatchObject([
    { code: 0 },
    { code: 2, stderr: expect.stringContaining("is there already") },
    { code: 2, stderr: expect.stringContaining("did you mean uplink-paired?") },
  ]);
  expect(read("new földer/study.yaml")).toMatch(
    /^# yaml-language-server: .*rx: 2 # Receive antennas/s,
  );
  expect(loadScenario(`${path}/new földer/study.yaml`)).toMatchObject({
    name: "study",
    link: "pucch",
  });
  expect(read("mine.yaml")).toBe("my work");
});
