// Text and numbers as a word processor or a spreadsheet leaves them.

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** Without the quotes, dashes and spaces of a word processor. */
export function plainText(typed: string): string {
  return typed
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/[\u200b\ufeff“”„‘’]/g, "")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\s+/g, " ")
    .trim();
}

export function numberIn(text: string, mayBePercent = false): number | undefined {
  const digits = mayBePercent ? text.replace(/ ?%$/, "") : text;
  if (!NUMBER.test(digits)) return undefined;
  return digits === text ? Number(text) : Number((Number(digits) / 100).toPrecision(15));
}

/** Such as 1/3 or 449/1024. */
export function fractionIn(text: string): number | undefined {
  const parts = /^(\d+) ?\/ ?(\d+)$/.exec(text);
  const value = parts ? Number(parts[1]) / Number(parts[2]) : NaN;
  return Number.isFinite(value) ? value : undefined;
}
