import type { SentGrids } from "../../../channels/channel.js";
import { SUBCARRIERS_PER_BLOCK, SUBFRAMES_PER_FRAME } from "../../../phy/lte/frame/numerology.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import type { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import type { CombinedSymbols } from "../../../phy/modulation/combined-symbols.js";
import { Despreader } from "../../../phy/modulation/transform-precoding.js";
import type { Grid } from "../../../phy/ofdm/grid.js";
import type { Seed } from "../../../phy/random/random-stream.js";
import {
  type DataPath,
  ROUND_TRIP_MS,
  Transfer,
  transmissionStartsSeconds,
} from "../shared/data/transfer.js";
import { RadioPath } from "../shared/radio/radio-path.js";
import { planPusch, type PuschPlan } from "./plan.js";
import type { PuschSettings } from "./schema.js";
import { PuschTransmitter } from "./transmitter.js";

class PuschPath implements DataPath {
  readonly radio: RadioPath;
  readonly sent: readonly Grid[];
  readonly scrambling: readonly Bits[];
  private readonly transmitter: PuschTransmitter;
  private readonly despreader: Despreader;
  private readonly bySender: SentGrids;

  constructor(
    workspace: Workspace,
    settings: PuschSettings,
    plan: PuschPlan,
    seed: Seed,
    noiseVariances: readonly number[],
  ) {
    const { carrier, propagation, layout, transmissions } = plan;
    this.transmitter = new PuschTransmitter(workspace, plan);
    this.scrambling = this.transmitter.scrambling;
    this.sent = this.transmitter.grids;
    this.bySender = [this.sent];
    const contents = { layouts: [layout], pilots: this.transmitter.signal.pilots };
    this.radio = new RadioPath(workspace, {
      settings,
      numerology: carrier.numerology,
      senders: [{ propagation, powerDb: 0 }],
      contents: tabulate(SUBFRAMES_PER_FRAME, () => contents),
      blockSubcarriers: SUBCARRIERS_PER_BLOCK,
      seed,
      gridStartsSeconds: transmissionStartsSeconds(transmissions),
      noiseVariances,
    });
    this.despreader = new Despreader(workspace, layout.subcarriers, layout.dataSymbols);
  }

  subframeOf(trial: number, transmission: number): number {
    return (trial + ROUND_TRIP_MS * transmission) % SUBFRAMES_PER_FRAME;
  }

  send(trial: number, transmission: number, symbols: ComplexMatrix): void {
    const subframe = this.subframeOf(trial, transmission);
    this.transmitter.send(symbols, subframe);
    this.radio.carry(trial, transmission, subframe, this.bySender);
  }

  symbolsOf([subcarriers]: readonly CombinedSymbols[]): CombinedSymbols {
    return this.despreader.despread(subcarriers);
  }
}

export function puschTransfer(
  workspace: Workspace,
  settings: PuschSettings,
  seed: Seed,
  noiseVariances: readonly number[],
): Transfer {
  const plan = planPusch(settings);
  const path = new PuschPath(workspace, settings, plan, seed, noiseVariances);
  return new Transfer(workspace, plan, path, seed, settings.receiver.turboIterations);
}
