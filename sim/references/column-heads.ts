// What the head of a column of reference points says.
import type { Metric } from "../../reports/results.js";

const RATE = "bler|ber|fer|ser";
const SOURCE = "theory|theo|th|sim|meas|coded|uncoded|raw";

/** Each brings other spellings to ours. They apply in turn, to words in lower case. */
const SPELLINGS: readonly [RegExp, string][] = [
  [/\be ?([bs]) ?(?:over |to )?n ?[0o](?=db|\b)/g, "e$1n0 "],
  [new RegExp(`\\b(${SOURCE})?(${RATE})(${SOURCE}|s|\\d+)?\\b`, "g"), "$1 $2 $3"],
  [/ +/g, " "],
  // Between two words, "per" is seldom a packet error rate.
  [/\b(fer|wer|cwer|blep|fep)\b|^ ?per\b|\bper ?$/g, " bler"],
  [/\bbep\b/g, "ber"],
  [/\berr(?:or)? (rate|ratio|prob|probability)\b/g, "error rate"],
  [/\b(frame|packet|word|codeword) error rate\b/g, "block error rate"],
  [/\b(uncoded|pre ?fec|channel) (ber|bit error rate)\b|\bber before decoding\b/, "raw ber"],
  [/ +/g, " "],
];

/** "residualBler" and "Residual FER" both give "residual bler". */
export function wordsOf(text: string): string {
  const parted = text
    .normalize("NFKC")
    .replace(/dB(m?)(?![A-Za-z])/g, " db$1 ")
    .replace(/(?<![A-Z])(BLER|BER|FER|SER|EVM)(?=[a-z]{2}|[A-Z][a-z]{2})/g, "$1 ")
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .replace(/(?<![A-Z][ _]?)PER(?![A-Z])/g, " bler ")
    .toLowerCase()
    .replace(/→|->/, " to ")
    .replace(/[^\p{L}\p{N}]+/gu, " ");
  return SPELLINGS.reduce((words, [other, ours]) => words.replace(other, ours), parted).trim();
}

/** Of several, the one with the longest name. */
export function metricNamedIn(text: string, metrics: readonly Metric[]): Metric | undefined {
  const words = ` ${wordsOf(text)
    .replace(/\b(frame|packet) errors?$/, "block error")
    .replace(/\b(bit|block) errors?$/, "$1 error rate")} `;
  const fit = (metric: Metric): number =>
    Math.max(...namesOf(metric).map((name) => (words.includes(` ${name} `) ? name.length : 0)));
  return metrics
    .filter(fit)
    .sort((a, b) => fit(b) - fit(a))
    .at(0);
}

/** Whether a head says no more than what the axis does. */
export function isGeneric(title: string, metric: Metric): boolean {
  return ["", "value", ...namesOf(metric)].includes(wordsOf(title));
}

function namesOf({ name, label }: Metric): string[] {
  return [name, label].map(wordsOf);
}

/** What these words name wherever they stand, and the metrics that they may mean all the same. */
const MEASURES: readonly [RegExp, string, ...string[]][] = [
  [/\b(ser|sym(bol)? errors?)\b/, "a symbol error rate"],
  [/^her\b|\bheader error rate\b/, "a header error rate"],
  // "EVM 8%" is the name of a curve.
  [/(?<!\b(with|without|no|\d+) )\b(evm|mer)\b(?! \d+\b)/, "a modulation error"],
  [/\b[nr]?mse\b/, "a mean squared error"],
  [/\b(papr|ccdf|cdf)\b/, "a distribution"],
  [/\b(mutual info\w*|spectral eff\w*)\b/, "an efficiency"],
  [
    /\b(success|pdr|prr|accuracy|detection (rate|prob\w*))\b|^p ?d$/,
    "a success rate",
    "throughput",
  ],
  [/\boutage\b/, "an outage probability"],
  [/\b(p ?fa|false alarms?)\b(?! \d)/, "a false alarm rate", "dtxToAck", "falseGrant"],
];

/** `usual` is the metric of a column whose head names none. */
export function otherMeasureIn(text: string, usual: Metric): string | undefined {
  const words = wordsOf(text);
  return MEASURES.find(
    ([pattern, , ...meant]) => pattern.test(words) && !meant.includes(usual.name),
  )?.[1];
}

