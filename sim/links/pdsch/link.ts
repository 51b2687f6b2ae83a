import { type Channel, createChannel } from "../../../channels/channel.js";
import { WhiteNoise } from "../../../channels/noise.js";
import { leakagePower } from "../../../channels/statistics.js";
import { ORDINARY_SUBFRAMES } from "../../../phy/downlink/common-signals.js";
import { tabulate } from "../../../phy/mathematics/sequences.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream } from "../../../phy/random-stream.js";
import { Grid } from "../../../phy/subframe.js";
import type { Experiment, Recorder } from "../../engine/batch.js";
import { LINK_METRICS, metricIndex } from "../metrics.js";
import { planPdsch } from "./plan.js";
import { PdschReceiver } from "./receiver.js";
import { AntennaRows, Reception } from "./reception.js";
import type { PdschSettings } from "./schema.js";
import { createSharedTables, type SharedTables } from "./shared-tables.js";
import { PdschTransmitter } from "./transmitter.js";

const BLER = metricIndex(LINK_METRICS.pdsch, "bler");
const BER = metricIndex(LINK_METRICS.pdsch, "ber");
const RAW_BER = metricIndex(LINK_METRICS.pdsch, "rawBer");
const THROUGHPUT = metricIndex(LINK_METRICS.pdsch, "throughput");
const RESIDUAL_BLER = metricIndex(LINK_METRICS.pdsch, "residualBler");

const HARQ_ROUND_TRIP_SECONDS = 8e-3;

/** One transmission as it arrived. Signal and noise stay apart, so that every SNR can use it. */
interface Arrival {
  readonly signal: Reception;
  readonly noise: Reception;
  readonly trueChannel: AntennaRows | undefined;
  /** The trial that it belongs to. */
  trial: number;
}

/** The subframe number sets scrambling and pilot values. Trials take the ordinary ones in turn. */
function subframeOf(trial: number, transmission: number): number {
  return ORDINARY_SUBFRAMES[(trial + transmission) % ORDINARY_SUBFRAMES.length];
}

/** Downlink data. A trial is one transport block, sent until its CRC passes or no version is left. */
export class PdschLink implements Experiment {
  private readonly tables: SharedTables;
  private readonly payloads: RandomStream;
  private readonly otherTraffic: RandomStream | undefined;
  private readonly transmitter: PdschTransmitter;
  private readonly channel: Channel;
  private readonly whiteNoise: WhiteNoise;
  private readonly receiver: PdschReceiver;

  private readonly payload: Bits;
  private readonly sent: Grid;
  private readonly received: readonly Grid[];
  private readonly scratch: Grid;
  private readonly arrivals: readonly Arrival[];
  private readonly noisy: Reception;

  constructor(
    private readonly workspace: Workspace,
    settings: PdschSettings,
    seed: number,
    private readonly noiseVariances: readonly number[],
  ) {
    const plan = planPdsch(settings);
    const { carrier, propagation, coding } = plan;
    const { domain } = settings.channel;
    const antennas = propagation.receiveAntennas;
    const filled = settings.carrier.unusedElements === "filled";
    const leakage = domain === "time" ? leakagePower(propagation, carrier) : 0;
    const subframeStartsSeconds = coding.redundancyVersions.map(
      (_, index) => index * HARQ_ROUND_TRIP_SECONDS,
    );
    const tables = createSharedTables(workspace, plan);

    this.tables = tables;
    this.payloads = new RandomStream(workspace, seed, "payload");
    this.otherTraffic = filled ? new RandomStream(workspace, seed, "other traffic") : undefined;
    this.transmitter = new PdschTransmitter(workspace, plan, tables);
    this.channel = createChannel(workspace, {
      carrier,
      propagation,
      domain,
      seed,
      subframeStartsSeconds,
    });
    this.whiteNoise = new WhiteNoise(workspace, seed);
    this.receiver = new PdschReceiver(
      workspace,
      plan,
      tables,
      settings.receiver,
      noiseVariances.map((variance) => variance + leakage),
    );

    this.payload = workspace.bits(coding.payloadBits);
    this.sent = new Grid(workspace, carrier);
    this.received = tabulate(antennas, () => new Grid(workspace, carrier));
    this.scratch = new Grid(workspace, carrier);
    this.arrivals = coding.redundancyVersions.map(() => ({
      signal: new Reception(workspace, tables, antennas),
      noise: new Reception(workspace, tables, antennas),
      trueChannel:
        settings.receiver.estimator === "ideal"
          ? new AntennaRows(workspace, antennas, plan.elements.length)
          : undefined,
      trial: -1,
    }));
    this.noisy = new Reception(workspace, tables, antennas);
  }

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    this.payloads.fillBits(this.payload, trial);
    this.transmitter.load(this.payload);
    this.channel.draw(trial);
    for (const point of points) {
      let passed = this.receive(trial, 0, point);
      let bitErrors = this.countBitErrors();
      recorder.record(point, BLER, passed && bitErrors === 0 ? 0 : 1, 1);
      recorder.record(point, BER, bitErrors, this.payload.length);
      recorder.record(point, RAW_BER, this.countRawErrors(), this.receiver.softBits.length);

      let transmissions = 1;
      for (; !passed && transmissions < this.arrivals.length; transmissions++) {
        passed = this.receive(trial, transmissions, point);
        bitErrors = this.countBitErrors();
      }
      const delivered = passed && bitErrors === 0 ? 1 : 0;
      recorder.record(point, THROUGHPUT, transmissions - delivered, transmissions);
      recorder.record(point, RESIDUAL_BLER, 1 - delivered, 1);
    }
  }

  private receive(trial: number, transmission: number, point: number): boolean {
    const arrival = this.arrivals[transmission];
    if (arrival.trial !== trial) this.transmit(trial, transmission, arrival);
    this.noisy.mix(arrival.signal, arrival.noise, Math.sqrt(this.noiseVariances[point]));
    return this.receiver.decode(
      point,
      transmission,
      subframeOf(trial, transmission),
      this.noisy,
      arrival.trueChannel?.all,
    );
  }

  private transmit(trial: number, transmission: number, arrival: Arrival): void {
    const { sent, received, scratch, tables } = this;
    const subframe = subframeOf(trial, transmission);
    this.otherTraffic?.fillQpsk(sent.elements, trial, transmission);
    tables.pilots.place(subframe, sent);
    this.transmitter.send(transmission, subframe, sent);
    this.channel.carry(transmission, sent, received);
    for (let antenna = 0; antenna < received.length; antenna++) {
      arrival.signal.take(subframe, antenna, received[antenna]);
      this.whiteNoise.draw(trial, transmission, antenna, scratch.elements);
      arrival.noise.take(subframe, antenna, scratch);
      if (!arrival.trueChannel) continue;
      this.channel.response(transmission, antenna, scratch);
      const row = arrival.trueChannel.rows[antenna];
      this.workspace.kernels.gather(
        row.handle,
        scratch.elements.handle,
        tables.elements.byteOffset,
      );
    }
    arrival.trial = trial;
  }

  private countBitErrors(): number {
    const { payload, receiver } = this;
    return this.workspace.kernels.countBitErrors(
      payload.byteOffset,
      receiver.payload.byteOffset,
      payload.length,
    );
  }

  private countRawErrors(): number {
    const sentBits = this.transmitter.sentBits[0];
    return this.workspace.kernels.countSoftErrors(
      this.receiver.softBits.byteOffset,
      sentBits.byteOffset,
      sentBits.length,
    );
  }
}
