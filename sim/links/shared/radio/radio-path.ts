import { Air, type AirConfig } from "../../../../channels/air.js";
import type { SentGrids } from "../../../../channels/channel.js";
import { withoutFading } from "../../../../channels/propagation.js";
import { trueQuantities } from "../../../../channels/true-quantities.js";
import { tabulate } from "../../../../phy/mathematics/lists.js";
import { mapDistinct, onDemand } from "../../../../phy/mathematics/memoising.js";
import { sum } from "../../../../phy/mathematics/sums.js";
import type { Workspace } from "../../../../phy/memory/workspace.js";
import { meanSquaredDistance } from "../../../../phy/mimo/antenna-rows.js";
import type { SymbolLayout } from "../../../../phy/mimo/transmit-diversity.js";
import type { CombinedSymbols } from "../../../../phy/modulation/combined-symbols.js";
import type { Grid } from "../../../../phy/ofdm/grid.js";
import type { Numerology } from "../../../../phy/ofdm/numerology.js";
import { pilotLayout } from "../../../../phy/receiver/covariances.js";
import { MeasuredWeights } from "../../../../phy/receiver/element-weights.js";
import type { AirQuantities } from "../../../../phy/receiver/measured.js";
import { Receiver } from "../../../../phy/receiver/receiver.js";
import type { Places } from "../../../../phy/receiver/reception.js";
import { SinrMeter } from "../../../../phy/receiver/sinr-meter.js";
import type { Recorder } from "../../../engine/batch.js";
import { MEASURED_TRIALS, recordMeasurements } from "../contract/measurements.js";
import type { Observation } from "../contract/observation.js";
import type { Snapshot } from "../contract/snapshot.js";
import type { GridContents } from "./grid-contents.js";
import { createKnowledge, measuresCovariance } from "./knowledge.js";
import type { RadioSettings } from "./schema.js";
import { TrialMemory } from "./trial-memory.js";

export interface RadioPathConfig extends Omit<AirConfig, "places" | "domain" | "storesSamples"> {
  readonly settings: Pick<RadioSettings, "receiver" | "channel"> & {
    /** For a calibration's AWGN curve: the receiver is built for the channel, and the air has no fading. */
    readonly unfaded?: boolean;
  };
  /** By pilot sequence. Entries that are the same object share a receiver. */
  readonly contents: readonly GridContents[];
  /** The subcarriers of a resource block, over which interference is taken to stay the same. */
  readonly blockSubcarriers: number;
}

/** The air, and the receivers at its end. */
export class RadioPath implements Observation {
  readonly numerology: Numerology;
  readonly air: Air;
  /** These two are by pilot sequence. */
  readonly places: readonly Places[];
  readonly receivers: readonly Receiver[];
  /** Whether the receivers are given the channel. */
  readonly isIdeal: boolean;
  /** By pilot sequence. Only a traced run makes them. */
  private readonly meterAt: (sequence: number) => SinrMeter;
  private readonly memory = new TrialMemory();
  /** The air's indices of the grids that go before a trial's first, in order of time. */
  private readonly earlierGrids: readonly number[];
  private readonly truth: AirQuantities;

  constructor(
    workspace: Workspace,
    private readonly config: RadioPathConfig,
  ) {
    const { settings, numerology, contents, gridStartsSeconds: timeline } = config;
    const { receiver } = settings;
    const layoutsOf = ({ layouts, pilots }: GridContents): readonly SymbolLayout[] =>
      measuresCovariance(receiver) ? [...layouts, pilotLayout(pilots)] : layouts;
    const elementsOf = (own: GridContents): number[] =>
      layoutsOf(own).flatMap(({ elements }) => elements);
    const isPractical = receiver.estimator === "practical";
    const earlier = isPractical && timeline !== "continuous" ? (receiver.earlierSubframes ?? 0) : 0;
    const earlierStarts = tabulate(earlier, (grid) => (grid - earlier) * numerology.gridSeconds);
    const senders = config.senders.map((sender) =>
      settings.unfaded ? { ...sender, propagation: withoutFading(sender.propagation) } : sender,
    );
    this.numerology = numerology;
    this.earlierGrids = tabulate(earlier, (grid) => timeline.length + grid);
    this.truth = trueQuantities(senders[0].propagation);
    this.places = mapDistinct(contents, (own) => ({
      elements: workspace.integersFrom(elementsOf(own)),
      pilots: own.pilots,
    }));
    const air = (this.air = new Air(workspace, {
      ...config,
      senders,
      gridStartsSeconds: timeline === "continuous" ? timeline : [...timeline, ...earlierStarts],
      places: this.places,
      domain: settings.channel.domain,
      storesSamples: isPractical,
    }));
    const shapeOf = (own: GridContents) => ({
      numerology,
      ports: own.pilots.ports.length,
      antennas: air.antennas,
      layouts: layoutsOf(own),
    });
    this.receivers = mapDistinct(contents, (own) => {
      const { pilots, dataPowers } = own;
      const signalled = { numerology, pilots, elements: elementsOf(own), antennas: air.antennas };
      const surroundings = { ...config, contents: own, air, memory: this.memory };
      return new Receiver(workspace, {
        ...shapeOf(own),
        ...createKnowledge(workspace, signalled, surroundings),
        dataPowers,
      });
    });
    this.isIdeal = receiver.estimator === "ideal";
    const meterOf = onDemand((sequence) => {
      const own = contents[sequence];
      const { interference, sentPowers: dataPowers } = own;
      return new SinrMeter(workspace, { ...shapeOf(own), interference, dataPowers });
    });
    this.meterAt = (sequence) => meterOf(contents.indexOf(contents[sequence]));
  }

