import { Air, type AirConfig } from "../../../../channels/air.js";
import { withoutFading } from "../../../../channels/propagation.js";
import { mapDistinct, onDemand } from "../../../../phy/mathematics/memoising.js";
import type { Workspace } from "../../../../phy/memory/workspace.js";
import { meanSquaredDistance } from "../../../../phy/mimo/antenna-rows.js";
import type { CombinedSymbols } from "../../../../phy/modulation/combined-symbols.js";
import type { Grid } from "../../../../phy/ofdm/grid.js";
import type { Numerology } from "../../../../phy/ofdm/numerology.js";
import type { Pilots } from "../../../../phy/ofdm/pilots.js";
import { ESTIMATORS } from "../../../../phy/receiver/estimators.js";
import type { PowerRatioMeter } from "../../../../phy/receiver/power-ratio-meter.js";
import { Receiver, type ReceiverConfig } from "../../../../phy/receiver/receiver.js";
import type { Places } from "../../../../phy/receiver/reception.js";
import { SinrMeter } from "../../../../phy/receiver/sinr-meter.js";
import type { Recorder } from "../../../engine/batch.js";
import type { Observation } from "../contract/observation.js";
import type { Snapshot } from "../contract/snapshot.js";
import { createEstimator } from "./knowledge.js";
import type { RadioSettings } from "./schema.js";

/** The estimation error is measured in this many first trials: a mean needs few, and they cost time. */
const MEASURED_TRIALS = 1000;

/** What a receiver is to find in a grid. */
export interface GridContents extends Pick<
  ReceiverConfig,
  "layouts" | "interference" | "dataPowers"
> {
  readonly pilots: Pilots;
  /** The mean power that other transmitters bring to an element of the whole grid. Default: 0. */
  readonly neighbourPower?: number;
  /** The true `dataPowers`, which the receiver may not know. */
  readonly sentPowers?: readonly number[];
  /** In place of `dataPowers`: it measures them on the first layout's symbols. */
  readonly ratioMeter?: PowerRatioMeter;
}

export interface RadioPathConfig extends Omit<AirConfig, "places" | "domain"> {
  readonly settings: Pick<RadioSettings, "receiver" | "channel"> & {
    /** For a calibration's AWGN curve: the receiver is built for the channel, and the air has no fading. */
    readonly unfaded?: boolean;
  };
  /** By pilot sequence. Entries that are the same object share a receiver. */
  readonly contents: readonly GridContents[];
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
  private readonly noiseVariances: readonly number[];
  private readonly contents: readonly GridContents[];

  constructor(workspace: Workspace, config: RadioPathConfig) {
    const { settings, numerology, contents, noiseVariances } = config;
    const [{ propagation }] = config.senders;
    const elementsOf = ({ layouts }: GridContents): number[] =>
      layouts.flatMap(({ elements }) => elements);
    this.numerology = numerology;
    this.places = mapDistinct(contents, (own) => ({
      elements: workspace.integersFrom(elementsOf(own)),
      pilots: own.pilots,
    }));
    const air = (this.air = new Air(workspace, {
      ...config,
      ...(settings.unfaded && {
        senders: config.senders.map((sender) => ({
          ...sender,
          propagation: withoutFading(sender.propagation),
        })),
      }),
      places: this.places,
      domain: settings.channel.domain,
    }));
    this.receivers = mapDistinct(contents, (own) => {
      const { pilots, layouts, interference, dataPowers, neighbourPower = 0 } = own;
      const { antennas } = air;
      const signalled = { numerology, pilots, elements: elementsOf(own), antennas };
      const estimator = createEstimator(workspace, signalled, {
        settings,
        propagation,
        arrivingPower: 1 + neighbourPower,
        air,
      });
      const ports = pilots.ports.length;
      return new Receiver(workspace, {
        numerology,
        ports,
        antennas,
        layouts,
        estimator,
        noiseVariances,
        interference,
        dataPowers,
      });
    });
    this.isIdeal = ESTIMATORS[settings.receiver.estimator].knows === "channel";
    this.noiseVariances = noiseVariances;
    this.contents = contents;
    const meterOf = onDemand((sequence) => {
      const { pilots, layouts, interference, sentPowers: dataPowers } = contents[sequence];
      const shape = { numerology, ports: pilots.ports.length, antennas: air.antennas };
      return new SinrMeter(workspace, { ...shape, layouts, interference, dataPowers });
    });
    this.meterAt = (sequence) => meterOf(contents.indexOf(contents[sequence]));
  }

  /** Receives a grid that the air has carried, at one SNR. The result is by layout, and valid until the next call. */
  receive(gridIndex: number, point: number): readonly CombinedSymbols[] {
    const reception = this.air.at(gridIndex, point);
    const symbols = this.receivers[reception.sequence].receive(reception, point);
    this.contents[reception.sequence].ratioMeter?.correct(symbols[0]);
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
    const meter = this.meterAt(this.air.arrivalOf(0).signal.sequence);
    return meter.measure(this.air.trueGains(), this.noiseVariances[point]);
  }

  elementSinrs(point: number): ArrayLike<number> {
    return this.trueSymbols(point).gains;
  }

  estimationError(): number | undefined {
    if (this.isIdeal) return undefined;
    const { estimates } = this.receivers[this.air.arrivalOf(0).signal.sequence];
    return meanSquaredDistance(estimates, this.air.trueGains());
  }

  recordEstimationError(trial: number, point: number, recorder: Recorder, metric: number): void {
    const error = trial < MEASURED_TRIALS ? this.estimationError() : undefined;
    if (error !== undefined) recorder.record(point, metric, error, 1);
  }
}
