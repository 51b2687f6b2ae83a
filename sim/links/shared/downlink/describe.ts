// What all downlink links say of their pilots, power and grid.
import type { Propagation } from "../../../../channels/propagation.js";
import { pilotElements } from "../../../../phy/lte/downlink/cell-pilots.js";
import { ORDINARY_SUBFRAMES } from "../../../../phy/lte/downlink/common-signals.js";
import { freeControlElements } from "../../../../phy/lte/downlink/control-region.js";
import type { DownlinkCarrier } from "../../../../phy/lte/downlink/downlink-carrier.js";
import {
  freeControlHoles,
  openElements,
  withoutHoles,
} from "../../../../phy/lte/downlink/holes.js";
import { dataPowers, symbolPowers } from "../../../../phy/lte/downlink/power-budget.js";
import { toDb } from "../../../../phy/mathematics/decibels.js";
import { chunks, tabulate } from "../../../../phy/mathematics/lists.js";
import { mapDistinct } from "../../../../phy/mathematics/memoising.js";
import { mean } from "../../../../phy/mathematics/sums.js";
import { GRID_ROLES } from "../../../../reports/results.js";
import { type LinkDescription, rounded } from "../contract/description.js";
import { radioFacts } from "../radio/propagation.js";
import { createCarriers, patternName, pilotBoost } from "./carriers.js";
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
    const fixed = pilots.holesFollow === false ? ", fixed" : "";
    return `puncture, ${holes} holes an RB, ${patternName(carrier.pilots.pattern)}${fixed}`;
  }
  const dataDb = rounded(toDb(Math.min(...dataPowers(carrier).slice(0, symbols))), 2);
  const knowledge = { true: "known", false: "not known", estimated: "estimated" };
  return `scale by ${dataDb} dB, ${knowledge[`${pilots.ratioKnown}`]}`;
}

/** What fixed holes pay for depends on the pilots' shift, so then every subframe counts. */
function carriersByPower(settings: DownlinkSettings, shown: DownlinkCarrier): DownlinkCarrier[] {
  if (shown.pilots.holesFollow !== false) return [shown];
  const carriers = createCarriers(settings);
  return ORDINARY_SUBFRAMES.map((subframe) => carriers[subframe]);
}

function pilotWarnings({ pilots }: DownlinkSettings, highestPower: number): string[] {
  if (pilots.balance === "none" && pilots.holesPerBlock)
    return [
      "With pilots.balance: none there are no holes, and holesPerBlock only sets the boost. Set pilots.balance: puncture.",
    ];
  const overDb = rounded(toDb(highestPower), 2);
  return pilots.balance === "puncture" && pilots.holesFollow === false && overDb > 0
    ? [
        `Fixed holes meet the pilots and pay for nothing there, so a pilot symbol is up to ${overDb} dB over the power budget.`,
      ]
    : [];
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
  const own = mapDistinct(carriersByPower(settings, carrier), (one) =>
    one === carrier ? powers : symbolPowers(one),
  )
    .flat()
    .flatMap((port) => port.slice(0, symbols));
  const highest = Math.max(...own, 1);
  // On four ports even the default boost exceeds an antenna's budget, by a third.
  const excess = highest / (carrier.ports === 4 ? 4 / 3 : 1);
  return {
    derived: {
      pilotBoostDb: rounded(toDb(pilotBoost(settings)), 2),
      pilotBalance: balanceOf(settings, carrier, symbols),
      ...(pilots.hopping === true && { pilotShift: "hopping" }),
      ...(Array.isArray(pilots.hopping) && { pilotShift: pilots.hopping.join(" ") }),
      ...(freeControlHoles(carrier) === 0 && { controlHoles: "none" }),
      highestSymbolPowerDb: rounded(toDb(Math.max(...own)), 2),
      meanPowerDb: rounded(toDb(mean(own)), 2),
      elementsLost,
    },
    symbolPowersDb: powers.map((port) => port.map((power) => rounded(toDb(power), 4))),
    terms: {
      totalPower: {
        value: rounded(toDb(excess), 2),
        warning:
          "The variants differ in how far their pilot symbols exceed the power budget, so their gains are not at equal total power. Set pilots.balance to scale or puncture, with holes that follow the pilots.",
      },
    },
    warnings: pilotWarnings(settings, highest),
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
      `pilots.pattern: ${patternName(carrier.pilots.pattern)} shapes only the data region. The control region's holes always follow second-port.`,
    );
  const isScaled = Math.min(...dataPowers(carrier).slice(0, carrier.controlSymbols)) < 1;
  if (pilots.balance === "scale" && pilots.ratioKnown === "estimated" && isScaled)
    warnings.push(
      "pilots.ratioKnown: estimated measures only the data region. In the control region, where each user has a power of its own, the receiver assumes constant power.",
    );
  const methods = [method, ...settings.interferers.map(({ mapping }) => mapping?.method)];
  if (
    !methods.includes("lte") &&
    (settings.carrier.phichResource ?? settings.carrier.phichDuration)
  )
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
  const { interferers } = settings;
  return {
    ...radioFacts(settings, propagation, numerology, interferers.length),
    ...(interferers.some(({ mapping }) => mapping) && {
      neighbourMappings: interferers.map(({ mapping }) => mapping?.method ?? "the same").join(", "),
    }),
  };
}