  /** As `Air.carry`. A trial's first grid is also what the earlier ones hold. */
  carry(trial: number, gridIndex: number, sequence: number, sent: SentGrids): void {
    if (gridIndex === 0)
      for (const earlier of this.earlierGrids) this.air.carry(trial, earlier, sequence, sent);
    this.air.carry(trial, gridIndex, sequence, sent);
  }

  /** Receives a grid that the air has carried, at one SNR. The result is by layout, and valid until the next call. */
  receive(gridIndex: number, point: number): readonly CombinedSymbols[] {
    const { air, receivers } = this;
    if (this.memory.startsAnew(air.trial, gridIndex, point) && gridIndex === 0) {
      for (const earlier of this.earlierGrids) {
        const reception = air.at(earlier, point);
        receivers[reception.sequence].weights.estimate(reception, point);
      }
    }
    const reception = air.at(gridIndex, point);
    const symbols = receivers[reception.sequence].receive(reception, point);
    this.config.contents[reception.sequence].ratioMeter?.correct(symbols[0]);
    return symbols;
  }

  /** Of the grid that was carried last. */
  snapshot(gridIndex: number, sent: readonly Grid[], symbols: CombinedSymbols): Snapshot {
    const { numerology, air } = this;
    return {
      numerology,
      channel: air.channel,
      subframe: air.arrivalOf(gridIndex).signal.sequence,
      gridIndex,
      sent,
      symbols,
    };
  }

  /** The first layout, as detected with the true channel. This and all below are for right after `receive` of a trial's first grid. */
  trueSymbols(point: number): CombinedSymbols {
    const meter = this.meterAt(this.firstSequence);
    return meter.measure(this.air.trueGains(), this.config.noiseVariances[point]);
  }

  elementSinrs(point: number): ArrayLike<number> {
    return this.trueSymbols(point).gains;
  }

  estimationError(): number | undefined {
    if (this.isIdeal) return undefined;
    const { layouts } = this.config.contents[this.firstSequence];
    const elements = sum(layouts.map((layout) => layout.elements.length));
    const { estimates } = this.receivers[this.firstSequence];
    return meanSquaredDistance(estimates, this.air.trueGains(), elements);
  }

  /** With it goes all that a `practical` receiver has measured. */
  recordEstimationError(trial: number, point: number, recorder: Recorder, metric: number): void {
    const error = trial < MEASURED_TRIALS ? this.estimationError() : undefined;
    if (error === undefined) return;
    recorder.record(point, metric, error, 1);
    const { weights } = this.receivers[this.firstSequence];
    if (!(weights instanceof MeasuredWeights)) return;
    const { noiseVariances, contents, senders } = this.config;
    const interference = contents[this.firstSequence].interference?.onPilots ?? 0;
    this.truth.disturbance = noiseVariances[point] + interference;
    this.truth.frequencyShiftHz =
      this.air.channel.fadingOf(0).trainShiftHz + senders[0].propagation.frequencyOffsetHz;
    recordMeasurements(recorder, point, metric, weights.quantities, this.truth);
  }

  private get firstSequence(): number {
    return this.air.arrivalOf(0).signal.sequence;
  }
}
