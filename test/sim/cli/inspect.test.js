// The commands that simulate nothing.
import { describe, expect, test } from "vitest";
import { createFolder } from "../../support/command.js";
import { scenarioFrom } from "../../support/simulation.js";
import { expectSameGrid, vectors } from "../../support/vectors.js";

describe("grid", () => {
  test.each(vectors("grid-pdsch").cases)(
    "matches the vector of MCS $mcs on $n_prb RB and $ports ports",
    async (vector) => {
      const { type, start, count, gap } = vector.allocation;
      const { linksimHere } = createFolder({
        link: "pdsch",
        carrier: {
          resourceBlocks: vector.n_prb,
          cellId: vector.cell_id,
          controlSymbols: vector.control_symbols,
          cyclicPrefix: vector.cp,
        },
        antennas: { tx: vector.ports },
        pdsch: {
          mcs: vector.mcs,
          rnti: vector.rnti,
          allocation: { start, count },
          mapping: type === "localized" ? { method: "localized" } : { method: "lte", gap },
          redundancyVersions: [vector.rv],
        },
      });
      const { code, stdout } = await linksimHere(
        "grid",
        "study.json",
        "--subframe",
        vector.subframe,
        "--payload",
        vector.payload,
      );
      expect(code).toBe(0);
      expectSameGrid(JSON.parse(stdout), vector.grid);
    },
  );

  test("says how many bits the payload must have", async () => {
    const outcome = await createFolder().linksimHere(
      "grid",
      "distributed-mapping",
      "--subframe",
      "1",
      "--payload",
      "0101",
    );
    expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining("328 bits") });
  });
});

describe("map", () => {
  const examples = vectors("mappings").pdsch;
  const variants = examples.map(({ resourceBlocks, mapping }) => ({
    carrier: { resourceBlocks },
    pdsch: { mapping },
  }));
  const scenario = {
    link: "pdsch",
    pdsch: { mcs: 0, allocation: { count: 4 } },
    variants: { ...variants },
  };

  test("--json prints the worked examples, and `method: table` takes them back", async () => {
    const tables = JSON.parse(
      (await createFolder(scenario).linksimHere("map", "study.json", "--json")).stdout,
    );
    expect(tables).toEqual({ ...examples.map(({ table }) => table) });
    const own = scenarioFrom({
      link: "pdsch",
      snrDb: 0,
      pdsch: { mcs: 0, mapping: { method: "table", table: tables[0] } },
    });
    expect(own.cases[0][0].summary.mapping.table).toEqual(tables[0]);
  });

  test("draws the user's channels", async () => {
    const { stdout } = await createFolder(scenario).linksimHere("map", "study.json");
    expect(stdout.replace(/ +/g, " ")).toContain(
      "adjacent\nRB 0 1 2 3 4 5 6 7 8 9 10 11\nsub-block 0 [0] [2] 4 6 8 10 [1] [3] 5 7 9 11\n",
    );
  });
});

describe("check", () => {
  test("prints what was derived, and goes on after a bad file", async () => {
    const { linksimHere, write } = createFolder();
    write("bad.yaml", "link: pdsch\nsnrDb: 0\npdsch: { mcs: 29 }\n");
    const { code, stdout, stderr } = await linksimHere("check", "bad.yaml", "distributed-mapping");
    expect(code).toBe(2);
    expect(stderr).toBe(
      "bad.yaml:3: pdsch.mcs: 29 is not allowed; allowed: a whole number from 0 to 28\n",
    );
    expect(stdout).toMatch(/block size, bits\W+328/);
    expect(stdout).toMatch(/code rate\W+0\.3188/);
  });

  test("says once what a sweep leaves the same, and has a row for each value", async () => {
    const { stdout } = await createFolder().linksimHere("check", "mcs-table");
    expect(stdout.match(/AWGN/g)).toHaveLength(1);
    expect(stdout.split("\n").length).toBeLessThan(70);
    expect(stdout).toMatch(/│ 28 +│ 64QAM +│ 11064 /);
  });

  test("--json prints it for a program, with a bad file's problems", async () => {
    const { linksimHere } = createFolder();
    const { variants } = JSON.parse((await linksimHere("check", "mcs-table", "--json")).stdout);
    expect(variants[28]).toMatchObject({
      sweepValue: 28,
      derived: { payloadBits: 11064, rateMbps: 11.064 },
    });
    const { code, stdout } = await linksimHere("check", "turbo-code", "none.yaml", "--json");
    expect([code, ...JSON.parse(stdout)]).toMatchObject([
      2,
      { valid: true },
      { file: "none.yaml", valid: false },
    ]);
  });

  test.each(["utf8", "utf16le"])("reads %s with a byte-order mark and CRLF", async (encoding) => {
    const { linksimHere, write } = createFolder();
    write(
      "saved.yaml",
      Buffer.from("\ufefflink: code\r\ncode:\r\n  infoBits: 40\r\nsnrDb: 3\r\n", encoding),
    );
    expect((await linksimHere("check", "saved.yaml")).stdout).toContain(
      "valid; link code, SNR 3 dB",
    );
  });
});

test("list names scenarios, links, methods and channel models", async () => {
  const { stdout } = await createFolder().linksim("list");
  for (const name of ["distributed-mapping", "pdsch", "staggered", "ETU", "TDL-C"]) {
    expect(stdout).toMatch(new RegExp(`^  ${name} `, "m"));
  }
});

describe("the ACK/NACK links", () => {
  test("grid prints the first user's answer", async () => {
    const [vector] = vectors("grid-pucch").cases;
    const pucch = {
      mapping: { method: "lte", spacing: 1 },
      users: [{ resource: 0 }, { resource: 90 }],
    };
    const { linksimHere } = createFolder({ link: "pucch", carrier: { cellId: 1 }, pucch });
    const grid = (payload) =>
      linksimHere("grid", "study.json", "--subframe", "1", "--payload", payload);
    expectSameGrid(JSON.parse((await grid("1")).stdout), vector.grid);
    expect(await grid("10")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("allowed: 1 bit"),
    });
  });

  test("map draws bands and codes, and names a sweep's value where that changes the table", async () => {
    const { linksimHere } = createFolder();
    expect((await linksimHere("map", "downlink-varied")).stdout).toMatch(
      /code 0 +\[0\] +1 +\[0\] +1\n/,
    );
    const tablesOf = async (name) => JSON.parse((await linksimHere("map", name, "--json")).stdout);
    expect(await tablesOf("uplink-staggered")).toEqual({
      aligned: vectors("mappings").pucch[0].table,
      staggered: vectors("mappings").pucch[1].table,
    });
    expect((await tablesOf("uplink-spacing"))["staggered, pucch.mapping.spacing = 2"]).toEqual(
      vectors("mappings").pucch[2].table,
    );
  });
});
