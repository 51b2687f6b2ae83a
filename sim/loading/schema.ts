import { z } from "zod";
import { linkCalled, LINKS, linksWith } from "../links/definitions.js";
import type { LinkSettings } from "../links/shared/contract/simulation.js";
import { isSection } from "../scenario/fields.js";
import type { ParsedScenario } from "../scenario/run-schema.js";

const [first, ...others] = LINKS.map(({ schema }) => schema);
const names = linksWith(() => true).join(", ");

/** Of a scenario with any link. Every link's schema has the keys of `runKeys`. */
export const scenarioSchema = z.discriminatedUnion("link", [first, ...others], {
  error: (issue) => (isSection(issue.input) ? names : undefined),
}) as unknown as z.ZodType<ParsedScenario>;

export function linkSettings(parsed: ParsedScenario): LinkSettings {
  return linkCalled(parsed.link).settingsOf(parsed);
}
