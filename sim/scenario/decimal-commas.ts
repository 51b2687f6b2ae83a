// In YAML, [0,5, 1,5] is four numbers, and { dopplerHz: 5,5 } is two keys.
import { type Document, isPair, isScalar, visit } from "yaml";
import type { KeyPath } from "../../phy/setting-error.js";
import { splitUnits } from "./quantities.js";
import { ScenarioError } from "./scenario-error.js";

export const DECIMAL_POINT = "write decimals with a point, and no separator of thousands";
/** The keys whose lists may hold fractions. */
const DECIMAL_LISTS = ["snrDb", "targets", "values", "userPowersDb"];

function sizeOf(value: unknown): number {
  return Number(typeof value === "string" ? splitUnits(value).numbers : value);
}

/** Throws where the numbers make sense only with decimal commas, and warns where they do either way. */
export function decimalCommaWarnings(
  document: Document,
  text: string,
  placeAt: (offset: number) => string,
  prefix: KeyPath,
): string[] {
  const warnings: string[] = [];
  visit(document, {
    Pair(_, { key, value }) {
      if (value !== null || !isScalar(key) || !key.range) return;
      const [start, end] = key.range;
      const pair = /[-\d]+,\d+(?= ?[a-zµμ/%]*$)/i.exec(text.slice(Math.max(start - 20, 0), end));
      if (pair)
        throw ScenarioError.at(placeAt(start), `${pair[0]} has a decimal comma; ${DECIMAL_POINT}`);
    },
    Seq(_, { flow, range, items }, ancestors) {
      const parent = ancestors.at(-1);
      const key = String(isPair(parent) ? parent.key : parent === document && prefix.at(-1));
      if (!flow || !range || !DECIMAL_LISTS.includes(key) || !items.every(isScalar)) return;
      const written = text.slice(range[0], range[1]);
      const pair = /[-−]?\d{1,20},\d+/.exec(written)?.[0];
      const isZeroTarget = key === "targets" && /(?<![.\d])0,\d/.test(written);
      const hasOtherSeparators = /\d(,\s+|\s*;\s*|\s+)[-−+\d]/.test(splitUnits(written).numbers);
      const isRun = /\d,\d+,\d/.test(written);
      if (!pair || !(isZeroTarget || (hasOtherSeparators && !isRun))) return;
      const steps = items
        .slice(1)
        .map(({ value }, before) => Math.sign(sizeOf(value) - sizeOf(items[before].value)));
      const message = `${key}: ${pair} looks like a decimal comma, but is read as two numbers; ${DECIMAL_POINT}, or put a space after each comma`;
      if (isZeroTarget || steps.some((step) => step === 0 || step !== steps[0]))
        throw ScenarioError.at(placeAt(range[0]), message);
      warnings.push(`${placeAt(range[0])}: ${message}`);
    },
  });
  return warnings;
}
