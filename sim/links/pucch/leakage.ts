import { toDb } from "../../../phy/mathematics/decibels.js";
import { Workspace } from "../../../phy/memory/workspace.js";
import { rounded } from "../shared/contract/description.js";
import { planPucch } from "./plan.js";
import type { PucchSettings } from "./schema.js";
import { Uplink } from "./uplink.js";

const SUBFRAMES = 50;
/** Below this lie the waveform channel's own errors. */
const FLOOR_DB = -60;

/**
 * By sender and then by victim: the power that one user alone leaves on another's data code,
 * over what it leaves on its own. It is measured on the waveform, without noise.
 */
export function measureLeakageDb(
  settings: PucchSettings,
  seed: number,
  subframes = SUBFRAMES,
): number[][] {
  const plan = planPucch(settings);
  // The timing is on the profile's centre, whichever receiver has to find that.
  const aligned: PucchSettings = { ...settings, receiver: { estimator: "ideal" } };
  const uplink = new Uplink(new Workspace(), aligned, plan, seed);
  const bins = uplink.createCorrelations();
  const { real, imaginary, pitch } = bins.all;
  const ownBins = plan.users.map(({ codes }) =>
    codes.map((slotCodes, slot) => uplink.space.bin(slot, slotCodes, "data", 0)),
  );
  const energies = plan.users.map(() => plan.users.map(() => 0));
  for (let trial = 0; trial < subframes; trial++) {
    uplink.draw(trial);
    energies.forEach((row, sender) => {
      uplink.send(sender, 0);
      uplink.carry(bins);
      ownBins.forEach((own, victim) => {
        for (const bin of own) {
          for (let at = bin; at < real.length; at += pitch)
            row[victim] += real[at] ** 2 + imaginary[at] ** 2;
        }
      });
    });
  }
  return energies.map((row, sender) =>
    row.map((energy) => rounded(Math.max(toDb(energy / row[sender]), FLOOR_DB), 1)),
  );
}
