import {
  FIXED_PROFILE_NAMES,
  fixedProfileTaps,
  rmsDelaySpreadNs,
  SCALABLE_PROFILE_NAMES,
  scaledProfileTaps,
} from "../../channels/profiles.js";
import { LINKS, linksWith } from "../links/definitions.js";
import { shippedScenarios } from "../scenario/shipped.js";
import { readSource } from "../scenario/source.js";

type Entry = readonly [name: string, purpose: string];

function channelModels(): Entry[] {
  const fixed = FIXED_PROFILE_NAMES.map((name): Entry => {
    const taps = fixedProfileTaps(name);
    if (taps.length === 1) return [name, "one Rayleigh tap"];
    return [name, `${taps.length} taps, RMS delay spread ${Math.round(rmsDelaySpreadNs(taps))} ns`];
  });
  const scalable = SCALABLE_PROFILE_NAMES.map((name): Entry => [
    name,
    `${scaledProfileTaps(name, 1).length} taps, scaled to delaySpreadNs`,
  ]);
  return [
    ["AWGN", "no fading"],
    ...fixed,
    ...scalable,
    ["HST", "the high-speed train: one path with a swinging Doppler shift"],
    ["custom", "your own taps: [{ delayNs, powerDb }]"],
  ];
}

function mappingMethods(): [string, Entry[]][] {
  return [
    ...new Set(LINKS.flatMap(({ mappingMethods }) => (mappingMethods ? [mappingMethods] : []))),
  ].map((methods) => {
    const keys = linksWith((link) => link.mappingMethods === methods).map(
      (name) => `${name}.mapping.method`,
    );
    return [`Mapping methods (${keys.join(", ")})`, Object.entries(methods)];
  });
}

export function list(): void {
  const scenarios = [...shippedScenarios()].map(([name, file]): Entry => [
    name,
    String(readSource(file).data.description),
  ]);
  const groups: readonly [string, readonly Entry[]][] = [
    ["Scenarios", scenarios],
    ["Links", LINKS.map(({ simulation, purpose }) => [simulation.name, purpose])],
    ...mappingMethods(),
    ["Channel models (channel.model)", channelModels()],
  ];
  const paragraphs = groups.map(([title, entries]) => {
    const width = Math.max(...entries.map(([name]) => name.length));
    return [title, ...entries.map(([name, purpose]) => `  ${name.padEnd(width)}  ${purpose}`)].join(
      "\n",
    );
  });
  console.log(paragraphs.join("\n\n"));
}
