import { SymbolChannel } from "../../../channels/symbol-channel.js";
import { BlockModem } from "../../../phy/coding/block-modem.js";
import type { Codec } from "../../../phy/coding/codec.js";
import { ConvolutionalCodec, Uncoded } from "../../../phy/coding/short-block-codecs.js";
import { TurboCodec } from "../../../phy/coding/turbo-codec.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import { BITS_PER_SYMBOL } from "../../../phy/modulation/qam.js";
import { RandomStream } from "../../../phy/random/random-stream.js";
import type { Experiment } from "../../engine/batch.js";
import { metricIndex } from "../shared/contract/metrics.js";
import type { Observation, Observer } from "../shared/contract/observation.js";
import { CODE_METRICS } from "./metrics.js";
import { crcOf, planTurboCode } from "./plan.js";
import type { CodeSettings } from "./schema.js";

const BLER = metricIndex(CODE_METRICS, "bler");
const BER = metricIndex(CODE_METRICS, "ber");

function createCodec(workspace: Workspace, { code, receiver }: CodeSettings): Codec {
  if (code.type === "turbo")
    return new TurboCodec(workspace, planTurboCode(code), receiver.turboIterations);
  const config = { payloadBits: code.infoBits, crc: crcOf(code), codedBits: code.codedBits };
  return code.type === "none"
    ? new Uncoded(workspace, config)
    : new ConvolutionalCodec(workspace, config);
}

/** Encoder → modulator → AWGN → demodulator → decoder. */
export class CodeLink implements Experiment, Observation {
  private readonly payloads: RandomStream;
  private readonly modem: BlockModem;
  private readonly channel: SymbolChannel;
  private readonly noScrambling: Bits;

  constructor(
    workspace: Workspace,
    settings: CodeSettings,
    seed: number,
    private readonly noiseVariances: readonly number[],
  ) {
    const { codedBits, modulation } = settings.code;
    this.payloads = new RandomStream(workspace, seed, "payload");
    this.modem = new BlockModem(workspace, createCodec(workspace, settings), modulation);
    this.channel = new SymbolChannel(workspace, seed, codedBits / BITS_PER_SYMBOL[modulation]);
    this.noScrambling = workspace.bits(codedBits);
  }

  runTrial(trial: number, points: readonly number[], recorder: Observer): void {
    const { modem, channel, noScrambling } = this;
    this.payloads.fillBits(modem.payload, trial);
    modem.encode();
    const sent = modem.modulate(0, 0, noScrambling);
    channel.draw(trial);
    for (const point of points) {
      modem.reset();
      const passed = modem.decode(0, noScrambling, channel.pass(sent, this.noiseVariances[point]));
      const bitErrors = modem.bitErrors();
      recorder.record(point, BLER, passed && bitErrors === 0 ? 0 : 1, 1);
      recorder.record(point, BER, bitErrors, modem.codec.payloadBits);
      recorder.observe?.(point, this);
    }
  }

  /** All symbols have the same. */
  elementSinrs(point: number): number[] {
    return [1 / this.noiseVariances[point]];
  }
}
