import type { LinkDefinition } from "../shared/contract/definition.js";
import { IDLE_TURBO_ITERATIONS, idleMeasure } from "../shared/contract/idle-keys.js";
import { describeCode } from "./plan.js";
import { type CodeScenario, codeScenario, type CodeSettings, codeSettings } from "./schema.js";
import { CODE_SIMULATION } from "./simulation.js";
import { codeTheory } from "./theory.js";

export const CODE_LINK: LinkDefinition<CodeScenario, CodeSettings> = {
  simulation: CODE_SIMULATION,
  purpose: "coded or uncoded symbols straight through AWGN, for calibration",
  schema: codeScenario,
  settingsOf: codeSettings,
  describe: describeCode,
  idleKeys: ({ code }) => [
    ...idleMeasure(1),
    ...(code.type === "turbo" ? [] : IDLE_TURBO_ITERATIONS),
  ],
  theory: codeTheory,
};
