import type { CombinedSymbols } from "../../../phy/combiner.js";
import { ORDINARY_SUBFRAMES, ordinarySubframe } from "../../../phy/downlink/common-signals.js";
import { dataElements } from "../../../phy/downlink/pdsch-layout.js";
import { Precoder } from "../../../phy/downlink/transmit-diversity.js";
import { dataScrambling } from "../../../phy/gold-sequence.js";
import type { DataMapping } from "../../../phy/mapping/data-mapping.js";
import { mapDistinct } from "../../../phy/mathematics/sequences.js";
import type { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import type { Modulation } from "../../../phy/modulation.js";
import type { Seed } from "../../../phy/random-stream.js";
import type { PortGrids } from "../../../phy/subframe.js";
import { attemptStartsSeconds, type DataPath, Transfer } from "../data/transfer.js";
import { Downlink, type DownlinkChannel } from "../downlink/downlink.js";
import { SymbolTraffic, type Traffic, type TrafficContext } from "../downlink/traffic.js";
import type { FrontEnd } from "../receiver/front-end.js";
import { type PdschPlan, planPdsch } from "./plan.js";
import type { PdschSettings } from "./schema.js";

/** A neighbour has a user on each channel of the same mapping, and on each RB that is left over. */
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

/** A control channel that announces the data, in the same subframe. Its symbols are received after the data's. */
export interface Announcer extends DownlinkChannel {
  announce(
    trial: number,
    attempt: number,
    subframe: number,
    version: number,
    grids: PortGrids,
  ): void;
}

class PdschPath implements DataPath {
  readonly receiver: FrontEnd;
  readonly scrambling: readonly Bits[];
  private readonly downlink: Downlink;
  /** By subframe. */
  private readonly precoders: readonly Precoder[];

  constructor(
    workspace: Workspace,
    settings: PdschSettings,
    { cell, carrier, propagation, elements, mapping, modulation, coding, rnti, slots }: PdschPlan,
    seed: Seed,
    noiseVariances: readonly number[],
    private readonly announcer?: Announcer,
  ) {
    const data: DownlinkChannel = {
      layoutsIn: (subframe) => [{ elements: elements[subframe] }],
      trafficFor: (context) => neighbourData(mapping, modulation, context),
    };
    this.downlink = new Downlink(workspace, {
      settings,
      cell,
      propagation,
      channels: announcer ? [data, announcer] : [data],
      seed,
      subframeStartsSeconds: attemptStartsSeconds(slots),
      noiseVariances,
    });
    this.receiver = this.downlink.receiver;
    this.scrambling = cell.map((_, subframe) =>
      workspace.bitsFrom(dataScrambling(carrier.cellId, rnti, subframe, coding.codedBits)),
    );
    this.precoders = mapDistinct(
      elements,
      (own) => new Precoder(workspace, carrier, { elements: own }),
    );
  }

  subframeOf(trial: number, attempt: number): number {
    return ordinarySubframe(trial + attempt);
  }

  send(trial: number, attempt: number, symbols: ComplexMatrix, version: number): void {
    const { downlink } = this;
    const subframe = this.subframeOf(trial, attempt);
    downlink.prepare(trial, attempt, subframe);
    this.precoders[subframe].place(symbols, downlink.grids);
    this.announcer?.announce(trial, attempt, subframe, version, downlink.grids);
    downlink.carry(trial, attempt, subframe);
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
  announcer?: Announcer,
): Transfer {
  const plan = planPdsch(settings);
  const path = new PdschPath(workspace, settings, plan, seed, noiseVariances, announcer);
  return new Transfer(workspace, plan, path, seed, settings.receiver.turboIterations);
}
