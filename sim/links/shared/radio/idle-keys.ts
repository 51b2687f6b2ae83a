import { idleIf, type IdleKey } from "../contract/idle-keys.js";
import type { RadioSettings } from "./schema.js";

/** For the sections that all links over the air have. `ports` are the transmit antennas that are in use. */
export function idleRadioKeys(
  {
    antennas,
    channel,
    receiver,
    interferers = [],
  }: RadioSettings & { readonly interferers?: readonly unknown[] },
  ports: number = antennas.tx,
): IdleKey<unknown>[] {
  const isStill = channel.model === "HST" && (channel.speedKmh ?? channel.dopplerHz) === 0;
  return [
    ...idleIf(
      receiver.estimator === "ideal" && receiver.combining === "irc" && interferers.length === 0,
      ["receiver.combining"],
      "the ideal receiver knows that there is no interferer to reject",
    ),
    ...idleIf(
      ports * antennas.rx === 1,
      ["antennas.correlation"],
      "there is one antenna at each end",
    ),
    ...idleIf(
      channel.model === "custom" && channel.taps.length === 1 && channel.taps[0].powerDb !== 0,
      ["channel.taps.0.powerDb"],
      "the taps are scaled to a power of 1, and there is only one",
    ),
    ...idleIf(
      isStill,
      ["channel.mastSpacingM", "channel.mastDistanceM"],
      "the train has no Doppler shift",
    ),
    ...idleIf(
      "speedKmh" in channel && channel.speedKmh === 0,
      ["channel.carrierGhz"],
      "the speed is 0",
    ),
  ];
}
