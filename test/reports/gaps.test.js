import { expect, test } from "vitest";
import { overlayPage } from "../../dist/reports/html/overlay-report.js";
import { reportPage } from "../../dist/reports/html/report.js";
import { fixedTrials, simulateHere } from "../support/simulation.js";

// Uncoded, so that the BLER is near 0.1 at 9 dB with QPSK and at 16 dB with 16QAM.
const results = await simulateHere({
  link: "code",
  code: { type: "none", infoBits: 48, modulation: "QPSK" },
  snrDb: [6, 8, 10, 12],
  stop: fixedTrials(300),
  compare: { targets: [0.1, 1e-6] },
  variants: {
    base: {},
    short: { code: { infoBits: 24 } },
    dense: { code: { modulation: "16QAM" } },
  },
  sweep: { key: "code.crc", values: [false] },
});
const figureCalled = ({ figures }, wanted) => figures.find(({ name }) => name === wanted);
const marksOf = ({ data }) => {
  const { text, marker } = data.find(({ yaxis }) => yaxis === "y2");
  return text.map((detail, index) => [detail, marker.symbol[index]]);
};

test("a curve that never reaches the target is marked beyond the scale of a sweep's plots", () => {
  const page = reportPage(results);
  const needed = figureCalled(page, "snr at 0.1");
  expect(marksOf(needed)).toEqual([["dense: not reached by 12 dB", "triangle-up-open"]]);
  expect(needed.data.map(({ name }) => name)).toContain("target not reached");
  const { range, tickvals } = needed.layout.yaxis;
  const [band] = needed.layout.shapes;
  expect(tickvals.at(-1)).toBeLessThanOrEqual(range[0] + band.y0 * (range[1] - range[0]));
  expect(marksOf(figureCalled(page, "gain at 0.1"))).toEqual([
    [expect.stringMatching(/^dense: &#60; -\d.* dB, not reached/), "triangle-down-open"],
  ]);
  expect(page.html).toContain("No curve crosses 1e-6");
});

test("so is one that is below the target throughout", () => {
  const curves = results.curves.map((curve) =>
    curve.variant === "short" ? { ...curve, points: curve.points.slice(2), crossings: [] } : curve,
  );
  const needed = figureCalled(reportPage({ ...results, curves, comparisons: [] }), "snr at 0.1");
  expect(marksOf(needed)[0]).toEqual(["short: already met at 10 dB", "triangle-down-open"]);
});

test("in an overlay it keeps its row among the gains, with its bound", () => {
  const runs = ["a", "b"].map((label) => ({ label, results }));
  const { yaxis, annotations } = figureCalled(overlayPage(runs, []), "gain at 0.1").layout;
  expect(yaxis.ticktext).toHaveLength(5);
  expect(annotations.map(({ y, text }) => [yaxis.ticktext[y].slice(0, 7), text])).toEqual(
    ["a/dense", "b/dense"].map((name) => [name, expect.stringMatching(/^&#60; -.*not reached/)]),
  );
});
