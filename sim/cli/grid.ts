import { Workspace } from "../../phy/memory/workspace.js";
import { formatList } from "../../reports/wording.js";
import { linkCalled, linksWith } from "../links/definitions.js";
import type { CommonGrid, GridEntry } from "../links/shared/contract/grid-source.js";
import type { LinkSettings } from "../links/shared/contract/simulation.js";
import { loadScenario } from "../loading/load.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { blaming, warnUnlessHonoured } from "./settings-trouble.js";
import { chosenVariant } from "./variant-option.js";

interface GridOptions {
  readonly subframe: number;
  readonly payload?: string;
  readonly common?: boolean;
  readonly frame?: number;
  readonly variant?: string;
  readonly set?: readonly string[];
}

export function grid(reference: string, options: GridOptions): void {
  const { subframe, payload, common, frame, variant: name, set } = options;
  if (payload === undefined && !common)
    throw ScenarioError.at("--payload", "is missing; allowed: --payload BITS, --common, or both");
  if (frame !== undefined && !common)
    throw ScenarioError.at("--frame", "has no effect on a user's channel; allowed: with --common");
  const scenario = loadScenario(reference, { set });
  const { settings } = chosenVariant(scenario, name);
  const shared = common ? commonGrid(settings, frame ?? 0, subframe) : undefined;
  warnUnlessHonoured(scenario.warnings, shared?.honouredKeys ?? []);
  const own = payload === undefined ? [] : userEntries(reference, settings, subframe, payload);
  const entries = [...own, ...(shared?.entries ?? [])];
  console.log(JSON.stringify(entries.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2])));
}

function commonGrid(settings: LinkSettings, frame: number, subframe: number): CommonGrid {
  const link = linkCalled(settings.link);
  const found = blaming("--common", () =>
    link.commonGrid?.(new Workspace(), settings, frame, subframe),
  );
  if (found) return found;
  const allowed = linksWith((other) => "commonGrid" in other).join(", ");
  throw ScenarioError.at(
    "--common",
    `link ${settings.link} sends no synchronisation signals; allowed: the links ${allowed}`,
  );
}

function userEntries(
  reference: string,
  settings: LinkSettings,
  subframe: number,
  payload: string,
): GridEntry[] {
  const link = linkCalled(settings.link);
  // Subframes 0 and 5 have fewer elements, so a block that fits the others may not fit them.
  const source = blaming(`--subframe ${subframe}`, () =>
    link.gridSource?.(new Workspace(), settings, subframe),
  );
  if (!source) {
    const lacking = formatList(linksWith((other) => !("gridSource" in other)));
    throw ScenarioError.at(
      reference,
      `link ${settings.link} has no grid of one user; allowed: any link but ${lacking}`,
    );
  }
  const { payloadBits } = source;
  const stray = /[^01]/u.exec(payload);
  if (stray || payload.length !== payloadBits) {
    const problem = stray ? `holds "${stray[0]}"` : `has length ${payload.length}`;
    throw ScenarioError.at(
      "--payload",
      `${problem}; allowed: ${payloadBits} bit${payloadBits > 1 ? "s, each" : ","} 0 or 1`,
    );
  }
  return source.send(Array.from(payload, Number));
}
