import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { recordScenario } from "../../../dist/sim/loading/record.js";
import { scenarioSchema } from "../../../dist/sim/loading/schema.js";
import { keyUses } from "../../../dist/sim/scenario/key-index.js";
import { packagePath, shippedScenarios } from "../../../dist/sim/scenario/shipped.js";
import { readSource } from "../../../dist/sim/scenario/source.js";
import { respelt } from "../../../dist/sim/scenario/spelling.js";
import { unitSlips } from "../../../dist/sim/scenario/unit-slips.js";
import { parseVariants } from "../../../dist/sim/scenario/variants.js";
import { fullOnly } from "../../support/length.js";
import { problemsOf, scenarioFrom } from "../../support/simulation.js";

const BASE = "link: pdsch\npdsch: { mcs: 5 }\nchannel: { model: TDL-C, delaySpreadNs: 100 }\n";
const recorded = (...set) => recordScenario(scenarioFrom(BASE, { set }));
const custom = (...taps) =>
  `channel={ model: custom, taps: [${taps.map(([delay, power]) => `{ delayNs: ${delay}, powerDb: ${power} }`).join(", ")}] }`;
const switched = (by, threshold) =>
  `pdsch.mapping={ method: switched, by: ${by}, threshold: ${threshold} }`;
const sweep = (key, values) => `sweep={ key: ${key}, values: ${values} }`;

const TYPED = `link: pdsch
carrier: { bandwidth: 10MHz }
antennas: 2x2
channel: { model: EVA, dopplerHz: 70Hz }
pdsch: { mcs: 5 }
snrDb: [0 dB, 2 dB, 4 dB]`;

