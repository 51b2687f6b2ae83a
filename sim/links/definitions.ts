// The links as scenarios see them. `experiments.ts` has their simulation.
import { z } from "zod";
import { isSection } from "../scenario/fields.js";
import { describeCell } from "./cell/describe.js";
import { cellScenario, type CellSettings, cellSettings } from "./cell/schema.js";
import { describeCode } from "./code/plan.js";
import { type CodeSettings, codeScenario, codeSettings } from "./code/schema.js";
import type { LinkDescription } from "./description.js";
import { describeHarq } from "./harq/describe.js";
import { harqScenario, type HarqSettings, harqSettings } from "./harq/schema.js";
import { describePdcch } from "./pdcch/describe.js";
import { pdcchScenario, type PdcchSettings, pdcchSettings } from "./pdcch/schema.js";
import { describePdsch } from "./pdsch/describe.js";
import { pdschScenario, type PdschSettings, pdschSettings } from "./pdsch/schema.js";
import { describePhich } from "./phich/describe.js";
import { phichScenario, type PhichSettings, phichSettings } from "./phich/schema.js";
import { describePucch } from "./pucch/describe.js";
import { pucchScenario, type PucchSettings, pucchSettings } from "./pucch/schema.js";
import { describePusch } from "./pusch/describe.js";
import { puschScenario, type PuschSettings, puschSettings } from "./pusch/schema.js";

export const LINK_PURPOSES = {
  code: "coded or uncoded symbols straight through AWGN, for calibration",
  pdsch: "LTE downlink data, with HARQ on ideal feedback",
  pusch: "LTE uplink data, with HARQ on ideal feedback",
  pdcch: "downlink grants, with the control format indicator",
  phich: "downlink ACK/NACK",
  pucch: "uplink ACK/NACK",
  harq: "data with its real grants and answers, in either direction",
  cell: "a scheduled downlink cell of localized and distributed users",
} as const;

export const scenarioSchema = z.discriminatedUnion(
  "link",
  [
    codeScenario,
    pdschScenario,
    puschScenario,
    pdcchScenario,
    phichScenario,
    pucchScenario,
    harqScenario,
    cellScenario,
  ],
  {
    error: (issue) => (isSection(issue.input) ? Object.keys(LINK_PURPOSES).join(", ") : undefined),
  },
);

export type ParsedScenario = z.output<typeof scenarioSchema>;
/** All that one variant's simulation depends on, besides seed and SNR. Plain data. */
export type LinkSettings =
  | CodeSettings
  | PdschSettings
  | PuschSettings
  | PdcchSettings
  | PhichSettings
  | PucchSettings
  | HarqSettings
  | CellSettings;

export function linkSettings(parsed: ParsedScenario): LinkSettings {
  switch (parsed.link) {
    case "code":
      return codeSettings(parsed);
    case "pdsch":
      return pdschSettings(parsed);
    case "pusch":
      return puschSettings(parsed);
    case "pdcch":
      return pdcchSettings(parsed);
    case "phich":
      return phichSettings(parsed);
    case "pucch":
      return pucchSettings(parsed);
    case "harq":
      return harqSettings(parsed);
    case "cell":
      return cellSettings(parsed);
  }
}

/** Throws a `SettingError` for settings that pass the schema but cannot be met. */
export function describeLink(settings: LinkSettings, snrDb: readonly number[]): LinkDescription {
  switch (settings.link) {
    case "code":
      return describeCode(settings);
    case "pdsch":
      return describePdsch(settings, snrDb);
    case "pusch":
      return describePusch(settings, snrDb);
    case "pdcch":
      return describePdcch(settings, snrDb);
    case "phich":
      return describePhich(settings, snrDb);
    case "pucch":
      return describePucch(settings, snrDb);
    case "harq":
      return describeHarq(settings, snrDb);
    case "cell":
      return describeCell(settings, snrDb);
  }
}

/** Whether a variant's trials are drawn towards errors, and weighted. */
export function isRare(settings: LinkSettings): boolean {
  return "sampling" in settings && settings.sampling === "rare";
}
