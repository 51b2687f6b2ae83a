import { expect, test } from "vitest";
import { paperTables } from "../../dist/reports/answer-tables.js";
import { overlayPage } from "../../dist/reports/html/overlay-report.js";
import { reportPage } from "../../dist/reports/html/report.js";
import { overlaid } from "../../dist/reports/overlay.js";
import { idlePlotSettings, presentationOf } from "../../dist/reports/presentation.js";
import { keysOf } from "../../dist/reports/sweep.js";
import { withPlotSettings } from "../../dist/sim/loading/plot.js";
import { fixedTrials, problemsOf, scenarioFrom, simulateHere } from "../support/simulation.js";

const STUDY = {
  link: "code",
  code: { type: "none", infoBits: 48, modulation: "QPSK" },
  snrDb: "4:2:12",
  stop: fixedTrials(300),
  compare: { targets: [0.1] },
  variants: { base: {}, bpsk: { code: { modulation: "BPSK" } }, short: { code: { infoBits: 24 } } },
};
const results = await simulateHere(STUDY);
const setting = (...set) =>
  withPlotSettings(
    results,
    set.map((text) => `plot.${text}`),
  );
const pageWith = (...set) => reportPage(setting(...set));
const called = ({ figures }, wanted) => figures.find(({ name }) => name === wanted);
const legendOf = ({ data }) => data.filter(({ showlegend }) => showlegend).map(({ name }) => name);

test("the main plot takes title, axes and legend, and other plots against SNR its x axis alone", () => {
  const page = pageWith(
    "title=A & B",
    "x={ range: [5, 9], label: Es/N0 }",
    "y.range=[1e-3, 1]",
    "legend=bottom-left",
  );
  const [bler, ber, gain] = ["bler", "ber", "gain at 0.1"].map((name) => called(page, name).layout);
  expect(bler).toMatchObject({
    title: { text: "A &#38; B" },
    xaxis: { range: [5, 9], title: { text: "Es/N0" } },
    yaxis: { type: "log", range: [-3, 0] },
    legend: { orientation: "v", xanchor: "left", yanchor: "bottom" },
  });
  const plain = reportPage(results);
  expect(ber).toEqual({ ...called(plain, "ber").layout, xaxis: bler.xaxis });
  expect(gain).toEqual(called(plain, "gain at 0.1").layout);
});

test("plot.figure gives them to another plot", () => {
  const page = pageWith("figure=gain", "x.range=[-1, 4]");
  expect(called(page, "gain at 0.1").layout.xaxis.range).toEqual([-1, 4]);
  expect(called(page, "bler").layout.xaxis.range).toBeUndefined();
});

test("variants are chosen, ordered and renamed, and keep their data and their colour", () => {
  const shown = setting("variants=[short, bpsk]", "names={ bpsk: Proposed, base: Baseline }");
  const [figure, plain] = [shown, results].map((one) => called(reportPage(one), "bler"));
  expect(legendOf(figure)).toEqual(["short", "Proposed"]);
  const [proposed, bpsk] = [
    [figure, "Proposed"],
    [plain, "bpsk"],
  ].map(([{ data }, wanted]) => data.find(({ name }) => name === wanted));
  expect([proposed.y, proposed.line]).toEqual([bpsk.y, bpsk.line]);
  // The tables still need the baseline that the plots leave out.
  const tables = paperTables(presentationOf(shown).compared);
  expect(tables.get("snr-needed").rows.map(([name]) => name)).toEqual([
    "Baseline",
    "short",
    "Proposed",
  ]);
  const { gainDb } = results.comparisons.find(({ variant }) => variant === "bpsk");
  expect(tables.get("gains").head[1]).toContain("gain over Baseline");
  expect(tables.get("gains").rows[1]).toEqual([
    "Proposed",
    expect.stringContaining(`+${gainDb.toFixed(2)} [`),
  ]);
});

test("two variants may swap their names", () => {
  const { curves } = presentationOf(setting("names={ base: bpsk, bpsk: base }")).plotted;
  expect(curves[0]).toEqual({ ...results.curves[0], variant: "bpsk" });
});

test("plot.metrics says which plots there are, and the first is the main one", () => {
  const { figures } = pageWith("metrics=[ber]", "title=Bits");
  expect(figures[0]).toMatchObject({
    name: "ber",
    leads: true,
    layout: { title: { text: "Bits" } },
  });
  expect(figures.map(({ name }) => name)).not.toContain("bler");
});

test("in an overlay, names and variants reach into every run", () => {
  const runs = ["old", "new"].map((label) => ({ label, results }));
  const shown = withPlotSettings(overlaid(runs), [
    "plot.variants=[bpsk]",
    "plot.names={ old: 2025, bpsk: B }",
  ]);
  expect(legendOf(called(overlayPage(runs, [], shown), "bler"))).toEqual(["2025/B", "new/B"]);
});

