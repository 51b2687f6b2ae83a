import { idleIf, type IdleKey } from "../shared/contract/idle-keys.js";
import { softBufferActs } from "../shared/data/soft-buffer.js";
import { planPdsch } from "./plan.js";
import type { PdschSettings } from "./schema.js";

export function idleSoftBuffer(settings: PdschSettings): IdleKey<PdschSettings>[] {
  if ((settings.pdsch.ueCategory ?? settings.pdsch.softBufferBits) === undefined) return [];
  const { coding, redundancyVersions } = planPdsch(settings);
  return idleIf(
    !softBufferActs(coding, redundancyVersions),
    ["pdsch.ueCategory", "pdsch.softBufferBits"],
    "the soft buffer holds all that is sent of this block",
  );
}