/** As in "1-BLER". */
export function isComplement(text: string): boolean {
  return /^\(?1 ?[-−] ?(bler|[bfp]er)\b/i.test(text);
}

/** Even beside a metric's name, as in "BER std". */
export function isStatistic(text: string): boolean {
  return /\b(std ?(dev|err)?|stdev|deviation|sem|ci ?(95)?|confidence|uncertainty)$|^(std|log ?(10)?) (bl?er)\b|\b(bl?er) (var|variance|err|error)$/.test(
    wordsOf(text),
  );
}

const QUALIFIERS =
  /\b(avg|average|mean|median|min|max|total|num|nb|of|est|estimated|measured|actual|effective|eff|post|rms|sim|simulation|enc|encoder|dec|decod(e|er|ing)|cpu|wall|db|dbm|lin|linear|s|sec|ms|us|μs|ns|[km]?hz|[kmg]?bps|[kmg]b|hhmmss|pct|percent)\b/g;
const QUANTITIES = new RegExp(
  `^(${[
    "(code|coding|data|bit) ?rate|rate|rc?|mcs( index)?|cqi|tbs|qm|mod(ulation)?( order)?",
    "(block|frame|packet|code) ?(size|length|len)|seed|iter(ation)?s?|its|retransmissions",
    "sigma ?2?|noise( (var|variance|power|std))?|n0|variance|si?nr|rssi|rsrp|rop|([rt]x )?power|gain",
    "(run|elapsed) ?(time)?|time|seconds|duration|latency|delay|et rt|date|timestamp|[ci]?thr|speed",
    "doppler|cfo|distance|load|mi|capacity|efficiency|se|ep|(erasure|crossover|event) prob\\w*|dci err",
  ].join("|")})$`,
);

/** A setting, a time or the like. With its value, as in "MCS 5" or "rate 1/2", it names a curve. */
export function isQuantity(text: string): boolean {
  return QUANTITIES.test(wordsOf(text).replace(QUALIFIERS, "").replace(/ +/g, " ").trim());
}

/** Quantities that are also what a curve is set apart by, or a receiver's name. */
export function mayNameCurve(text: string): boolean {
  return /^(ep|mi|se|r|cfo|doppler|delay|load|gain|capacity|std|(with|no) ci)$/.test(wordsOf(text));
}

/** What a count is of. Trials and samples may be either. */
export type Counted = "bit" | "block" | "symbol" | "trial" | "sample";

export interface CountHead {
  readonly isErrors: boolean;
  /** Nothing for errors that do not say. */
  readonly of?: Counted;
  /** The other words, which errors share with their trials: "0" for "err0". */
  readonly tag: string;
}

const ERRORS = /^(err(or)?s?|erroneous|fail(s|ed|ures)?|bad|lost|wrong)$/;
const FILLER =
  /^(n|nb|no|nr|num|number|of|in|with|total|tot|count|cnt|sent|tx|transmitted|simulated|tested)$/;
const COUNTED: readonly [Counted, RegExp][] = [
  ["bit", /^bits?$/],
  ["block", /^(fra|(sub)?frames?|blocks?|blks?|packets?|pkts?|(code)?words?|tbs?)$/],
  ["symbol", /^sym(bol)?s?$/],
  ["trial", /^(trials?|runs)$/],
  ["sample", /^samples$/],
];

export function countNamedIn(text: string): CountHead | undefined {
  if (isQuantity(text)) return undefined;
  const words = wordsOf(text)
    .replace(/^be$/, "bit errors")
    .replace(/^fe$/, "frame errors")
    .replace(/^total$/, "trials")
    .replace(/\b(?:n|num)(?=err|bit|frame|block|packet|trial)/, "")
    .replace(/(?<=bit|frame|block|packet)(?=err)|(?<=\p{L})(?=\d)/gu, " ")
    .split(" ")
    .filter((word) => !FILLER.test(word));
  const countedBy = (word: string): Counted | undefined =>
    COUNTED.find(([, pattern]) => pattern.test(word))?.[0];
  const isErrors = words.some((word) => ERRORS.test(word));
  const of = words.map(countedBy).find(Boolean);
  if ((!isErrors && !of) || words.includes("rate")) return undefined;
  const tag = words.filter((word) => !ERRORS.test(word) && !countedBy(word)).join(" ");
  return { isErrors, of, tag };
}