test("reference points can be a line, which follows the SNR", () => {
  const points = [8, 4, 6].map((snrDb) => ({ snrDb, value: 1 / snrDb }));
  const page = reportPage(setting("references=lines"), {
    references: [{ name: "lab", metric: "bler", points }],
  });
  expect(called(page, "bler").data.find(({ name }) => name === "lab")).toMatchObject({
    mode: "lines",
    x: [4, 6, 8],
  });
  expect(page.warnings).toEqual([]);
});

test.each([
  [["names.bspk=B"], 'plot.names has no effect on "bspk"'],
  [["references=lines"], "plot.references has no effect"],
  [["x.range=[20, 30]"], "No point of bler lies within"],
  [["figure=eye"], "plot.figure names no plot"],
  [["figure=ber", "y.range=[0, 1]"], "plot.y.range is not used"],
])("%j gets a warning", (set, warning) => {
  expect(pageWith(...set).warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  [{ variants: ["bspk"] }, 'no variant is called "bspk" (did you mean bpsk?)'],
  [{ variants: ["base", "base"] }, "listed twice"],
  [{ names: { base: "short" } }, 'would call both base and short "short"'],
  [{ y: { range: [0, 1] } }, "logarithmic"],
  [{ x: { range: [6, -4] } }, "does not rise"],
  [{ x: { range: [6] } }, "two numbers"],
  [{ metrics: ["throughput"] }, "allowed: bler, ber"],
  [{ legend: "middle" }, "allowed: outside, top-left"],
  [{ widthMm: 3.5 }, "from 50 to 400"],
])("%j is refused before a run and after it", (plot, message) => {
  expect(problemsOf({ ...STUDY, plot })).toEqual([expect.stringContaining(message)]);
  expect(() => withPlotSettings(results, [`plot=${JSON.stringify(plot)}`])).toThrow(message);
});

test("titles and names are taken as they are typed", () => {
  const plot = { title: "etu", x: { label: "10 dB" }, names: { base: "10%", bpsk: "16-qam" } };
  expect(scenarioFrom({ ...STUDY, plot }).plot).toEqual(plot);
  const typed = setting(
    "title=Study #2: 1.50 dB",
    "x.label=[dB]",
    "names.base=true",
    'y.label="BLER"',
  );
  expect(typed.scenario.plot).toEqual({
    title: "Study #2: 1.50 dB",
    x: { label: "[dB]" },
    y: { label: "BLER" },
    names: { base: "true" },
  });
});

test.each([
  ["widthMm=3.5 in", { widthMm: 88.9 }],
  ["legend=lower left", { legend: "bottom-left" }],
  ["legend=NorthEast", { legend: "top-right" }],
  ["x.range=-4:6", { x: { range: [-4, 6] } }],
  ["x.range=[-4 dB, 6dB]", { x: { range: [-4, 6] } }],
  ["y.range=[0.1%, 100%]", { y: { range: [0.001, 1] } }],
  ["metrics=BER", { metrics: ["ber"] }],
  ["variants=bpsk", { variants: ["bpsk"] }],
])("%s has one meaning", (typed, plot) => expect(setting(typed).scenario.plot).toEqual(plot));

test("the legend has no upper bound if none is in view", () => {
  const namesWith = (...set) => called(pageWith(...set), "bler").data.map(({ name }) => name);
  expect(namesWith("x.range=[4, 12]")).toContain("upper bound");
  expect(namesWith("x.range=[4, 6]")).not.toContain("upper bound");
});

test("the gains follow plot.variants from the top", () => {
  for (const order of [
    ["short", "bpsk"],
    ["bpsk", "short"],
  ])
    expect(called(pageWith(`variants=[${order}]`), "gain at 0.1").layout.yaxis.ticktext).toEqual(
      order.toReversed(),
    );
});

test("a value that two swept keys have is named with its key", () => {
  const sweep = {
    key: "pdsch.mcs, antennas.rx",
    values: [
      [2, 1],
      [2, 2],
      [8, 2],
    ],
  };
  const labelsWith = (names) =>
    keysOf({ scenario: { sweep, plot: { names } } }).map((key) =>
      key.values.map((_, place) => key.labelOf(place)),
    );
  expect(labelsWith({ 2: "two", 8: "eight" })).toEqual([
    ["MCS 2", "eight"],
    ["1 Rx", "2 Rx"],
  ]);
  expect(labelsWith({ "pdsch.mcs.2": "QPSK" })).toEqual([
    ["QPSK", "MCS 8"],
    ["1 Rx", "2 Rx"],
  ]);
  expect(
    idlePlotSettings({ scenario: { sweep, plot: { names: { 2: "two" } } }, variants: [] }, []),
  ).toEqual([expect.stringContaining('as in "pdsch.mcs.2"')]);
});

test("a variant's name does not rename a swept value, and two values never share a name", () => {
  const scenario = {
    sweep: { key: "antennas.rx", values: [1, 2, 4] },
    variants: { 2: {} },
    plot: { names: { 1: "few", 2: "two iterations", 4: "few" } },
  };
  expect([0, 1, 2].map(keysOf({ scenario })[0].labelOf)).toEqual(["few (1)", "2 Rx", "few (4)"]);
});
