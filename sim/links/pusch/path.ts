import { createChannel, type SentGrids } from "../../../channels/channel.js";
import { assumedStatistics, leakagePower } from "../../../channels/statistics.js";
import { SUBFRAMES_PER_FRAME } from "../../../phy/carrier.js";
import type { CombinedSymbols } from "../../../phy/combiner.js";
import { tabulate } from "../../../phy/mathematics/sequences.js";
import type { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import type { Seed } from "../../../phy/random-stream.js";
import { Grid } from "../../../phy/subframe.js";
import { PuschSignal } from "../../../phy/uplink/pusch-signal.js";
import { Despreader } from "../../../phy/uplink/transform-precoding.js";
import { attemptStartsSeconds, type DataPath, ROUND_TRIP_MS, Transfer } from "../data/transfer.js";
import { offsetTolerance } from "../radio.js";
import { Equaliser } from "../receiver/equaliser.js";
import { FrontEnd } from "../receiver/front-end.js";
import { planPusch, type PuschPlan, puschScrambling } from "./plan.js";
import type { PuschSettings } from "./schema.js";

class PuschPath implements DataPath {
  readonly receiver: FrontEnd;
  readonly scrambling: readonly Bits[];
  private readonly signal: PuschSignal;
  private readonly despreader: Despreader;
  private readonly sent: SentGrids;

  constructor(
    workspace: Workspace,
    { receiver, channel: { domain } }: PuschSettings,
    plan: PuschPlan,
    seed: Seed,
    noiseVariances: readonly number[],
  ) {
    const { carrier, propagation, layout, slots } = plan;
    const antennas = propagation.receiveAntennas;
    const leakage = domain === "time" ? leakagePower(propagation, carrier) : 0;
    this.scrambling = tabulate(SUBFRAMES_PER_FRAME, (subframe) =>
      workspace.bitsFrom(puschScrambling(plan, subframe)),
    );
    this.signal = new PuschSignal(workspace, carrier, layout);
    this.despreader = new Despreader(workspace, layout.subcarriers, layout.dataSymbols);
    this.sent = [[new Grid(workspace, carrier)]];
    const equaliser = new Equaliser(workspace, {
      carrier,
      layouts: [layout],
      pilots: [layout.pilots],
      antennas,
      receiver,
      statistics: assumedStatistics(propagation, offsetTolerance(receiver)),
      dataPowers: tabulate(carrier.symbols, () => 1),
      disturbanceAt: (point) => ({
        onPilots: noiseVariances[point] + leakage,
        onData: layout.elements.map(() => noiseVariances[point] + leakage),
      }),
    });
    const tuner = { elements: this.signal.elements, pilots: this.signal, equaliser };
    this.receiver = new FrontEnd(workspace, {
      carrier,
      channel: createChannel(workspace, {
        carrier,
        senders: [{ propagation, powerDb: 0 }],
        domain,
        seed,
        subframeStartsSeconds: attemptStartsSeconds(slots),
      }),
      antennas,
      ideal: receiver.estimator === "ideal",
      tuners: tabulate(SUBFRAMES_PER_FRAME, () => tuner),
      seed,
      keptSubframes: slots,
      noiseVariances,
    });
  }

  subframeOf(trial: number, attempt: number): number {
    return (trial + ROUND_TRIP_MS * attempt) % SUBFRAMES_PER_FRAME;
  }

  send(trial: number, attempt: number, symbols: ComplexMatrix): void {
    const subframe = this.subframeOf(trial, attempt);
    this.signal.send(symbols, subframe, this.sent[0][0]);
    this.receiver.carry(trial, attempt, subframe, this.sent);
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
