import fc from "fast-check";
import { fullOnly, quickOrFull } from "../../../support/length.js";
import { requirementsCalled } from "../../../support/requirements.js";
import { describe, expect, test } from "vitest";
import { searchSpace } from "../../../../dist/phy/lte/downlink/search-space.js";
import { planPdcch } from "../../../../dist/sim/links/pdcch/plan.js";
import { record } from "../../../support/arbitraries.js";
import { gaussianTail } from "../../../support/closed-forms.js";
import { range } from "../../../support/signals.js";
import {
  curveOf,
  expectRate,
  fixedTrials,
  gridOf,
  problemsOf,
  scenarioFrom,
  simulateHere,
  variantOf,
} from "../../../support/simulation.js";

const METHODS = ["common", "cell-offset", "cell-symbol-offset", "lte"];
const usersOf = (...sizes) => sizes.map((elements) => ({ elements }));
const equalUsers = (count, elements = 1) => range(count).map(() => ({ elements }));
const quick = {
  link: "pdcch",
  carrier: { resourceBlocks: 6, controlSymbols: 4 },
  channel: { domain: "frequency" },
  receiver: { estimator: "ideal" },
};

async function pointOf(data, metric, trials) {
  return curveOf(await simulateHere({ ...data, stop: fixedTrials(trials) }), metric).points[0];
}

test("without noise every user finds its grant", async () => {
  const scenarios = record({
    link: fc.constant("pdcch"),
    carrier: record({
      resourceBlocks: fc.constantFrom(10, 15),
      controlSymbols: fc.constant(3),
      cellId: fc.nat(503),
      cyclicPrefix: fc.constantFrom("normal", "extended"),
      unusedElements: fc.constantFrom("filled", "empty"),
    }),
    antennas: record({ tx: fc.constantFrom(1, 2, 4) }),
    pilots: record({ hopping: fc.boolean(), balance: fc.constantFrom("none", "scale") }),
    pdcch: record({
      mapping: record({ method: fc.constantFrom(...METHODS) }),
      blind: fc.boolean(),
      payloadBits: fc.integer({ min: 1, max: 40 }),
      users: fc.array(
        record({
          elements: fc.integer({ min: 1, max: 4 }),
          powerDb: fc.integer({ min: -6, max: 6 }),
        }),
        { minLength: 1, maxLength: 3 },
      ),
    }),
    snrDb: fc.constant(60),
  }).filter((data) => problemsOf(data).length === 0);
  await fc.assert(
    fc.asyncProperty(scenarios, async (data) => {
      const point = await pointOf(data, "grantMissed", 8);
      expect(point).toMatchObject({ errors: 0, samples: 8 * data.pdcch.users.length });
    }),
    { numRuns: quickOrFull(6, 30) },
  );
});

test.each([
  ["lte", 1, 1, 0],
  ["cell-symbol-offset", 2, 3, -3],
  ["common", 4, 2, 2],
])(
  "%s on %i ports with %i elements at %i dB errs as its code does",
  async (method, tx, elements, powerDb) => {
    const snrDb = 2.2 - 10 * Math.log10(elements) - (elements > 1 ? 0.4 : 0);
    const code = { type: "convolutional", infoBits: 27, codedBits: 72 * elements };
    const expected = await pointOf(
      { link: "code", code, snrDb },
      "bler",
      quickOrFull(8000, 30_000),
    );
    const pdcch = { mapping: { method }, users: [{ elements, powerDb }], pcfichPowerDb: 10 };
    const point = await pointOf(
      { ...quick, antennas: { tx }, pdcch, snrDb: snrDb - powerDb },
      "grantMissed",
      quickOrFull(800, 3000),
    );
    expect(expected.value).toBeGreaterThan(0.03);
    expectRate(point, expected.value);
  },
);

test("PCFICH errors have their closed form, and each is a missed grant", async () => {
  const snrDb = -7;
  const results = await simulateHere({
    ...quick,
    pdcch: { users: [{ powerDb: 30 }] },
    snrDb,
    stop: fixedTrials(quickOrFull(3000, 10_000)),
  });
  const [pcfich, missed] = ["pcfichError", "grantMissed"].map(
    (name) => curveOf(results, name).points[0],
  );
  // CFI 3 has its zeros on 10 bits, and the others on 11 each. Given the noise on those 10, the
  // two comparisons are independent.
  const amplitude = 10 ** (snrDb / 20);
  const right = range(1600).reduce((total, step) => {
    const noise = (step - 799.5) / 100;
    const wrong = gaussianTail((21 * amplitude + Math.sqrt(10) * noise) / Math.sqrt(11));
    return total + ((1 - wrong) ** 2 * Math.exp(-(noise ** 2) / 2)) / Math.sqrt(2 * Math.PI) / 100;
  }, 0);
  expectRate(pcfich, 1 - right);
  expect(missed.errors).toBe(pcfich.errors);
});

