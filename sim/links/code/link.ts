import { WhiteNoise } from "../../../channels/noise.js";
import { Combiner } from "../../../phy/combiner.js";
import { complex } from "../../../phy/mathematics/complex.js";
import { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Floats, Workspace } from "../../../phy/memory/workspace.js";
import { BITS_PER_SYMBOL, Modulator, SoftDemodulator } from "../../../phy/modulation.js";
import { RandomStream } from "../../../phy/random-stream.js";
import type { Experiment, Recorder } from "../../engine/batch.js";
import { LINK_METRICS, metricIndex } from "../metrics.js";
import { type Codec, createCodec } from "./codecs.js";
import type { CodeSettings } from "./schema.js";

const BLER = metricIndex(LINK_METRICS.code, "bler");
const BER = metricIndex(LINK_METRICS.code, "ber");

/** Encoder → modulator → AWGN → demodulator → decoder. */
export class CodeLink implements Experiment {
  private readonly payloadBits: number;
  private readonly payloads: RandomStream;
  private readonly codec: Codec;
  private readonly modulator: Modulator;
  private readonly whiteNoise: WhiteNoise;
  private readonly combiner: Combiner;
  private readonly demodulator: SoftDemodulator;
  private readonly sent: ComplexMatrix;
  private readonly noise: ComplexMatrix;
  private readonly received: ComplexMatrix;
  private readonly unitGains: ComplexMatrix;
  /** All symbols have the same noise, and no decoder depends on the soft bits' scale. */
  private readonly weights: Floats;
  private readonly softBits: Floats;

  constructor(
    private readonly workspace: Workspace,
    settings: CodeSettings,
    seed: number,
    private readonly noiseVariances: readonly number[],
  ) {
    const { infoBits, codedBits, modulation } = settings.code;
    const symbols = codedBits / BITS_PER_SYMBOL[modulation];
    this.payloadBits = infoBits;
    this.payloads = new RandomStream(workspace, seed, "payload");
    this.codec = createCodec(workspace, settings);
    this.modulator = new Modulator(workspace, modulation);
    this.whiteNoise = new WhiteNoise(workspace, seed);
    this.combiner = new Combiner(workspace, symbols);
    this.demodulator = new SoftDemodulator(workspace, modulation);
    this.sent = ComplexMatrix.zeros(workspace, 1, symbols);
    this.noise = ComplexMatrix.zeros(workspace, 1, symbols);
    this.received = ComplexMatrix.zeros(workspace, 1, symbols);
    this.unitGains = ComplexMatrix.from(workspace, 1, symbols, () => complex(1));
    this.weights = workspace.floats(symbols).fill(1);
    this.softBits = workspace.floats(codedBits);
  }

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    const { codec, sent, noise, received, softBits } = this;
    this.modulator.modulate(codec.encode(this.payloads, trial), sent);
    this.whiteNoise.draw(trial, 0, 0, noise);
    for (const point of points) {
      this.workspace.kernels.addScaled(
        received.handle,
        sent.handle,
        noise.handle,
        Math.sqrt(this.noiseVariances[point]),
      );
      this.combiner.combine(received, this.unitGains, this.weights);
      this.demodulator.demodulate(this.combiner, softBits);
      const bitErrors = codec.decode(softBits);
      recorder.record(point, BLER, bitErrors > 0 || codec.crcFailed ? 1 : 0, 1);
      recorder.record(point, BER, bitErrors, this.payloadBits);
    }
  }
}
