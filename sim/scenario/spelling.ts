// Values as people type them, in the one spelling that the schema takes.
import { type KeyPath, SettingError } from "../../phy/setting-error.js";
import { sweptKeys } from "../../reports/wording.js";
import { isSection, keywordLike, type Section } from "./fields.js";
import { keysOf, type Layer, valueAt } from "./layer.js";
import { MOST_SNR_POINTS, MOST_VALUES } from "./limits.js";
import { PLOT_TEXT_KEYS, plotValueIn } from "./plot-spelling.js";
import {
  plainNumber,
  type Quantity,
  quantityIn,
  splitUnits,
  takesUnit,
  unitProblem,
} from "./quantities.js";
import { ScenarioError } from "./scenario-error.js";
import { profileWithDoppler, sectionIn, spelledOut } from "./short-forms.js";
import { stepCount, stepsOf } from "./steps.js";
import type { SweptPlace } from "./sweep-axes.js";
import { fractionIn, numberIn, plainText } from "./typed-text.js";
import { namesIn } from "./units.js";

/** Their values are the user's own words. Any other text must be a number or a keyword. */
const TEXT_KEYS = ["name", "description", "baseline", "key"];
const RANGE_KEYS = ["snrDb", "values"];
export const SHARE_KEYS = [
  "targets",
  "precision",
  "floor",
  "load",
  "activity",
  "falseAlarm",
  "probability",
  "targetBler",
];

function scalarIn(text: string, mayBePercent: boolean): unknown {
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
  return profileWithDoppler(text) ?? numberIn(text, mayBePercent) ?? keywordLike(text);
}

/** YAML reads `description: 2024` as a number. An empty name is none. */
function ownWords(value: unknown, key: string): unknown {
  if (key === "name" && value === "") return null;
  const isWord = typeof value === "boolean" || (typeof value === "number" && key === "description");
  return isWord && key !== "key" ? String(value) : value;
}

class Speller {
  /** By path, what was typed with a unit. */
  readonly quantities = new Map<string, Quantity>();
  private values = 0;

  constructor(
    private readonly layer: Layer,
    private readonly swept: readonly SweptPlace[],
  ) {}

  /** `outer` is the key of the section itself. */
  section(data: Section, path: KeyPath, outer = ""): Section {
    const entries = Object.entries(data).map(([key, value]): [string, unknown] => [
      key,
      this.value(value, [...path, key], /^\d+$/.test(key) ? outer : key),
    ]);
    return Object.fromEntries(entries);
  }

  /** `key` is the last one of the path that is no place in a list. */
  private value(typed: unknown, path: KeyPath, key: string): unknown {
    const value = path[0] === "plot" ? plotValueIn(typed, path) : typed;
    if (++this.values > MOST_VALUES)
      this.refuse(
        [],
        `has too many values, counting the copies that aliases make; allowed: up to ${MOST_VALUES}`,
      );
    if (path.length === 2 && path[0] === "variants")
      return isSection(value) ? this.section(value, path) : value;
    if (path[0] === "plot" && PLOT_TEXT_KEYS.includes(key)) return value;
    if (isSection(value)) return this.spelledOut(this.section(value, path, key), path, key);
    if (Array.isArray(value)) return this.list(value, path, key);
    if (TEXT_KEYS.includes(key)) return ownWords(value, key);
    if (typeof value !== "string") return value;
    const section = sectionIn(value, key);
    if (section) return this.value(section, path, key);
    const text = plainText(value);
    const names = namesIn(this.setBy(path));
    // Either end of `activity: { first, last }` is a share too.
    const isShare = SHARE_KEYS.includes(names.at(-1) ?? "") || names.at(-2) === "activity";
    return (
      scalarIn(text, isShare) ??
      (names.at(-1) === "codeRate" ? fractionIn(text) : undefined) ??
      this.quantity(quantityIn(text), path) ??
      (RANGE_KEYS.includes(key) ? this.numbers(text, path) : undefined) ??
      value
    );
  }

  /** The path of the key that a value is for. A sweep's values are for the key that it names. */
  private setBy(path: KeyPath): KeyPath {
    const { keys, below } = this.inSweep(path) ?? {};
    if (!keys || !below) return path;
    const [key = "", inner] =
      keys.length > 1
        ? [keys.at(Number(below[1] ?? 2)), below.slice(2)]
        : [keys[0], below.slice(1)];
    return [...(keysOf(key) ?? []), ...inner];
  }

  /** For a path in a sweep's values: its one or two keys, and the path from `values` on. */
  private inSweep(path: KeyPath): { keys: string[]; below: KeyPath } | undefined {
    const place = this.swept.find(({ prefix }) =>
      [...prefix, "values"].every((key, depth) => String(key) === String(path[depth])),
    );
    return place && { keys: sweptKeys(place.key), below: path.slice(place.prefix.length + 1) };
  }

  private spelledOut(section: Section, path: KeyPath, key: string): Section {
    try {
      return spelledOut(section, key);
    } catch (error) {
      if (error instanceof SettingError) this.refuse([...path, ...error.path], error.message);
      throw error;
    }
  }

