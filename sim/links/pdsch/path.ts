import { hasCommonSignals, ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import { dataElements } from "../../../phy/lte/downlink/pdsch-layout.js";
import type { DataMapping } from "../../../phy/mapping/data-mapping.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import type { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import type { SymbolLayout } from "../../../phy/mimo/transmit-diversity.js";
import type { CombinedSymbols } from "../../../phy/modulation/combined-symbols.js";
import type { Modulation } from "../../../phy/modulation/qam.js";
import type { Grid, PortGrids } from "../../../phy/ofdm/grid.js";
import type { Seed } from "../../../phy/random/random-stream.js";
import { type DataPath, Transfer, transmissionStartsSeconds } from "../shared/data/transfer.js";
import { Downlink, type DownlinkChannel } from "../shared/downlink/downlink.js";
import { SymbolTraffic, type Traffic, type TrafficContext } from "../shared/downlink/traffic.js";
import type { RadioPath } from "../shared/radio/radio-path.js";
import { neighbourMappings } from "./neighbours.js";
import { type PdschPlan, planPdsch } from "./plan.js";
import type { PdschSettings } from "./schema.js";
import { firstSubframes, subframeOf, usedSubframes } from "./subframes.js";
import { PdschTransmitter } from "./transmitter.js";

/** A neighbour has a user on each channel of its mapping, and on each RB that is left over. */
export function neighbourData(
  mapping: DataMapping,
  modulation: Modulation,
  context: TrafficContext,
): Traffic {
  const byOwner: (number[] | undefined)[] = [];
  for (const { element, owner } of dataElements(context.carrier, mapping, ORDINARY_SUBFRAMES[0]))
    (byOwner[owner] ??= []).push(element);
  const users = byOwner.filter((elements) => elements !== undefined);
  return new SymbolTraffic(context, { purpose: "data", users, modulation, studied: true });
}

/**
 * The air reads as many elements in every subframe. One that has fewer lists its first ones again,
 * on the same ports, and the decoder leaves those out.
 */
function paddedLayout(elements: readonly number[], count: number): SymbolLayout {
  if (elements.length === count) return { elements };
  const places = tabulate(count, (place) => place % elements.length);
  return {
    elements: places.map((place) => elements[place]),
    portPairs: places.map((place) => Math.floor(place / 2) % 2),
  };
}

export function dataChannel(settings: PdschSettings, plan: PdschPlan): DownlinkChannel {
  const theirs = neighbourMappings(settings);
  const { elements, elementCount, mapping, modulation } = plan;
  return {
    layoutsIn: (subframe) => [paddedLayout(elements[subframe], elementCount)],
    trafficFor: (context) => neighbourData(theirs[context.index] ?? mapping, modulation, context),
  };
}

/** A control channel that sends the data's grant in the same subframe. Its layouts follow the data's. */
export interface GrantSender extends DownlinkChannel {
  sendGrant(
    trial: number,
    transmission: number,
    subframe: number,
    version: number,
    grids: PortGrids,
  ): void;
}

/** Puts one user's PDSCH into the cell's downlink, with its grant if there is a `grantSender`. */
class PdschPath implements DataPath {
  readonly radio: RadioPath;
  readonly sent: readonly Grid[];
  readonly scrambling: readonly Bits[];
  private readonly transmitter: PdschTransmitter;
  private readonly downlink: Downlink;
  private readonly firstSubframes: readonly number[] | undefined;

  constructor(
    workspace: Workspace,
    settings: PdschSettings,
    plan: PdschPlan,
    seed: Seed,
    noiseVariances: readonly number[],
    private readonly grantSender?: GrantSender,
  ) {
    const { carriers, propagation, transmissions } = plan;
    const data = dataChannel(settings, plan);
    this.firstSubframes = firstSubframes(settings.pdsch);
    this.downlink = new Downlink(workspace, {
      settings,
      carriers,
      propagation,
      channels: grantSender ? [data, grantSender] : [data],
      seed,
      wholeFrames: usedSubframes(settings.pdsch).some(hasCommonSignals),
      gridStartsSeconds: transmissionStartsSeconds(transmissions),
      noiseVariances,
    });
    this.radio = this.downlink.radio;
    this.sent = this.downlink.grids.ports;
    this.transmitter = new PdschTransmitter(workspace, plan);
    this.scrambling = this.transmitter.scrambling;
  }

  subframeOf(trial: number, transmission: number): number {
    return subframeOf(this.firstSubframes, trial, transmission);
  }

  send(trial: number, transmission: number, symbols: ComplexMatrix, version: number): void {
    const { downlink } = this;
    const subframe = this.subframeOf(trial, transmission);
    downlink.prepare(trial, transmission, subframe);
    this.transmitter.send(symbols, subframe, downlink.grids);
    this.grantSender?.sendGrant(trial, transmission, subframe, version, downlink.grids);
    downlink.carry(trial, transmission, subframe);
  }

  symbolsOf([data]: readonly CombinedSymbols[]): CombinedSymbols {
    return data;
  }
}

export function pdschTransfer(
  workspace: Workspace,
  settings: PdschSettings,
  seed: Seed,
  noiseVariances: readonly number[],
  grantSender?: GrantSender,
): Transfer {
  const plan = planPdsch(settings);
  const path = new PdschPath(workspace, settings, plan, seed, noiseVariances, grantSender);
  return new Transfer(workspace, plan, path, seed, settings.receiver.turboIterations);
}
