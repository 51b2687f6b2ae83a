// What to say of a key that its section does not take.
import type { KeyPath } from "../../phy/setting-error.js";
import { SELECTOR_KEYS, type Section } from "./fields.js";
import type { Finding } from "./issues.js";
import type { KeyUse } from "./key-index.js";
import { valueAt } from "./layer.js";
import { formatPath } from "./scenario-error.js";
import { nearest } from "./suggestion.js";
import { namesIn, unitOf } from "./units.js";
import { isLacking } from "./unsupported.js";

const MOST_NAMED = 4;

function someOf(words: readonly string[]): string {
  const distinct = [...new Set(words)];
  if (distinct.length > MOST_NAMED) return `${distinct.slice(0, MOST_NAMED).join(", ")} and others`;
  return distinct.join(", ");
}

/** One who typed delaySpreadUs must change the value too. */
function didYouMean(meant: string, typed: string): string {
  const unit = unitOf([meant]);
  const isOther =
    unit &&
    /[a-z](_|[A-Z])/.test(typed) &&
    !typed.toLowerCase().endsWith(meant.slice(-2).toLowerCase());
  return `did you mean ${meant}${isOther ? `, in ${unit.symbol}` : ""}?`;
}

function elsewhere(uses: readonly KeyUse[], link: unknown): string {
  const pathOf = ({ section, key }: KeyUse): string =>
    section ? `${section}.${key}` : `${key} at the top`;
  const own = uses.filter((use) => use.link === link);
  if (own.length > 0) return `this link has ${someOf(own.map(pathOf))}`;
  return `not supported on this link; ${someOf(uses.map((use) => use.link))} can have ${someOf(uses.map(pathOf))}`;
}

/** `allowed` lists the section's keys, and `uses` has those of all sections. */
export function unknownKey(
  data: Section,
  path: KeyPath,
  allowed: string,
  uses: readonly KeyUse[],
): Finding {
  const [parent, key] = [path.slice(0, -1), String(path.at(-1))];
  if (/^\w+:\S/.test(key)) return { path, message: "needs a space after its colon" };
  if (key.startsWith("//")) return { path, message: "is no key; a comment in YAML starts with #" };
  const keys = allowed.split(", ");
  const selectorKey = SELECTOR_KEYS.find((candidate) => keys.includes(candidate));
  const selector = selectorKey && [...parent, selectorKey];
  const selected = selector && valueAt(data, selector);
  const finding = (context: string, advice?: string): Finding => ({
    path,
    message: `unknown key${context}${advice ? ` (${advice})` : ""}; allowed: ${allowed}`,
    selector,
  });
  const chosen = typeof selected === "string" ? ` for ${selectorKey} ${selected}` : "";
  if (parent.length === 0 && isLacking(key, "link")) return finding("", `${key} is not supported`);

  const section = namesIn(parent).join(".");
  const siblings = uses.filter(
    (use) => selector && use.section === section && (section === "" || use.link === data.link),
  );
  const forOthers = (meant: string): string =>
    `is for ${formatPath(selector ?? [])} ${someOf(siblings.filter((use) => use.key === meant).flatMap((use) => use.choices))}`;
  if (siblings.some((use) => use.key === key))
    return finding(chosen || ` for the default ${selectorKey}`, `it ${forOthers(key)}`);

  const namesakes = uses.filter((use) => use.key === key);
  const meant = nearest(key, section === "carrier" ? [...keys, "bandwidth"] : keys);
  // A key that we have is no slip for another, unless it is the start of that one.
  if (meant && (namesakes.length === 0 || meant.startsWith(key)))
    return finding(chosen, didYouMean(meant, key));
  if (namesakes.length > 0) return finding("", elsewhere(namesakes, data.link));
  const other = nearest(key, [...new Set(siblings.map((use) => use.key))]);
  return finding("", other && `${didYouMean(other, key)} It ${forOthers(other)}`);
}
