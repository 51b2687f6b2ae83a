// `npm run validate -- latex` compiles these files. Here their numbers and their text are checked.
import { expect, test } from "vitest";
import { foreignCharacters, latexText } from "../../dist/reports/export/latex-text.js";
import { pgfplotsSource } from "../../dist/reports/export/pgfplots.js";
import { latexTable, markdownTable } from "../../dist/reports/export/table-files.js";
import { reportPage } from "../../dist/reports/html/report.js";
import { storedResults } from "../support/results.js";

test.each([
  ["a_b 50% & #1 $x$", "a\\_b 50\\% \\& \\#1 \\$x\\$"],
  ["\\input{x}", "\\textbackslash{}input\\{x\\}"],
  ["^^5c~", "\\textasciicircum{}\\textasciicircum{}5c\\textasciitilde{}"],
  ["[a]--b", "{[}a{]}-{}-b"],
  ["β→é", "\\ensuremath{\\beta}\\ensuremath{\\rightarrow}é"],
  ["a\nb", "a\\textbackslash{}x0ab"],
])("%j stays text in LaTeX", (text, source) => expect(latexText(text)).toBe(source));

test("characters that pdfLaTeX lacks are found", () => {
  expect(foreignCharacters(latexText("é – β 提案 提"))).toEqual(["提", "案"]);
});

const TABLE = {
  head: ["variant", "gain"],
  rows: [
    ["-a|b_[c](d)", "-0.52 [-0.60, +0.44]"],
    ["<b>", "floor at 1.2e-4"],
  ],
};

test("a LaTeX table has true minus signs in its figures, and none in its names", () => {
  expect(latexTable(TABLE)).toContain(
    "  -a\\textbar{}b\\_{[}c{]}(d) & $-$0.52 {[}$-$0.60, $+$0.44{]} \\\\\n",
  );
  expect(latexTable(TABLE)).toContain("floor at 1.2e-4");
});

test("in Markdown a name makes no cell, link or tag", () => {
  expect(markdownTable(TABLE).split("\n").slice(1, 4)).toEqual([
    "| --- | ---: |",
    "| -a\\|b\\_[c\\](d) | -0.52 [-0.60, +0.44] |",
    "| \\<b\\> | floor at 1.2e-4 |",
  ]);
});

test("pgfplots gets each point of a curve, with its interval", () => {
  const results = storedResults("pdsch");
  const source = pgfplotsSource(reportPage(results).figures[0], { widthMm: 88 });
  const [first] = source.match(/coordinates \{[^}]*/);
  const drawn = [...first.matchAll(/\((\S+),(\S+)\) \+= \(0,(\S+)\) -= \(0,(\S+)\)/g)].map((row) =>
    row.slice(1).map(Number),
  );
  const points = results.curves[0].points.filter(({ errors }) => errors > 0);
  expect(points.length).toBeGreaterThan(1);
  expect(drawn).toEqual(
    points.map(({ snrDb, value, low, high }) =>
      [snrDb, value, high - value, value - low].map((one) => expect.closeTo(one, 5)),
    ),
  );
  expect(source).toContain("ymode=log");
});

test("a line that leaves a narrow range is cut, and keeps its slope", () => {
  const data = [{ mode: "lines", x: [-1000, 1000, 2000], y: [-2000, 2000, 0] }];
  const layout = {
    height: 300,
    margin: { t: 0, b: 0 },
    xaxis: { range: [0, 1] },
    yaxis: { range: [0, 100] },
  };
  expect(pgfplotsSource({ data, layout }, { widthMm: 88 })).toContain(
    "{\n  (-2,-4)\n  (3,6)\n  (nan,nan)\n};",
  );
});
