import type { Propagation } from "../../../../channels/propagation.js";
import { SettingError } from "../../../../phy/setting-error.js";
import type { CalibrationSetup, LinkSettings } from "../contract/simulation.js";
import type { RadioSettings } from "../radio/schema.js";
import type { DataPlan } from "./plan.js";
import type { DataSettings } from "./schema.js";

/** `section` is the key of the link's data. A trial becomes one block's first transmission. */
export function dataCalibration<
  Section extends string,
  Settings extends LinkSettings &
    Pick<RadioSettings, "channel" | "receiver"> &
    Record<Section, DataSettings>,
>(
  settings: Settings,
  section: Section,
  plan: DataPlan & { readonly propagation: Propagation },
): CalibrationSetup<Settings> {
  const { propagation, modulation, redundancyVersions, backToBack } = plan;
  if (!propagation.fading) {
    const message = `${settings.channel.model} does not fade, so there is nothing to fit; allowed: a fading model, such as ETU. calibrate simulates the AWGN curve itself`;
    throw new SettingError(["channel", "model"], message);
  }
  const data: DataSettings = settings[section];
  const once = { ...data, redundancyVersions: redundancyVersions.slice(0, 1), backToBack: false };
  const fading = { ...settings, [section]: once };
  return {
    fading,
    awgn: { ...fading, unfaded: true },
    mcs: data.mcs,
    modulation,
    warnings: [
      ...(settings.receiver.estimator === "practical"
        ? [
            "The practical estimator loses less on the AWGN curve than on fading, as it adapts to the one path. β takes up that loss, and is lower than with lmmse.",
          ]
        : []),
      ...(redundancyVersions.length > 1
        ? [
            `${section}.redundancyVersions has no effect beyond the first: calibrate fits first transmissions.`,
          ]
        : []),
      ...(backToBack
        ? [`${section}.backToBack has no effect: calibrate gives each block a channel of its own.`]
        : []),
    ],
  };
}
