import { expect, test, vi } from "vitest";
import { ClusterAddress } from "../../../dist/sim/cluster/address.js";
import { acceptOffer, offerOf } from "../../../dist/sim/cluster/offer.js";
import { Roster } from "../../../dist/sim/cluster/roster.js";
import { checkedBatch } from "../../../dist/sim/cluster/service.js";
import { simulationOf } from "../../../dist/sim/links/simulations.js";
import { VERSION } from "../../../dist/sim/version.js";
import { scenarioFrom } from "../../support/simulation.js";

const OFFER = {
  version: VERSION,
  numerics: simulationOf("code").numerics,
  scenario: { link: "code", code: { infoBits: 40 } },
  variantNames: ["default"],
};

test("a URL is read whole, and has no default", () => {
  const address = new ClusterAddress("rediss://me:p%2Fw@[::1]:7000/3");
  expect(address.options).toEqual({
    host: "::1",
    port: 7000,
    username: "me",
    password: "p/w",
    db: 3,
    tls: {},
  });
  expect([address.name, JSON.stringify(address)]).toEqual(["Redis at [::1]:7000", "{}"]);
  vi.stubEnv("LINKSIM_CLUSTER", "");
  expect(() => new ClusterAddress(true)).toThrow("has no URL");
});

test.each([
  "host:6379",
  "http://:hunter2@host",
  "redis://:hunter2/x@host",
  "redis://host?password=hunter2",
  "redis://",
])("%s is refused, and not repeated", (url) =>
  expect(() => new ClusterAddress(url)).toThrow(/^--cluster: is no Redis URL(?!.*hunter2)/),
);

test.each([
  [{ numerics: 0 }, "different builds"],
  [{ scenario: { link: "code", code: { infoBits: -1 } } }, "code.infoBits"],
  [{ scenario: "study.yaml" }, "cannot be read"],
])("an offer with %j is refused", (change, reason) => {
  expect(acceptOffer(JSON.stringify(OFFER)).link).toBe("code");
  expect(() => acceptOffer(JSON.stringify({ ...OFFER, ...change }))).toThrow(reason);
});

test("a worker has the run's order of variants, also of those named by numbers", () => {
  const { cases } = acceptOffer(
    offerOf(scenarioFrom("{ link: code, code: { infoBits: 40 }, variants: { 64: {}, 4: {} } }")),
  );
  expect(cases[0].map(({ summary }) => summary.name)).toEqual(["64", "4"]);
});

test.each([
  { trials: 0 },
  { firstTrial: -1 },
  { curves: [{ curve: 1, snrIndices: [0] }] },
  { curves: [{ curve: 0, snrIndices: [2] }] },
  { curves: [{ curve: 0, snrIndices: [1, 1] }] },
  { file: "other.js" },
])("a batch with %j is refused", (change) => {
  const [batch, job] = [
    { firstTrial: 0, trials: 8, curves: [{ curve: 0, snrIndices: [0, 1] }] },
    { settings: [{}], snrDb: [0, 1] },
  ];
  expect(checkedBatch(batch, job)).toEqual(batch);
  expect(() => checkedBatch({ ...batch, ...change }, job)).toThrow("not of the run's scenario");
});

test("a run counts the threads of willing workers, and says a refusal once", () => {
  const lines = [];
  const roster = new Roster((line) => lines.push(line));
  const presence = (more) => JSON.stringify({ beat: 1, host: "node7", threads: 4, ...more });
  for (const beat of [1, 2])
    roster.update({ a: presence({ beat }), b: presence({ refusal: "too old" }), c: "{" });
  expect([roster.threads, lines]).toEqual([4, ["A worker on node7 refuses this run: too old."]]);
});
