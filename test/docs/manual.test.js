import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { packagePath, shippedScenarios } from "../../dist/sim/scenario/shipped.js";
import { readSource } from "../../dist/sim/scenario/source.js";

const PAGES = readdirSync(packagePath("docs")).filter((file) => file.endsWith(".md"));
const proseOf = (file) => readFileSync(file, "utf8").replace(/^```.*?^```$/gms, "");

/** As GitHub makes them. */
const anchorsOf = (file) =>
  [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

test("every link in the manual leads to a file and a heading", () => {
  const broken = ["README.md", ...PAGES.map((page) => `docs/${page}`)].flatMap((page) =>
    [
      ...proseOf(packagePath(page))
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ].flatMap(([link, path, anchor]) => {
      const file = packagePath(path ? join(dirname(page), path) : page);
      return existsSync(file) && (!anchor || anchorsOf(file).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test("the README lists every page", () => {
  const readme = proseOf(packagePath("README.md"));
  expect(PAGES.filter((page) => !readme.includes(`](docs/${page})`))).toEqual([]);
});

test("every shipped study has its question and its plot in the manual", () => {
  const page = proseOf(packagePath("docs/studies.md"));
  for (const [name, file] of shippedScenarios()) {
    expect(page).toContain(`### ${name}\n\n**${readSource(file).data.description}**`);
    expect(page).toContain(`](studies/${name}.svg)`);
  }
});