describe("blind decoding", () => {
  fullOnly(test)("accepts a false grant once in 2^16 candidates", async () => {
    const data = {
      ...quick,
      carrier: { resourceBlocks: 50, controlSymbols: 3 },
      pdcch: { mapping: { method: "common" }, blind: true, users: equalUsers(44), payloadBits: 8 },
      snrDb: -40,
    };
    expectRate(await pointOf(data, "falseGrant", 2500), 44 / 2 ** 16);
  });

  test.each(["common", "lte"])(
    "with %s it misses no more than at a known place, and little less",
    async (method) => {
      const missed = (blind) =>
        pointOf(
          { ...quick, pdcch: { mapping: { method }, blind, users: usersOf(2, 1) }, snrDb: 0 },
          "grantMissed",
          1500,
        );
      expectRate(await missed(true), (await missed(false)).value, 5);
    },
  );

  const crowded = (users) => ({
    ...quick,
    carrier: { resourceBlocks: 50 },
    pdcch: { blind: true, users },
    snrDb: 30,
  });

  test("lte keeps every grant in its user's search space, which moves", () => {
    const scenario = scenarioFrom(crowded(usersOf(1, 2, 4, 2, 1, 4)));
    const { placements } = planPdcch(scenario.cases[0][0].settings);
    placements.forEach(({ grants }, subframe) => {
      grants.forEach((grant, user) =>
        expect(searchSpace(user + 1, subframe, 25)).toContainEqual(grant),
      );
      const taken = grants.flatMap(({ first, cces }) => range(cces).map((index) => first + index));
      expect(new Set(taken).size).toBe(14);
    });
    expect(placements[1].grants).not.toEqual(placements[2].grants);
    expect(scenario.warnings).toEqual([]);
  });

  test("a grant whose candidates are all taken is neither sent nor missed, and a warning says so", async () => {
    const results = await simulateHere({
      ...crowded(usersOf(1, 2, 4, 2, 1, 8)),
      stop: fixedTrials(8),
    });
    const blocked = Number(/In (\d) of 48 cases/.exec(results.warnings[0])[1]);
    expect(curveOf(results, "grantMissed").points[0]).toMatchObject({
      errors: 0,
      samples: 48 - blocked,
    });
    expect(curveOf(results, "falseGrant").points[0].samples).toBe(48);
  });
});

describe("neighbours", () => {
  const overlapOf = (method) => {
    const { overlaps } = variantOf({
      link: "pdcch",
      pdcch: { mapping: { method, elements: 10 }, users: equalUsers(10) },
      interferers: range(12).map((index) => ({ cellId: 3 + 3 * index })),
    }).summary.control;
    return overlaps.reduce((total, { largestShare }) => total + largestShare, 0) / overlaps.length;
  };

  test.each([
    ["common", 1],
    ["cell-offset", 0.75],
    ["cell-symbol-offset", 0.35],
  ])("at L = 360, the largest overlap with %s is about %d", (method, share) => {
    expect(Math.abs(overlapOf(method) - share)).toBeLessThan(0.03);
  });

  // One grant in four is strong enough to destroy one that it covers, and the rest are harmless.
  const beside = (method, interferer) => ({
    ...quick,
    carrier: { resourceBlocks: 20 },
    pdcch: { mapping: { method }, users: equalUsers(10), pcfichPowerDb: -10 },
    interferers: [{ cellId: 3, powerDb: -10, userPowersDb: [-20, -20, -20, 40], ...interferer }],
    snrDb: 40,
  });

  test("with common, a grant is lost exactly when its twin is strong", async () => {
    expectRate(await pointOf(beside("common"), "grantMissed", 300), 1 / 4);
  });

  test("an idle one sends only pilots and its PCFICH", async () => {
    expect((await pointOf(beside("common", { load: 0 }), "grantMissed", 50)).errors).toBe(0);
  });

  test("a partly loaded one closes up its grants, and leaves the rest of the region alone", async () => {
    const data = beside("common", { load: 0.1, userPowersDb: [40] });
    const strongest = { ...data, pdcch: { ...data.pdcch, users: equalUsers(1) } };
    // The one grant has the first 36 places, which any grant of the neighbour's fills.
    expectRate(await pointOf(strongest, "grantMissed", 1000), 1 - 0.9 ** 10);
  });

  test("a strong one is not decoded as this cell, although its users have the same identities", async () => {
    const data = beside("common", { userPowersDb: [40] });
    expect((await pointOf(data, "falseGrant", 100)).errors).toBe(0);
    expect(
      (
        await pointOf(
          { ...data, interferers: [{ ...data.interferers[0], cellId: 0 }] },
          "falseGrant",
          100,
        )
      ).value,
    ).toBe(1);
  });
});

