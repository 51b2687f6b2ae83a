// Sections as 3GPP's tables name them: ETU70, 2x2 Low, 10 MHz.
import { SettingError } from "../../phy/setting-error.js";
import type { Section } from "./fields.js";
import { BANDWIDTHS, resourceBlocksIn, unitProblem } from "./quantities.js";
import { plainText } from "./typed-text.js";

/** As TS 36.101 B.2.2 and TS 38.101-4 B.2.2 name them: the profile, and the Doppler frequency. */
const PROFILE_WITH_DOPPLER =
  /^(EPA|EVA|ETU|TDL(?:A30|B100|C300)(?=[-_ ]))[-_ ]?(\d+(?:\.\d+)?) ?(?:Hz)?$/i;
/** The transmit antennas come first. */
const ANTENNAS = /^(\d+) ?(?:[x×*]|tx? ?) ?(\d+)(?: ?rx?)?(?:,? (low|medium|high))?$/i;

export function profileWithDoppler(text: string): string | undefined {
  const [, profile, dopplerHz] = PROFILE_WITH_DOPPLER.exec(text) ?? [];
  return profile && `${profile.toUpperCase()}${/\d/.test(profile) ? "-" : ""}${dopplerHz}`;
}

/** The section that a text stands for. */
export function sectionIn(typed: string, key: string): Section | undefined {
  if (key === "channel") return { model: typed };
  if (key === "mapping") return { method: typed };
  const antennas = key === "antennas" && ANTENNAS.exec(plainText(typed));
  if (!antennas) return undefined;
  const correlation = antennas.at(3);
  return { tx: Number(antennas[1]), rx: Number(antennas[2]), ...(correlation && { correlation }) };
}

/** A section in the schema's own keys. Throws a `SettingError` for two keys that disagree. */
export function spelledOut(section: Section, key: string): Section {
  if (key === "channel") return withDoppler(section);
  return key === "carrier" ? withResourceBlocks(section) : section;
}

function withDoppler(section: Section): Section {
  const { model } = section;
  const profile = typeof model === "string" && PROFILE_WITH_DOPPLER.exec(model);
  if (!profile) return section;
  const dopplerHz = Number(profile[2]);
  const rival =
    "speedKmh" in section
      ? "speedKmh"
      : (section.dopplerHz ?? dopplerHz) !== dopplerHz && "dopplerHz";
  if (rival)
    throw new SettingError(
      [rival],
      `contradicts model ${model}, which has ${dopplerHz} Hz; allowed: one of the two, or model ${profile[1]}`,
    );
  return { ...section, model: profile[1], dopplerHz };
}

function withResourceBlocks({ bandwidth, ...section }: Section): Section {
  if (bandwidth === undefined) return section;
  if (bandwidth === null) return { resourceBlocks: null, ...section };
  const resourceBlocks = typeof bandwidth === "number" ? resourceBlocksIn(bandwidth) : undefined;
  if (resourceBlocks === undefined) {
    const problem = typeof bandwidth === "string" && unitProblem(bandwidth, ["bandwidth"]);
    const value = typeof bandwidth === "number" ? `${bandwidth} MHz ` : "";
    throw new SettingError(
      ["bandwidth"],
      `${problem || `${value}is none of LTE's bandwidths`}; allowed: ${BANDWIDTHS}`,
    );
  }
  if ((section.resourceBlocks ?? resourceBlocks) !== resourceBlocks)
    throw new SettingError(
      ["resourceBlocks"],
      `contradicts bandwidth, which has ${resourceBlocks} RB; allowed: one of the two`,
    );
  return { ...section, resourceBlocks };
}
