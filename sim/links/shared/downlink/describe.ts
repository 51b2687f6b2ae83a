// What all downlink links say of their pilots, power and grid.
import type { Propagation } from "../../../../channels/propagation.js";
import { pilotElements } from "../../../../phy/lte/downlink/cell-pilots.js";
import { freeControlElements } from "../../../../phy/lte/downlink/control-region.js";
import type { DownlinkCarrier } from "../../../../phy/lte/downlink/downlink-carrier.js";
import { openElements, withoutHoles } from "../../../../phy/lte/downlink/holes.js";
import { dataPowers, symbolPowers } from "../../../../phy/lte/downlink/power-budget.js";
import { toDb } from "../../../../phy/mathematics/decibels.js";
import { chunks, tabulate } from "../../../../phy/mathematics/lists.js";
import { mean } from "../../../../phy/mathematics/sums.js";
import { GRID_ROLES } from "../../../../reports/results.js";
import { type LinkDescription, rounded } from "../contract/description.js";
import { radioFacts } from "../radio/propagation.js";
import { pilotBoost } from "./carriers.js";
import type { DownlinkSettings } from "./schema.js";

/** The grid elements of the channel under study. */
export interface ChannelElements {
  readonly firstUser: readonly number[];
  readonly otherUser?: readonly number[];
  readonly pcfich?: readonly number[];
}

export function gridRows(carrier: DownlinkCarrier, own: ChannelElements): string[] {
  const roles = tabulate<string>(
    carrier.numerology.symbols * carrier.numerology.subcarriers,
    () => GRID_ROLES.hole,
  );
  const mark = (elements: readonly number[], role: string): void =>
    elements.forEach((element) => (roles[element] = role));
  openElements(carrier).forEach((elements, symbol) =>
    mark(elements, symbol < carrier.controlSymbols ? GRID_ROLES.control : GRID_ROLES.data),
  );
  for (const role of ["pcfich", "otherUser", "firstUser"] as const)
    mark(own[role] ?? [], GRID_ROLES[role]);
  for (let port = 0; port < carrier.ports; port++) mark(pilotElements(carrier, port), `${port}`);
  return chunks(roles, carrier.numerology.subcarriers).map((row) => row.join(""));
}

function balanceOf(
  { pilots }: DownlinkSettings,
  carrier: DownlinkCarrier,
  symbols: number,
): string {
  if (pilots.balance === "none") return "none";
  if (pilots.balance === "puncture") {
    const holes = rounded(mean(carrier.pilots.holes), 2);
    return `puncture, ${holes} holes an RB, ${pilots.pattern}`;
  }
  const dataDb = rounded(toDb(Math.min(...dataPowers(carrier).slice(0, symbols))), 2);
  return `scale by ${dataDb} dB, ${pilots.ratioKnown ? "known" : "not known"}`;
}

/** `elementsLost` are those that holes take from the channel under study, which lies in the first `symbols`. */
export function describePilots(
  settings: DownlinkSettings,
  carrier: DownlinkCarrier,
  elementsLost: number,
  symbols = carrier.numerology.symbols,
): Required<Pick<LinkDescription, "derived" | "symbolPowersDb" | "terms" | "warnings">> {
  const { pilots } = settings;
  const powers = symbolPowers(carrier);
  const own = powers.flatMap((port) => port.slice(0, symbols));
  const highest = Math.max(...own, 1);
  // On four ports even the default boost exceeds an antenna's budget, by a third.
  const excess = highest / (carrier.ports === 4 ? 4 / 3 : 1);
  return {
    derived: {
      pilotBoostDb: rounded(toDb(pilotBoost(settings)), 2),
      pilotBalance: balanceOf(settings, carrier, symbols),
      ...(pilots.hopping ? { pilotShift: "hopping" } : {}),
      highestSymbolPowerDb: rounded(toDb(Math.max(...own)), 2),
      meanPowerDb: rounded(toDb(mean(own)), 2),
      elementsLost,
    },
    symbolPowersDb: powers.map((port) => port.map((power) => rounded(toDb(power), 4))),
    terms: {
      totalPower: {
        value: rounded(toDb(excess), 2),
        warning:
          "The variants differ in how far their pilot symbols exceed the power budget, so their gains are not at equal total power. Set pilots.balance to scale or puncture.",
      },
    },
    warnings:
      pilots.balance === "none" && pilots.holesPerBlock
        ? [
            "With pilots.balance: none there are no holes, and holesPerBlock only sets the boost. Set pilots.balance: puncture.",
          ]
        : [],
  };
}

/** The same for a channel of the control region, which has a hole pattern of its own. */
export function describeControlRegion(
  settings: DownlinkSettings,
  carrier: DownlinkCarrier,
  method: string,
): ReturnType<typeof describePilots> {
  const controlElements = (of: DownlinkCarrier): number => freeControlElements(of).flat().length;
  const lost = controlElements(withoutHoles(carrier)) - controlElements(carrier);
  const description = describePilots(settings, carrier, lost, carrier.controlSymbols);
  const { pilots } = settings;
  const warnings = [...description.warnings];
  if (pilots.balance === "puncture" && pilots.pattern !== "second-port")
    warnings.push(
      `pilots.pattern: ${pilots.pattern} shapes only the data region. The control region's holes always follow second-port.`,
    );
  if (method !== "lte" && (settings.carrier.phichResource ?? settings.carrier.phichDuration))
    warnings.push("carrier.phichResource and carrier.phichDuration apply to method lte alone.");
  return { ...description, warnings };
}

/** See `LinkDescription.workPerTrial`. */
export function downlinkWork(
  { antennas, interferers }: DownlinkSettings,
  carrier: DownlinkCarrier,
): number {
  return (
    carrier.numerology.symbols *
    carrier.numerology.subcarriers *
    antennas.rx *
    antennas.tx *
    (1 + interferers.length)
  );
}

export function downlinkFacts(
  settings: DownlinkSettings,
  propagation: Propagation,
  { numerology }: DownlinkCarrier,
): LinkDescription["derived"] {
  return radioFacts(settings, propagation, numerology, settings.interferers.length);
}
