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

export function formatSweepValue(value: SweepValue | undefined): string {
  return typeof value === "object" ? JSON.stringify(value) : String(value ?? "");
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

/** Shows control characters, and those that reverse a line, as escapes: users' text cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const digits = character.charCodeAt(0).toString(16).padStart(2, "0");
    return `\\${digits.length > 2 ? "u" : "x"}${digits}`;
  });
}

const LONGEST_FILE_NAME = 60;

/** One harmless name of a file or folder, whatever the text holds. */
export function safeFileName(text: string): string {
  const safe = text.replace(/[^\p{L}\p{M}\p{N}._-]+/gu, "-").replace(/^[.-]+/, "");
  return (
    Array.from(safe)
      .slice(0, LONGEST_FILE_NAME)
      .join("")
      .replace(/[.-]+$/, "") || "unnamed"
  );
}
