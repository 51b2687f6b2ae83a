// Things that engineers know and linksim lacks. One of ours that is spelt alike is no substitute.

const CHANNELS =
  /^(n?prach|n?pbch|pmch|pcfich|ps[bcdsf]?ch|ps[bcdsf]cch|[emnrs]pdcch|[ns]p[du]sch|spucch|rach|bch|[dusl]lsch|srs|[ps]ss|nr\w*)$/;

/** By key. They are matched in lower case, without dashes and spaces. */
const LACKING = new Map<string, RegExp>([
  ["link", CHANNELS],
  [
    "model",
    /^(ntn\w+|cdl\w*|tdl[de]\d*|(itu)?(ped|veh|indoor)[a-z]?\d*|(tu|ra|ht|bu|sui)\d*|[ur]m[ai]|inh|scme?|winner\w*|cost\d+|mbsfn|ri(ce|cian|cean)|nakagami|hst\w+|tg(n|ac|ax)\w*)$/,
  ],
  [
    "modulation",
    /^((4|8|32|128|256|512|1024|2048|4096)qam|qam\d+|(\d+a?|[do]q?|db|pi\/?2b)psk|\d*(g?[fm]sk|pam|ask)|ook)$/,
  ],
  ["type", /^(ldpc|polar|bch|rs|reed(solomon|muller)|hamming|repetition)$/],
  ["estimator", /^(dft|ml|[nr]?lms|rls|kalman|omp|em|wls|als)$/],
  ["equaliser", /^(l?mmse\w*|irc|egc|mld?|sic|dfe|sc)$/],
  ["format", /^([0-5]|2[ab])$/],
  ["metric", /^(ser|evm|mse|nmse|papr|sinr|cqi)$/],
  ["direction", /^sidelink$/],
  ["correlation", /^medium[ab]$/],
]);
/** Other names for what we do have. */
const SYNONYMS = new Map([
  ["rayleigh", "flat"],
  ["peda", "ITU-PedA"],
  ["pedb", "ITU-PedB"],
  ["veha", "ITU-VehA"],
  ["tu", "TU6"],
  ["perfect", "ideal"],
  ["wiener", "lmmse"],
  ["4qam", "QPSK"],
  ["fer", "bler"],
  ["per", "bler"],
  ["uncoded", "none"],
  ["pf", "proportional-fair"],
  ["rr", "round-robin"],
]);

function folded(word: string): string {
  return word.toLowerCase().replace(/[-_ ]/g, "");
}

export function isLacking(word: string, key: string): boolean {
  return LACKING.get(key)?.test(folded(word)) ?? false;
}

/** For a name such as TDLA100, the profile that can have that delay spread. */
export function scalableProfileIn(word: string): string | undefined {
  const letter = /^tdl([abc])\d+$/.exec(folded(word))?.[1];
  return letter && `TDL-${letter.toUpperCase()}`;
}

export function synonymAmong(word: string, keywords: readonly string[]): string | undefined {
  return keywords.find((keyword) => keyword === SYNONYMS.get(folded(word)));
}
