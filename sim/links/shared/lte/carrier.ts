import { Carrier } from "../../../../phy/lte/frame/carrier.js";
import { SettingError } from "../../../../phy/setting-error.js";
import { idleIf } from "../contract/idle-keys.js";
import type { LteSettings } from "./schema.js";

/** TS 36.211 Table 6.7-1. An uplink takes the key too, so that one section fits all links. */
export function checkControlSymbols({
  resourceBlocks,
  controlSymbols,
}: LteSettings["carrier"]): void {
  const [fewest, most] = resourceBlocks <= 10 ? [2, 4] : [1, 3];
  if (controlSymbols >= fewest && controlSymbols <= most) return;
  const message = `${controlSymbols} is not possible with ${resourceBlocks} RB; allowed: ${fewest} to ${most}`;
  throw new SettingError(["carrier", "controlSymbols"], message);
}

export function createUplinkCarrier({ carrier }: LteSettings): Carrier {
  checkControlSymbols(carrier);
  return new Carrier({ ...carrier, direction: "uplink" });
}

export const IDLE_CONTROL_SYMBOLS = idleIf(
  true,
  ["carrier.controlSymbols"],
  "the uplink has no control region",
);
