import { SettingError } from "../../phy/setting-error.js";
import { type PdschPlan, planPdsch } from "../links/pdsch/plan.js";
import type { PdschSettings } from "../links/pdsch/schema.js";
import { transmitGrid } from "../links/pdsch/transmit-grid.js";
import { loadScenario } from "../scenario/load.js";
import { ScenarioError } from "../scenario/scenario-error.js";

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
  const { variants, link } = loadScenario(reference, { set, withoutSnr: true });
  const settings = variants.find(
    ({ summary }) => name === undefined || summary.name === name,
  )?.settings;
  if (!settings) {
    const names = variants.map(({ summary }) => summary.name).join(", ");
    throw ScenarioError.at(`--variant ${name}`, `no such variant; allowed: ${names}`);
  }
  if (settings.link !== "pdsch")
    throw ScenarioError.at(reference, `link ${link} has no grid; allowed: link pdsch`);
  const plan = planSubframe(settings, subframe);
  const { payloadBits } = plan.coding;
  const stray = /[^01]/u.exec(payload);
  if (stray || payload.length !== payloadBits) {
    const problem = stray ? `holds "${stray[0]}"` : `has ${payload.length} bits`;
    throw ScenarioError.at(
      "--payload",
      `${problem}; allowed: the transport block's ${payloadBits} bits, each 0 or 1`,
    );
  }
  console.log(JSON.stringify(transmitGrid(plan, subframe, Array.from(payload, Number))));
}

/** Subframes 0 and 5 have fewer elements, so a block that fits the others may not fit them. */
function planSubframe(settings: PdschSettings, subframe: number): PdschPlan {
  try {
    return planPdsch(settings, subframe);
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    throw new ScenarioError([
      { place: `--subframe ${subframe}`, path: error.path, message: error.message },
    ]);
  }
}