describe("a value with a unit", () => {
  test("runs as its plain number, and an editor does not mark it", () => {
    expect(recordScenario(scenarioFrom(TYPED))).toMatchObject({
      carrier: { resourceBlocks: 50 },
      antennas: { tx: 2, rx: 2 },
      channel: { dopplerHz: 70 },
      snrDb: [0, 2, 4],
    });
    const schema = JSON.parse(readFileSync(packagePath("scenario.schema.json"), "utf8"));
    const validate = new Ajv({ allowUnionTypes: true }).compile(schema);
    expect(validate(parse(TYPED)) || validate.errors).toBe(true);
  });

  test.each([
    ...["0.3 us", "0.3µs", "0.3 μs", "300 NS", "3e-7 s", "0.3 usec", "0.3 microseconds"].map(
      (typed) => [`channel.delaySpreadNs=${typed}`, "channel.delaySpreadNs=300"],
    ),
    ["channel.delaySpreadNs=1.1 us", "channel.delaySpreadNs=1100"],
    ["channel.timingOffsetUs=−700 ns", "channel.timingOffsetUs=-0.7"],
    ["channel.dopplerHz=0.07 khz", "channel.dopplerHz=70"],
    [
      "channel={ speedKmh: 120 km/h, carrierGhz: 2600 MHz }",
      "channel={ speedKmh: 120, carrierGhz: 2.6 }",
    ],
    ["channel={ speedKmh: 10 m/s, carrierGhz: 2e9 Hz }", "channel={ speedKmh: 36, carrierGhz: 2 }"],
    [
      "channel={ speedKmh: 50mph, carrierGhz: 2GHz }",
      "channel={ speedKmh: 80.4672, carrierGhz: 2 }",
    ],
    ["channel=TDLC300-100", "channel={ model: TDLC300, dopplerHz: 100 }"],
    [custom(["0 s", "0 dB"], ["2.51 us", "-3dB"]), custom([0, 0], [2510, -3])],
    ...Object.entries({
      "1.4 MHz": 6,
      "3MHz": 15,
      "5000 kHz": 25,
      10: 50,
      "15e6": 75,
      "20 mhz": 100,
    }).map(([typed, blocks]) => [`carrier.bandwidth=${typed}`, `carrier.resourceBlocks=${blocks}`]),
    ["carrier={ bandwidth: 10 MHz, resourceBlocks: 50 PRB }", "carrier.resourceBlocks=50"],
    ["antennas=1×2", "antennas={ tx: 1, rx: 2 }"],
    ["antennas=4T2R", "antennas={ tx: 4, rx: 2 }"],
    ["antennas=2x2 High", "antennas={ tx: 2, rx: 2, correlation: high }"],
    [
      "pdsch={ modulation: QPSK, transportBlockBits: 125 bytes }",
      "pdsch={ modulation: QPSK, transportBlockBits: 1000 }",
    ],
    [switched("delaySpread", "0.5 us"), switched("delaySpread", 500)],
    [switched("bandwidth", "10 MHz"), switched("bandwidth", 50)],
    ...[
      "-2:2:2 dB",
      "-2dB:2dB:2dB",
      '"[-2 0 2] dB"',
      "[-2, 0, 2 dB]",
      "{ from: -2 dB, to: 2 dB, step: 2 dB }",
    ].map((typed) => [`snrDb=${typed}`, "snrDb=[-2, 0, 2]"]),
    ["variants.a.channel.dopplerHz=0.3 kHz", "variants.a.channel.dopplerHz=300"],
    ["variants.antennas.antennas=1x2", "variants.antennas.antennas.rx=2"],
    [
      sweep("channel.delaySpreadNs", "[30 ns, 0.3 us]"),
      sweep("channel.delaySpreadNs", "[30, 300]"),
    ],
    [
      sweep("channel.delaySpreadNs", '"0.1:0.1:0.3 us"'),
      sweep("channel.delaySpreadNs", "[100, 200, 300]"),
    ],
    [sweep("channel", "[{ dopplerHz: 1 kHz }]"), sweep("channel", "[{ dopplerHz: 1000 }]")],
    [sweep("carrier.bandwidth", "[5MHz, 10MHz]"), sweep("carrier.bandwidth", "[5, 10]")],
  ])("%s is %s", (typed, plain) => expect(recorded(typed)).toEqual(recorded(plain)));

  test("is read for every key whose name ends in a unit", () => {
    const samples = {
      Hz: ["2 kHz", 2000],
      Ghz: ["900 MHz", 0.9],
      Ns: ["0.3 us", 300],
      Us: ["300 ns", 0.3],
      Ms: ["0.005 s", 5],
      Kmh: ["5 m/s", 18],
      Db: ["3 dB", 3],
      Bits: ["5 bytes", 40],
    };
    const keys = [...new Set(keyUses(scenarioSchema).map(({ key }) => key))];
    for (const [ending, [typed, plain]] of Object.entries(samples)) {
      const own = keys.filter((key) => key.endsWith(ending));
      const all = (value) => Object.fromEntries(own.map((key) => [key, value]));
      expect(own).not.toEqual([]);
      expect(respelt({ data: all(typed), prefix: [] }).data).toEqual(all(plain));
    }
  });

  test("takes its unit from a sweep's key or a list in another layer", () => {
    const set = [sweep("channel.dopplerHz", "[1]"), "sweep.values=[5 Hz, 0.3 kHz]"];
    expect(recorded(...set).sweep.values).toEqual([5, 300]);
    expect(recorded("snrDb=[0, 1]", "snrDb.1=3 dB").snrDb).toEqual([0, 3]);
  });

  test("a swept bandwidth sets the RBs, also in the run's record", () => {
    const record = recorded(sweep("carrier.bandwidth", "[5MHz, 10MHz]"));
    const { cases } = scenarioFrom(record);
    expect(cases.map(([{ settings }]) => settings.carrier.resourceBlocks)).toEqual([25, 50]);
  });

  fullOnly(test)("loads mathjs only if it needs converting", () => {
    const program = `
      import { createRequire } from "node:module";
      import { parseScenario } from "linksim";
      const isLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((file) => file.includes("mathjs"));
      for (const set of [[], ["channel.dopplerHz=1 kHz"]]) console.log(parseScenario(${JSON.stringify(TYPED)}, { set }) && isLoaded());`;
    const options = { cwd: packagePath(""), encoding: "utf8" };
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", program], options);
    expect(output).toMatch(/false.*\n.*true/);
  });

  test.each([
    ["channel.dopplerHz=120 km/h", "has km/h, a unit of speed, and this key is a frequency in Hz"],
    ["channel.delaySpreadNs=30 m", "has m, a unit of length, and this key is a time in ns"],
    ["channel.dopplerHz=70 Herz", "has Herz, an unknown unit"],
    ["snrDb=[3 dBm]", "has dBm, a unit of power, and this key is a power ratio in dB"],
    ["snrDb=0:5 Hz", "has Hz, a unit of frequency"],
    ["pdsch.mcs=5 dB", '"5 dB" is not allowed'],
    ["channel.timingOffsetUs=1 ms", "(1 ms is 1000 µs)"],
    ["carrier.bandwidth=7 MHz", "7 MHz is none of LTE's bandwidths"],
    ["carrier.bandwidth=10 ms", "a unit of time"],
    ["carrier.bandwidth=1,4 MHz", "1.4, 3, 5"],
    ["carrier={ bandwidth: 1,4 MHz }", "1,4 has a decimal comma"],
    ["snrDb=[0,5 dB, 1,5 dB]", "looks like a decimal comma"],
    ["channel.delaySpreadNs=0,3 us", "may have a decimal comma"],
    ["carrier={ bandwidth: 10MHz, resourceBlocks: 25 }", "contradicts bandwidth, which has 50 RB"],
    ["antennas=3x2", "antennas.tx: 3 is not allowed"],
    [switched("bandwidth", "50 ns"), "has the unit ns, which does not fit by: bandwidth"],
    [sweep("channel.dopplerHz", "[5 dB]"), "has dB, a unit of power ratio"],
    [sweep("channel.dopplerHz", "[1000 Hz, 1 kHz]"), "is listed twice"],
    [sweep("channel.delaySpreadNs", "[0.1, 1 us]"), "0.1 has no unit, beside a value in us"],
    [sweep("channel.delaySpreadNs", '"100ns:1us"'), "mixes the units ns and us"],
    ["channel={ speedKmh: 3, carrierGhz: 2600 }", 'in GHz; if you mean MHz, write "2600 MHz"'],
    ["channel={ speedKmh: 3, carrierGhz: 2e9 }", 'write "2000000000 Hz"'],
    ["channel.timingOffsetUs=300", 'in µs; if you mean ns, write "300 ns"'],
    ["channel.dopplerHz=9000", "(this key is in Hz)"],
    ["interferers=[{ cellId: 1, powerDb: -90 }]", "a ratio in dB, not in dBm"],
    ["interferers=[{ cellId: 1, load: 50 }]", "for 50 per cent, write 50%"],
    ["compare.targets=[-3]", "write 1e-3"],
  ])("%s is refused", (assignment, message) => {
    expect(problemsOf(BASE, { set: [assignment] })).toEqual([expect.stringContaining(message)]);
  });
});

