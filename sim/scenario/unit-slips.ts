// Plain numbers that make sense only in another unit than their key's.
import type { KeyPath } from "../../phy/setting-error.js";
import { isSection } from "./fields.js";
import { type Layer, quantityAt, valueAt } from "./layer.js";
import type { ParsedScenario } from "./run-schema.js";
import { formatPath } from "./scenario-error.js";
import { namesIn, NANOSECONDS, unitOf } from "./units.js";

/** Gives what a size looks like, or nothing if it is an ordinary one. */
type Rule = (size: number) => string | false;

/** No delay that a key takes is as long as a thousandth of a second. */
const LONGEST_IN_SECONDS = 1e-3;
/** A third of a sample at 20 MHz. No profile ends so soon. */
const SHORTEST_PROFILE_NS = 10;
/** The longest of the usual profiles, for hilly terrain. */
const LONGEST_PROFILE_US = 20;
/** No error rate changes beyond this SNR, on either side. */
const FARTHEST_USEFUL_SNR_DB = 60;

const inSeconds: Rule = (size) => size < LONGEST_IN_SECONDS && "s";
const delaySpread: Rule = (size) => inSeconds(size) || (size < 5 && "us");
const frequencyShift: Rule = (size) =>
  (size < 1 || (size < 15 && !Number.isInteger(size))) && "kHz";

const RULES = new Map<string, Rule>([
  ["delaySpreadNs", delaySpread],
  ["cellDelaySpreadNs", delaySpread],
  ["timingOffsetUs", inSeconds],
  ["timingToleranceUs", inSeconds],
  ["dopplerHz", (size) => size < 0.1 && "kHz"],
  ["frequencyOffsetHz", frequencyShift],
  ["frequencyToleranceHz", frequencyShift],
  ["speedKmh", (size) => (size < 0.1 ? "km/s" : size > 2000 && "m/h")],
  ["carrierGhz", (size) => size > 100 && "MHz"],
]);
/** What else a small frequency may have been meant as. */
const OTHER_READINGS = new Map([
  ["dopplerHz", " It is not normalised to the symbol rate."],
  ["frequencyOffsetHz", " It is not in ppm or in subcarriers."],
  ["frequencyToleranceHz", " It is not in ppm or in subcarriers."],
]);
/** A base station sends with 40 dBm or more, and no signal in a study is that far above another. */
const LEAST_IN_DBM = 40;

function* valuesIn(value: unknown, path: KeyPath): Generator<[KeyPath, unknown]> {
  yield [path, value];
  // Tables are long, and have no units.
  if (path.at(-1) === "table" || path.at(-1) === "taps") return;
  if (Array.isArray(value))
    for (const [place, item] of value.entries()) yield* valuesIn(item, [...path, place]);
  else if (isSection(value))
    for (const [key, item] of Object.entries(value)) yield* valuesIn(item, [...path, key]);
}

function numberSlip(parsed: ParsedScenario, path: KeyPath, value: number): string | false {
  const key = namesIn(path).at(-1) ?? "";
  const start = `${formatPath(path)} is ${value}`;
  if (key === "load")
    return (
      value < 0.01 && `${start}, which is read as a share of 1, so as less than 1%. Half is 0.5.`
    );
  const isSpread =
    key === "threshold" && valueAt(parsed, [...path.slice(0, -1), "by"]) === "delaySpread";
  const unit = isSpread ? NANOSECONDS : unitOf(path);
  if (unit?.symbol === "dB")
    return (
      key !== "snrDb" &&
      value >= LEAST_IN_DBM &&
      `${start}, which looks like dBm or a linear factor, but is read as a ratio in dB. Write "${value} dB" if you mean that.`
    );
  const meant = (isSpread ? delaySpread : RULES.get(key))?.(Math.abs(value));
  if (!unit || !meant) return false;
  return `${start}, which is read in ${unit.symbol}.${OTHER_READINGS.get(key) ?? ""} If it is in ${inWords(meant)}, write "${value} ${meant}".`;
}

