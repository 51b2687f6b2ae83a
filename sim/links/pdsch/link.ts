import { TransportDecoder } from "../../../phy/coding/transport-decoder.js";
import { ORDINARY_SUBFRAMES, ordinarySubframe } from "../../../phy/downlink/common-signals.js";
import { dataElements } from "../../../phy/downlink/pdsch-layout.js";
import type { Bits, Floats, Workspace } from "../../../phy/memory/workspace.js";
import { SoftDemodulator } from "../../../phy/modulation.js";
import { RandomStream } from "../../../phy/random-stream.js";
import type { Experiment, Recorder } from "../../engine/batch.js";
import { Downlink } from "../downlink/downlink.js";
import { SymbolTraffic, type Traffic, type TrafficContext } from "../downlink/traffic.js";
import { estimationErrorIndex, LINK_METRICS, metricIndex } from "../metrics.js";
import { type PdschPlan, planPdsch } from "./plan.js";
import type { PdschSettings } from "./schema.js";
import { PdschTransmitter, scramblingBySubframe } from "./transmitter.js";

const BLER = metricIndex(LINK_METRICS.pdsch, "bler");
const BER = metricIndex(LINK_METRICS.pdsch, "ber");
const RAW_BER = metricIndex(LINK_METRICS.pdsch, "rawBer");
const THROUGHPUT = metricIndex(LINK_METRICS.pdsch, "throughput");
const RESIDUAL_BLER = metricIndex(LINK_METRICS.pdsch, "residualBler");
const ESTIMATION_ERROR = estimationErrorIndex(LINK_METRICS.pdsch);

const HARQ_ROUND_TRIP_SECONDS = 8e-3;

/** A neighbour has a user on each channel of the same mapping, and on each RB that is left over. */
function neighbourData({ mapping, modulation }: PdschPlan, context: TrafficContext): Traffic {
  const byOwner: (number[] | undefined)[] = [];
  for (const { element, owner } of dataElements(context.carrier, mapping, ORDINARY_SUBFRAMES[0]))
    (byOwner[owner] ??= []).push(element);
  const users = byOwner.filter((elements) => elements !== undefined);
  return new SymbolTraffic(context, { purpose: "data", users, modulation, studied: true });
}

/** Downlink data. A trial is one transport block, sent until its CRC passes or no version is left. */
export class PdschLink implements Experiment {
  private readonly payloads: RandomStream;
  private readonly transmitter: PdschTransmitter;
  private readonly downlink: Downlink;
  private readonly demodulator: SoftDemodulator;
  private readonly decoder: TransportDecoder;

  private readonly scrambling: readonly Bits[];
  private readonly payload: Bits;
  /** The latest transmission's, before descrambling. */
  private readonly softBits: Floats;
  /** How many of this trial's transmissions some SNR point has needed so far. */
  private carried = 0;

  constructor(
    private readonly workspace: Workspace,
    settings: PdschSettings,
    seed: number,
    noiseVariances: readonly number[],
  ) {
    const plan = planPdsch(settings);
    const { cell, propagation, coding, elements } = plan;
    this.scrambling = scramblingBySubframe(workspace, plan);
    this.payloads = new RandomStream(workspace, seed, "payload");
    this.transmitter = new PdschTransmitter(workspace, plan, this.scrambling);
    this.downlink = new Downlink(workspace, {
      settings,
      cell,
      propagation,
      layoutsIn: (subframe) => [{ elements: elements[subframe] }],
      trafficFor: (context) => neighbourData(plan, context),
      seed,
      subframeStartsSeconds: coding.redundancyVersions.map(
        (_, index) => index * HARQ_ROUND_TRIP_SECONDS,
      ),
      noiseVariances,
    });
    this.demodulator = new SoftDemodulator(workspace, plan.modulation);
    this.decoder = new TransportDecoder(workspace, coding, settings.receiver.turboIterations);
    this.payload = workspace.bits(coding.payloadBits);
    this.softBits = workspace.floats(coding.codedBits);
  }

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    this.payloads.fillBits(this.payload, trial);
    this.transmitter.load(this.payload);
    this.downlink.draw(trial);
    this.carried = 0;
    for (const point of points) {
      let passed = this.receive(trial, 0, point);
      let bitErrors = this.countBitErrors();
      recorder.record(point, BLER, passed && bitErrors === 0 ? 0 : 1, 1);
      recorder.record(point, BER, bitErrors, this.payload.length);
      recorder.record(point, RAW_BER, this.countRawErrors(), this.softBits.length);
      this.downlink.recordEstimationError(trial, point, recorder, ESTIMATION_ERROR);

      let transmissions = 1;
      for (; !passed && transmissions < this.transmitter.sentBits.length; transmissions++) {
        passed = this.receive(trial, transmissions, point);
        bitErrors = this.countBitErrors();
      }
      const delivered = passed && bitErrors === 0 ? 1 : 0;
      recorder.record(point, THROUGHPUT, transmissions - delivered, transmissions);
      recorder.record(point, RESIDUAL_BLER, 1 - delivered, 1);
    }
  }

  /** Combines a transmission with the block's earlier ones, and returns whether the CRC passed. */
  private receive(trial: number, transmission: number, point: number): boolean {
    const { downlink, softBits } = this;
    const subframe = ordinarySubframe(trial + transmission);
    if (transmission === this.carried) {
      downlink.prepare(trial, transmission, subframe);
      this.transmitter.send(transmission, subframe, downlink.grids);
      downlink.carry(trial, transmission, subframe);
      this.carried++;
    }
    this.demodulator.demodulate(downlink.receive(transmission, point), softBits);
    return this.decoder.decode(transmission, softBits, this.scrambling[subframe]);
  }

  private countBitErrors(): number {
    const { payload, decoder } = this;
    return this.workspace.kernels.countBitErrors(
      payload.byteOffset,
      decoder.payload.byteOffset,
      payload.length,
    );
  }

  private countRawErrors(): number {
    const sentBits = this.transmitter.sentBits[0];
    return this.workspace.kernels.countSoftErrors(
      this.softBits.byteOffset,
      sentBits.byteOffset,
      sentBits.length,
    );
  }
}
