import { Workspace } from "../../phy/memory/workspace.js";
import { SettingError } from "../../phy/setting-error.js";
import { formatList } from "../../reports/wording.js";
import { linkCalled, linksWith } from "../links/definitions.js";
import { loadScenario } from "../loading/load.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { warn } from "./console.js";
import { chosenVariant } from "./variant-option.js";

interface GridOptions {
  readonly subframe: number;
  readonly payload: string;
  readonly variant?: string;
  readonly set?: readonly string[];
}

export function grid(
  reference: string,
  { subframe, payload, variant: name, set }: GridOptions,
): void {
  const scenario = loadScenario(reference, { set });
  scenario.warnings.forEach(warn);
  const { settings } = chosenVariant(scenario, name);
  const link = linkCalled(settings.link);
  const source = inSubframe(subframe, () => link.gridSource?.(new Workspace(), settings, subframe));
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
  console.log(JSON.stringify(source.send(Array.from(payload, Number))));
}

/** Subframes 0 and 5 have fewer elements, so a block that fits the others may not fit them. */
function inSubframe<Source>(subframe: number, create: () => Source): Source {
  try {
    return create();
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    throw new ScenarioError([
      { place: `--subframe ${subframe}`, path: error.path, message: error.message },
    ]);
  }
}