function inWords(unit: string): string {
  return unit === "s" ? "seconds" : unit === "us" ? "µs" : unit;
}

function tapSlips(
  taps: readonly { delayNs: number; powerDb: number }[],
  isBare: (path: KeyPath) => boolean,
): (string | false)[] {
  const bare = (key: "delayNs" | "powerDb"): number[] =>
    taps.filter((_, tap) => isBare(["channel", "taps", tap, key])).map((tap) => tap[key]);
  const [delays, powers] = [bare("delayNs").filter((delay) => delay > 0), bare("powerDb")];
  const longest = Math.max(...delays);
  const endsSoon =
    Math.max(...taps.map(({ delayNs }) => delayNs)) <
    (delays.every(Number.isInteger) ? SHORTEST_PROFILE_NS : LONGEST_PROFILE_US + 1);
  const inSecondsToo = delays.findLast(inSeconds);
  const [delay, meant] = inSecondsToo ? [inSecondsToo, "s"] : [longest, "us"];
  const areShares = powers.length === taps.length && powers.every((one) => one > 0 && one <= 1);
  const risesFromZero =
    powers.length > 2 &&
    powers[0] === 0 &&
    powers.every((one, tap) => tap === 0 || one > powers[tap - 1]);
  return [
    risesFromZero &&
      "The powerDb of channel.taps rise from 0, as attenuations do, but are read as gains. A weaker tap has a minus sign.",
    delays.length > 0 &&
      (endsSoon || inSecondsToo !== undefined) &&
      `channel.taps has a delayNs of ${delay}, which is read in ns. If the delays are in ${inWords(meant)}, write each as "${delay} ${meant}".`,
    areShares &&
      new Set(powers).size > 1 &&
      "Every powerDb of channel.taps is between 0 and 1, as linear powers are, but they are read in dB. Half the power is -3 dB.",
  ];
}

/** `snrDb` is in rising order. */
function snrSlip(snrDb: readonly number[]): string | false {
  const highest = snrDb[snrDb.length - 1];
  if (highest < -FARTHEST_USEFUL_SNR_DB)
    return `snrDb ends at ${highest}, which looks like a level in dBm, but is read as a ratio in dB.`;
  const doubles = snrDb.every((snr, place) => snr > 0 && snr >= 2 * (snrDb[place - 1] ?? 0));
  return (
    snrDb.length > 2 &&
    doubles &&
    highest > FARTHEST_USEFUL_SNR_DB &&
    `snrDb rises by factors to ${highest}, as linear ratios do, but is read in dB. A ratio of 100 is 20 dB.`
  );
}

function targetSlip({ metric, targets = [] }: ParsedScenario["compare"]): string | false {
  const tiny = targets.find((target) => target < 0.01);
  return (
    metric === "throughput" &&
    tiny !== undefined &&
    `compare.targets has ${tiny}, which is read as a share of 1, so as less than 1% of the throughput. 70% is 0.7.`
  );
}

/** A value that was typed with its unit is no slip. */
export function unitSlips(parsed: ParsedScenario, layers: readonly Layer[]): string[] {
  const isBare = (path: KeyPath): boolean => quantityAt(layers, path) === undefined;
  const { snrDb, compare } = parsed;
  const taps = valueAt(parsed, ["channel", "taps"]) as Parameters<typeof tapSlips>[0] | undefined;
  const ofNumbers = [...valuesIn(parsed, [])].map(([path, value]) => {
    const slip = typeof value === "number" && value !== 0 && numberSlip(parsed, path, value);
    return slip && isBare(path) && slip;
  });
  const isSnrBare = isBare(["snrDb", 0]) && isBare(["snrDb", "to"]);
  return [
    ...ofNumbers,
    ...(taps ? tapSlips(taps, isBare) : []),
    snrDb !== "auto" && isSnrBare && snrSlip(snrDb),
    targetSlip(compare),
  ].filter((slip) => slip !== false);
}
