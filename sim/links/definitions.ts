// The links as scenarios see them. `experiments.ts` has their simulation.
import { z } from "zod";
import { isSection } from "../scenario/fields.js";
import { describeCode } from "./code/plan.js";
import { type CodeSettings, codeScenario, codeSettings } from "./code/schema.js";
import type { LinkDescription } from "./description.js";
import { describePdsch } from "./pdsch/describe.js";
import { pdschScenario, type PdschSettings, pdschSettings } from "./pdsch/schema.js";

export const LINK_PURPOSES = {
  code: "coded or uncoded symbols straight through AWGN, for calibration",
  pdsch: "LTE downlink data, with HARQ on ideal feedback",
} as const;

export const scenarioSchema = z.discriminatedUnion("link", [codeScenario, pdschScenario], {
  error: (issue) => (isSection(issue.input) ? Object.keys(LINK_PURPOSES).join(", ") : undefined),
});

export type ParsedScenario = z.output<typeof scenarioSchema>;
/** All that one variant's simulation depends on, besides seed and SNR. Plain data. */
export type LinkSettings = CodeSettings | PdschSettings;

export function linkSettings(parsed: ParsedScenario): LinkSettings {
  return parsed.link === "code" ? codeSettings(parsed) : pdschSettings(parsed);
}

/** Throws a `SettingError` for settings that pass the schema but cannot be met. */
export function describeLink(settings: LinkSettings, snrDb: readonly number[]): LinkDescription {
  return settings.link === "code" ? describeCode(settings) : describePdsch(settings, snrDb);
}
