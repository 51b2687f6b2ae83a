// Numbers and names as tables and reports show them.
import type { Interval, SweepValue } from "./results.js";

/** Zero has no sign. */
function formatFixed(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
}

export function formatSigned(value: number, decimals: number): string {
  const text = formatFixed(value, decimals);
  return Number(text) > 0 ? `+${text}` : text;
}

export function formatDb(value: number): string {
  return formatFixed(value, 2);
}

export function formatGainDb(value: number): string {
  return formatSigned(value, 2);
}

export function formatInterval({ low, high }: Interval, format: (value: number) => string): string {
  return `[${format(low)}, ${format(high)}]`;
}

export function formatRate(value: number): string {
  return value === 0 || value === 1
    ? String(value)
    : value < 0.001
      ? value.toExponential(2)
      : value.toPrecision(3);
}

export function formatTarget(target: number): string {
  return target >= 0.001 ? `${Number((100 * target).toPrecision(6))}%` : target.toExponential();
}

export function formatDuration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 100) return `${whole} s`;
  const minutes = Math.round(whole / 60);
  return minutes < 100 ? `${minutes} min` : `${(minutes / 60).toFixed(1)} h`;
}

export function formatList(items: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

const MOST_LISTED_NAMES = 8;

/** A long list ends in how many more there are. */
export function formatNames(names: readonly string[]): string {
  const more = names.length - MOST_LISTED_NAMES + 1;
  return formatList(more > 1 ? [...names.slice(0, MOST_LISTED_NAMES - 1), `${more} more`] : names);
}

export function formatSweepValue(value: SweepValue | undefined): string {
  return typeof value === "object" ? JSON.stringify(value) : String(value ?? "");
}

/** A third is shown as 0.333333, and a section as it is typed in YAML. */
export function shownSweepValue(value: SweepValue | undefined): string {
  if (typeof value === "number")
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  if (typeof value !== "object") return String(value ?? "");
  const parts = Object.entries(value).map(
    ([key, inner]: [string, SweepValue | null]) =>
      `${Array.isArray(value) ? "" : `${key}: `}${shownSweepValue(inner ?? "null")}`,
  );
  return Array.isArray(value) ? `[${parts.join(", ")}]` : `{${parts.join(", ")}}`;
}

/** A metric in running text: "raw BER", "worst NACK→ACK". */
export function metricName(metric: string): string {
  if (metric === "grantMissed") return "missed grants";
  return metric
    .replace(/Ms$/, "")
    .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/\b(bl?er|n?ack|dtx|pcfich)\b/g, (word) => word.toUpperCase())
    .replace(/(ACK|DTX) to /, "$1→");
}

/** The one or two keys of a recorded sweep. */
export function sweptKeys(key: string): string[] {
  return key.split(",").map((one) => one.trim());
}

/** What each of `sweptKeys` is at one value of the sweep. */
export function sweptValues(
  key: string,
  value: SweepValue | undefined,
): (SweepValue | undefined)[] {
  return sweptKeys(key).length > 1 && Array.isArray(value) ? (value as SweepValue[]) : [value];
}

/** Such as "channel.dopplerHz = 70", or "pdsch.mcs = 5, antennas.rx = 2". */
export function sweepTitle(key: string, value: SweepValue | undefined): string {
  const values = sweptValues(key, value);
  return sweptKeys(key)
    .map((one, place) => `${one} = ${formatSweepValue(values[place])}`)
    .join(", ");
}
