// Values as people type them, in the one spelling that the schema takes.
import type { KeyPath } from "../../phy/setting-error.js";
import { isSection, keywordLike, type Section } from "./fields.js";
import type { Layer } from "./layer.js";
import { MOST_SNR_POINTS, MOST_VALUES } from "./limits.js";
import { ScenarioError } from "./scenario-error.js";
import { stepCount, stepsOf } from "./steps.js";
import { numberIn, plainText } from "./typed-text.js";

/** Their values are the user's own words. Any other text must be a number or a keyword. */
const TEXT_KEYS = ["name", "description", "baseline", "key"];
const RANGE_KEYS = ["snrDb", "values"];
const SHARE_KEYS = [
  "targets",
  "precision",
  "floor",
  "load",
  "activity",
  "falseAlarm",
  "probability",
  "targetBler",
];
/** Sections that may be given by the value of this one key. */
const SHORT_FORMS = new Map([
  ["channel", "model"],
  ["mapping", "method"],
]);
/** As TS 36.101 B.2.2 names them: the profile, and the Doppler frequency. */
const PROFILE_WITH_DOPPLER = /^(EPA|EVA|ETU)[-_ ]?(\d+(?:\.\d+)?) ?(?:Hz)?$/i;

function scalarIn(text: string, key: string): unknown {
  const profile = PROFILE_WITH_DOPPLER.exec(text);
  if (profile) return profile[1].toUpperCase() + profile[2];
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
  return numberIn(text, SHARE_KEYS.includes(key)) ?? keywordLike(text);
}

class Speller {
  private values = 0;

  constructor(private readonly layer: Layer) {}

  section(data: Section, path: KeyPath): Section {
    const entries = Object.entries(data).map(([key, value]): [string, unknown] => [
      key,
      this.value(value, [...path, key], key),
    ]);
    return Object.fromEntries(entries);
  }

  /** `key` is the last one of the path that is no place in a list. */
  private value(value: unknown, path: KeyPath, key: string): unknown {
    if (++this.values > MOST_VALUES)
      this.refuse(
        [],
        `has too many values, counting the copies that aliases make; allowed: up to ${MOST_VALUES}`,
      );
    const isVariant = path.length === 2 && path[0] === "variants";
    const selector = SHORT_FORMS.get(key);
    if (selector && typeof value === "string" && !isVariant)
      return this.value({ [selector]: value }, path, key);
    if (isSection(value)) {
      const section = this.section(value, path);
      return key === "channel" && !isVariant ? this.channel(section, path) : section;
    }
    if (Array.isArray(value))
      return value.flatMap((item: unknown, place) => {
        const spelt = this.value(item, [...path, place], key);
        return typeof item === "string" && Array.isArray(spelt) ? (spelt as unknown[]) : [spelt];
      });
    if (typeof value !== "string" || TEXT_KEYS.includes(key)) return value;
    const text = plainText(value);
    return (
      scalarIn(text, key) ??
      (RANGE_KEYS.includes(key) ? this.numbers(text, path) : undefined) ??
      value
    );
  }

  private channel(section: Section, path: KeyPath): Section {
    const { model } = section;
    const profile = typeof model === "string" && PROFILE_WITH_DOPPLER.exec(model);
    if (!profile) return section;
    const dopplerHz = Number(profile[2]);
    const rival =
      "speedKmh" in section
        ? "speedKmh"
        : (section.dopplerHz ?? dopplerHz) !== dopplerHz && "dopplerHz";
    if (rival)
      this.refuse(
        [...path, rival],
        `contradicts model ${model}, which has ${dopplerHz} Hz; allowed: one of the two, or model ${profile[1]}`,
      );
    return { ...section, model: profile[1], dopplerHz };
  }

  /** As MATLAB has them: "-4:2:6", "0:5" or "[-4 0 6]". */
  private numbers(text: string, path: KeyPath): number[] | undefined {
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

/** What the schema took as it was typed stays as it is. */
export function respelt<Kind extends Layer>(layer: Kind): Kind {
  // Editors read this key.
  const data = Object.fromEntries(Object.entries(layer.data).filter(([key]) => key !== "$schema"));
  return { ...layer, data: new Speller(layer).section(data, []) };
}
