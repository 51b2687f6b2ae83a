import {
  FIXED_PROFILE_NAMES,
  fixedProfileTaps,
  rmsDelaySpreadNs,
  SCALABLE_PROFILE_NAMES,
  scaledProfileTaps,
} from "../../channels/profiles.js";
import { LINK_PURPOSES } from "../links/definitions.js";
import { PDCCH_MAPPING_PURPOSES } from "../links/pdcch/schema.js";
import { MAPPING_PURPOSES } from "../links/pdsch/mapping-schema.js";
import { PHICH_MAPPING_PURPOSES } from "../links/phich/schema.js";
import { PUCCH_MAPPING_PURPOSES } from "../links/pucch/schema.js";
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

export function list(): void {
  const scenarios = [...shippedScenarios()].map(([name, file]): Entry => [
    name,
    String(readSource(file).data.description),
  ]);
  const groups: readonly [string, readonly Entry[]][] = [
    ["Scenarios", scenarios],
    ["Links", Object.entries(LINK_PURPOSES)],
    [
      "Mapping methods (pdsch.mapping.method, cell.mapping.method)",
      Object.entries(MAPPING_PURPOSES),
    ],
    ["Mapping methods (pdcch.mapping.method)", Object.entries(PDCCH_MAPPING_PURPOSES)],
    ["Mapping methods (phich.mapping.method)", Object.entries(PHICH_MAPPING_PURPOSES)],
    ["Mapping methods (pucch.mapping.method)", Object.entries(PUCCH_MAPPING_PURPOSES)],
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
