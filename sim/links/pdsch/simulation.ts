import { SettingError } from "../../../phy/setting-error.js";
import type { LinkSimulation } from "../shared/contract/simulation.js";
import { dataCalibration } from "../shared/data/calibration.js";
import { DataLink } from "../shared/data/link.js";
import { DATA_METRICS } from "../shared/data/metrics.js";
import { pdschTransfer } from "./path.js";
import { planPdsch } from "./plan.js";
import type { PdschSettings } from "./schema.js";
import { losesElements } from "./subframes.js";

export const PDSCH_SIMULATION: LinkSimulation<PdschSettings> = {
  name: "pdsch",
  metrics: DATA_METRICS,
  numerics: 2,
  create: (workspace, settings, seed, noiseVariances) =>
    new DataLink(pdschTransfer(workspace, settings, seed, noiseVariances)),
  calibration(settings) {
    if (settings.interferers.length > 0) {
      const message =
        "cannot be calibrated with, as the mappings take interference for noise; allowed: none";
      throw new SettingError(["interferers"], message);
    }
    if (settings.pilots.balance === "scale") {
      const message =
        "scale gives a block two SINRs even on AWGN, so there is no curve to calibrate against; allowed: none or puncture";
      throw new SettingError(["pilots", "balance"], message);
    }
    const plan = planPdsch(settings);
    if (losesElements(plan) && !settings.pdsch.subframes) {
      const message =
        "gives the block another code rate in some subframes, and a calibration is for one rate; allowed: false";
      throw new SettingError(["pilots", "hopping"], message);
    }
    if (losesElements(plan)) {
      const message =
        "gives the block another code rate in subframe 0 or 5, and a calibration is for one rate; allowed: no subframes";
      throw new SettingError(["pdsch", "subframes"], message);
    }
    return dataCalibration(settings, "pdsch", plan);
  },
};