test("two bit reversals that nearly cancel are shown and warned of", () => {
  const scenario = scenarioFrom({
    link: "pdcch",
    carrier: { resourceBlocks: 34, controlSymbols: 1 },
    pdcch: { users: equalUsers(7) },
    variants: Object.fromEntries(
      ["common", "cell-symbol-offset"].map((method) => [
        method,
        { pdcch: { mapping: { method } } },
      ]),
    ),
    snrDb: 0,
  });
  const [common, twice] = scenario.cases[0].map(({ summary }) => summary);
  expect(twice.control.freeElements).toEqual([256]);
  expect(common.derived.leastBandSharePercent).toBeGreaterThan(90);
  expect(twice.derived.leastBandSharePercent).toBeLessThan(20);
  expect(scenario.warnings).toEqual([
    expect.stringMatching(/spans as little as .* cell-symbol-offset/),
  ]);
});

test.each(METHODS)("the table of %s sends what the method does", (method) => {
  const data = (mapping) => ({
    link: "pdcch",
    antennas: { tx: 2 },
    pdcch: { mapping, payloadBits: 3, users: usersOf(3, 2) },
  });
  const { table } = variantOf(data({ method })).summary.control;
  expect(gridOf(data({ method: "table", table }), 1, [1, 0, 1])).toEqual(
    gridOf(data({ method }), 1, [1, 0, 1]),
  );
});

test.each(requirementsCalled("PDCCH", 3).slice(0, quickOrFull(1, 3)))(
  "$name meets its requirement",
  async ({ scenario, requiredSnrDb: snrDb, target }) => {
    const channel = { ...scenario.channel, domain: "frequency" };
    expect((await pointOf({ ...scenario, channel, snrDb }, "grantMissed", 1500)).high).toBeLessThan(
      target,
    );
  },
);

const row = (symbol) => range(36).map((index) => [symbol, index]);

test.each([
  [
    { users: usersOf(8, 5) },
    "pdcch.users: need 13 control elements, and the control region has 12",
  ],
  [
    { users: [{ elements: 4, first: 10 }] },
    "users[0].first: takes control elements 10 to 13, which the control region does not have",
  ],
  [
    { users: [{ elements: 4 }, { first: 3 }] },
    "users[1].first: takes control element 3, where user 0 has its grant",
  ],
  [{ users: usersOf(9) }, "users[0].elements: 9 is not allowed"],
  [{ users: [{ rnti: 5 }, { rnti: 5 }] }, "users[1].rnti: 5 is also user 0's"],
  [{ payloadBits: 57 }, "users[0].elements: gives a code rate of 1.014"],
  [
    { blind: true, users: usersOf(3) },
    "3 is not in the search space of method lte; allowed: 1, 2, 4, 8",
  ],
  [
    { blind: true, users: [{ first: 0 }] },
    "first: 0 is not in the user's search space in subframe",
  ],
  [
    { blind: true, users: [{ elements: 8 }, { elements: 4, first: 0 }] },
    "users[1]: finds its candidates taken",
  ],
  [
    { mapping: { method: "common", elements: 14 } },
    "mapping.elements: 14 do not fit the 484 free resource elements",
  ],
  [
    { mapping: { method: "cell-offset", offsets: [{ symbols: [1, 2] }] } },
    "offsets[0].symbols: unknown key",
  ],
  [{ mapping: { method: "cell-offset", offsets: [{ cellId: 1 }] } }, "offsets[0]: lists no offset"],
  [
    { mapping: { method: "cell-symbol-offset", offsets: [{ symbols: [1] }] } },
    "an offset for each of the 2 control symbols",
  ],
  [
    { mapping: { method: "table", table: [row(0), row(0)] } },
    "table[1][0]: [0, 0] collides with symbol 0 of control element 0",
  ],
  [
    { mapping: { method: "table", table: [row(2)] } },
    "OFDM symbol 2 is outside the control region",
  ],
  [
    { mapping: { method: "table", table: [row(0).with(3, [0, 184])] } },
    "has no free element 184; allowed: 0 to 183",
  ],
  [{ mapping: { method: "table", table: [row(0).slice(1)] } }, "table[0]: has 35 symbols"],
])("refusal %#: $1", (pdcch, message) => {
  expect(problemsOf({ link: "pdcch", pdcch, snrDb: 0 })).toEqual([
    expect.stringContaining(message),
  ]);
});

test("a table may be one list of places", () => {
  const tableOf = (table) =>
    variantOf({ link: "pdcch", pdcch: { mapping: { method: "table", table } } }).summary.control
      .table;
  expect(tableOf([...row(0), ...row(1)])).toEqual([row(0), row(1)]);
});

describe("a weak PCFICH", () => {
  const weak = (carrier) =>
    simulateHere({
      ...quick,
      carrier: { resourceBlocks: 15, controlSymbols: 3, ...carrier },
      pdcch: { users: [{ elements: 8, powerDb: 10 }] },
      snrDb: [-14, -10, -6],
      stop: fixedTrials(300),
      compare: { targets: [0.1] },
    });

  test("is named as the cause of the misses", async () => {
    expect((await weak()).warnings).toContainEqual(expect.stringContaining("pcfichPowerDb"));
  });

  test("does no harm where the extended PHICH fixes the control size", async () => {
    const results = await weak({ phichDuration: "extended" });
    expect(curveOf(results, "pcfichError").points[0].errors).toBe(0);
  });
});
