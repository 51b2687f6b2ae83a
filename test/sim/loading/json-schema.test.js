import { readdirSync, readFileSync } from "node:fs";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { commentedCopy } from "../../../dist/sim/loading/commented.js";
import { editorSchema } from "../../../dist/sim/loading/editor-schema.js";
import { recordScenario } from "../../../dist/sim/loading/record.js";
import { packagePath, shippedScenarios } from "../../../dist/sim/scenario/shipped.js";
import { quickOrFull } from "../../support/length.js";
import { scenarioFrom } from "../../support/simulation.js";

const read = (name) => readFileSync(packagePath(name), "utf8");
const schema = JSON.parse(read("scenario.schema.json"));
const validate = new Ajv({ allowUnionTypes: true }).compile(schema);

/** Every key with its schema, through lists and alternatives. */
function keysOf({ properties = {}, anyOf = [], items }, path = []) {
  const own = Object.entries(properties).flatMap(([key, inner]) => [
    { path: [...path, key], ...inner },
    ...keysOf(inner, [...path, key]),
  ]);
  return [...own, ...[anyOf, items ?? []].flat().flatMap((inner) => keysOf(inner, path))];
}

test("scenario.schema.json is what npm run schema writes", () => {
  expect(schema).toEqual(JSON.parse(JSON.stringify(editorSchema())));
});

test("every key has a description", () => {
  expect(keysOf(schema).length).toBeGreaterThan(100);
  expect(
    keysOf(schema)
      .filter(({ description }) => !description)
      .map(({ path }) => path.join(".")),
  ).toEqual([]);
});

const manual = readdirSync(packagePath("docs"))
  .filter((file) => file.endsWith(".md"))
  .map((file) => read(`docs/${file}`));

test("the manual has every key and every keyword", () => {
  const words = new Set(
    manual
      .join("\n")
      .match(/`[^`\n]+`/g)
      .join(" ")
      .match(/[\w$/-]+/g),
  );
  const keywordsOf = ({ enum: values = [], anyOf = [] }) => [
    ...values,
    ...anyOf.flatMap(keywordsOf),
  ];
  const wanted = keysOf(schema).flatMap((key) => [
    key.path.at(-1),
    ...keywordsOf(key).filter((value) => typeof value === "string"),
  ]);
  expect([...new Set(wanted)].filter((word) => !words.has(word))).toEqual([]);
});

test("the manual's tables of keys have none that the schema lacks", () => {
  const paths = keysOf(schema).map(({ path }) => `.${path.join(".")}`);
  const rows = manual
    .flatMap((page) => page.match(/^\| key\b.*\| default \|.*\n(\|.*\n)+/gm) ?? [])
    .flatMap((table) => table.split("\n").slice(2));
  const listed = rows.flatMap(
    (row) =>
      row
        .split("|")
        .at(1)
        ?.match(/(?<=`)[\w.[\]]+(?=`)/g) ?? [],
  );
  expect(listed.length).toBeGreaterThan(80);
  expect(
    listed.filter((key) => !paths.some((path) => path.endsWith(`.${key.replaceAll("[]", "")}`))),
  ).toEqual([]);
});

test.each([...shippedScenarios()].filter((_, index) => index % quickOrFull(4, 1) === 0))(
  "%s fits the schema, and init's copy of it is the same scenario",
  (name, file) => {
    const text = readFileSync(file, "utf8");
    const recorded = recordScenario(scenarioFrom(text));
    for (const data of [parse(text), JSON.parse(JSON.stringify(recorded))])
      expect(validate(data) || validate.errors).toBe(true);
    expect({ ...recordScenario(scenarioFrom(commentedCopy(text))), name }).toEqual(recorded);
  },
);

test.each([
  { link: "pdsh" },
  { link: "pdsch", pdsch: { mcs: 29 } },
  { link: "pdsch", variants: { a: { chanel: {} } } },
])("an editor marks %j", (data) => expect(validate(data)).toBe(false));