  private list(items: readonly unknown[], path: KeyPath, key: string): unknown[] {
    const spelt = items.map((item, place) => this.value(item, [...path, place], key));
    const sweep = this.inSweep(path);
    const depthInPairs = sweep?.keys.length === 2 ? sweep.below.length : undefined;
    // The two values of a pair are for different keys.
    if (depthInPairs === 1) return spelt;
    for (const column of depthInPairs === 0 ? [[0], [1]] : [[]])
      this.checkUnits(items, path, column);
    return items.flatMap((item, place) => {
      if (typeof item !== "string") return [spelt[place]];
      const typed = this.quantities.get([...path, place].join("."));
      // A range moves the places of the items after it.
      if (typed && Array.isArray(spelt[place])) this.quantities.set(path.join("."), typed);
      return spelt[place];
    });
  }

  /** In [0.1, 0.3, 1 us], the first two may be in µs as well as in their key's ns. `inner` leads from an item to its value. */
  private checkUnits(items: readonly unknown[], path: KeyPath, inner: KeyPath): void {
    const values = items.map((item) => valueAt(item, inner));
    const bare = values.find((value) => typeof value === "number" && value !== 0);
    if (typeof bare !== "number") return;
    for (const [place, value] of values.entries()) {
      const own = [...path, place, ...inner];
      const typed = typeof value === "string" && this.quantities.get(own.join("."));
      if (typed && this.inKeyUnit(typed, own) !== typed.value)
        this.refuse(
          path,
          `${bare} has no unit, beside a value in ${typed.unit}; allowed: a unit on every value, or on none`,
        );
    }
  }

  private inKeyUnit(quantity: Quantity, path: KeyPath): number | undefined {
    return plainNumber(quantity, this.setBy(path));
  }

  /** A unit that does not fit is left for the schema to refuse, along with all else. */
  private quantity(quantity: Quantity | undefined, path: KeyPath): number | undefined {
    const value = quantity && this.inKeyUnit(quantity, path);
    if (quantity && value !== undefined) this.quantities.set(path.join("."), quantity);
    return value;
  }

  /** One unit holds for all numbers of a text, as in "0:2:6 dB". */
  private numbers(text: string, path: KeyPath): number[] | undefined {
    const { numbers, units } = splitUnits(text);
    if (units.length === 0) return this.plainNumbers(text, path);
    // The schema sees no list here, and knows nothing of the swept key's unit.
    const problem = this.inSweep(path)?.below.length === 0 && unitProblem(text, this.setBy(path));
    if (problem) this.refuse(path, problem);
    if (units.length > 1 || !takesUnit(this.setBy(path))) return undefined;
    const values = this.plainNumbers(numbers, path)?.map((value) =>
      this.quantity({ value, unit: units[0] }, path),
    );
    return values?.every((value) => value !== undefined) ? values : undefined;
  }

  /** As MATLAB has them: "-4:2:6", "0:5" or "[-4 0 6]". */
  private plainNumbers(text: string, path: KeyPath): number[] | undefined {
    const words = text
      .replace(/^\[ ?| ?\]$/g, "")
      .replace(/ ?: ?/g, ":")
      .split(/ ?; ?|, | /);
    const parts = words.map((word) => word.split(":").map((part) => numberIn(part) ?? NaN));
    if (parts.some((part) => part.length > 3 || !part.every(Number.isFinite))) return undefined;
    // More than this is refused in any case, and need not be worked out.
    return parts.slice(0, MOST_SNR_POINTS + 1).flatMap((part) => {
      if (part.length === 1) return part;
      const [from, step, to] = part.length === 2 ? [part[0], 1, part[1]] : part;
      const count = stepCount(from, step, to);
      if (!(count >= 2 && count <= MOST_SNR_POINTS))
        this.refuse(
          path,
          `${part.join(":")} ${count >= 2 ? "gives too many values" : "has no step that leads to its end"}; allowed: from:step:to, such as -4:1:6, with 2 to ${MOST_SNR_POINTS} values`,
        );
      this.values += count;
      return stepsOf(from, step, to);
    });
  }

  private refuse(path: KeyPath, message: string): never {
    throw new ScenarioError([{ place: this.layer.placeOf(path), path, message }]);
  }
}

/** What the schema took as it was typed stays as it is. `swept` gives a sweep's values their unit. */
export function respelt<Kind extends Layer>(layer: Kind, swept: readonly SweptPlace[] = []): Kind {
  // Editors read this key.
  const typed = Object.entries(layer.data).filter(([key]) => key !== "$schema");
  const speller = new Speller(layer, swept);
  const data = speller.section(Object.fromEntries(typed), []);
  const quantityAt = (path: KeyPath): Quantity | undefined =>
    path
      .map((_, last) => speller.quantities.get(path.slice(0, last + 1).join(".")))
      .findLast(Boolean);
  return { ...layer, data, quantityAt };
}