describe("a slip of the unit", () => {
  const warningsOf = (assignment) => scenarioFrom(BASE, { set: [assignment] }).warnings;

  test.each([
    [
      "channel.delaySpreadNs=300e-9",
      'is 3e-7, which is read in ns. If it is in seconds, write "3e-7 s".',
    ],
    ["channel.delaySpreadNs=0.3", 'read in ns. If it is in µs, write "0.3 us".'],
    [switched("delaySpread", 5e-7), "threshold is 5e-7, which is read in ns"],
    [custom([0, 0], [2e-7, -3]), 'write each as "2e-7 s"'],
    [custom([0, 0], [0.2, -3], [17.2, -9]), 'write each as "17.2 us"'],
    [custom([0, 1], [300, 0.5]), "read in dB"],
    [custom([0, 0], [300, 3], [700, 9]), "read as gains"],
    ["channel.delaySpreadNs=1", 'write "1 us"'],
    ["channel.dopplerHz=0.01", "read in Hz. It is not normalised"],
    ["channel={ speedKmh: 0.03, carrierGhz: 2 }", "read in km/h"],
    ["channel={ speedKmh: 3, carrierGhz: 150 }", 'write "150 MHz"'],
    ["channel.timingOffsetUs=-2e-6", "read in µs"],
    ["receiver.timingToleranceUs=2e-6", "read in µs"],
    ["channel.frequencyOffsetHz=0.1", "not in ppm"],
    ["receiver.frequencyToleranceHz=1.5", 'write "1.5 kHz"'],
    [
      "interferers=[{ cellId: 1, powerDb: 46 }]",
      "interferers[0].powerDb is 46, which looks like dBm",
    ],
    ["interferers=[{ cellId: 1, load: 0.5% }]", "a share of 1"],
    ["compare={ metric: throughput, targets: [0.7%] }", "a share of 1"],
    ["snrDb=[1, 10, 100]", "read in dB"],
    ["snrDb=-100:5:-90", "dBm"],
    [sweep("channel.delaySpreadNs", "[30, 1e-7]"), "(at channel.delaySpreadNs 1e-7)"],
    ["variants={ a: {}, b: { channel: { dopplerHz: 0.07 } } }", "(in variant b)"],
  ])("%s gets a warning", (assignment, message) => {
    expect(warningsOf(assignment)).toContainEqual(expect.stringContaining(message));
  });

  test.each([
    "channel.delaySpreadNs=0",
    "channel.delaySpreadNs=10",
    "channel.delaySpreadNs=0.5 ns",
    "variants.a.channel.dopplerHz=0.01 Hz",
    sweep("channel.dopplerHz", "[0.01 Hz, 5 Hz]"),
    sweep("channel.dopplerHz", '"0.01 0.02 Hz"'),
    "channel.dopplerHz=0.5",
    "channel={ speedKmh: 500, carrierGhz: 0.45 }",
    "receiver={ timingToleranceUs: 0.05, frequencyToleranceHz: 10 }",
    custom([0, 0]),
    custom([0, 1], [10, 1]),
    custom([0, 0], [2.5, -1], [32.6, -3]),
    custom([0, 0], ["5 ns", -3]),
    "interferers=[{ cellId: 1, powerDb: 20, load: 0.05 }]",
    "snrDb=[0, 20, 100]",
    "snrDb=[5, 10, 20, 40]",
  ])("%s gets none", (assignment) => {
    expect(warningsOf(assignment).filter((warning) => warning.includes(" read "))).toEqual([]);
  });

  test("is found in a user of another link", () => {
    const text = "{ link: pucch, channel: EPA, pucch: { users: [{ dopplerHz: 0.07 }] } }";
    expect(scenarioFrom(text).warnings).toContainEqual(
      expect.stringContaining("pucch.users[0].dopplerHz is 0.07"),
    );
  });

  test("is in no shipped scenario", () => {
    for (const name of shippedScenarios().keys()) {
      const { variants } = parseVariants(respelt(readSource(name)), [], scenarioSchema);
      const slips = variants.flatMap(({ parsed, layers }) => unitSlips(parsed, layers));
      expect(slips, name).toEqual([]);
    }
  });
});
