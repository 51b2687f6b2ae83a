// What an antenna sends in some trials, as a SigMF 1.2 recording.
import { createHash } from "node:crypto";
import { tabulate } from "../../phy/mathematics/lists.js";
import type { ComplexMatrix } from "../../phy/memory/complex-matrix.js";
import type { Numerology } from "../../phy/ofdm/numerology.js";
import { VERSION } from "../version.js";
import type { Probe } from "./probe.js";

const FLOAT_BYTES = 4;

export interface Recording {
  readonly data: Buffer;
  readonly meta: object;
  readonly numerology: Numerology;
  readonly seconds: number;
}

export interface RecordingConfig {
  readonly antenna: number;
  /** Each gives a subframe. */
  readonly trials: number;
  readonly description: string;
}

export function record(probe: Probe, { antenna, trials, description }: RecordingConfig): Recording {
  const parts = tabulate(trials, (trial) => {
    const snapshot = probe.snapshot(trial);
    const { numerology, waveform } = probe.modulate(snapshot, antenna);
    return { numerology, subframe: snapshot.subframe, bytes: interleaved(waveform.samples) };
  });
  const [{ numerology }] = parts;
  const data = Buffer.concat(parts.map(({ bytes }) => bytes));
  const annotations = parts.map(({ subframe }, trial) => ({
    "core:label": `subframe ${subframe}`,
    "core:comment": `trial ${trial}`,
  }));
  return recordingOf(data, numerology, annotations, { "core:description": description });
}

/** `annotations` are by grid, and `about` holds further global keys. */
export function recordingOf(
  data: Buffer,
  numerology: Numerology,
  annotations: readonly object[],
  about: object,
): Recording {
  const edgeHz = (Math.max(...numerology.frequencies.map(Math.abs)) + 0.5) * numerology.spacingHz;
  const meta = {
    global: {
      "core:version": "1.2.0",
      "core:datatype": "cf32_le",
      "core:sample_rate": numerology.sampleRateHz,
      "core:num_channels": 1,
      "core:sha512": createHash("sha512").update(data).digest("hex"),
      "core:recorder": `linksim ${VERSION}`,
      ...about,
    },
    captures: [{ "core:sample_start": 0 }],
    annotations: annotations.map((annotation, gridIndex) => ({
      "core:sample_start": gridIndex * numerology.gridSamples,
      "core:sample_count": numerology.gridSamples,
      "core:freq_lower_edge": -edgeHz,
      "core:freq_upper_edge": edgeHz,
      ...annotation,
    })),
  };
  return { data, meta, numerology, seconds: annotations.length * numerology.gridSeconds };
}

function interleaved({ real, imaginary, columns }: ComplexMatrix): Buffer {
  const bytes = Buffer.alloc(2 * FLOAT_BYTES * columns);
  for (let sample = 0; sample < columns; sample++) {
    bytes.writeFloatLE(real[sample], 2 * FLOAT_BYTES * sample);
    bytes.writeFloatLE(imaginary[sample], 2 * FLOAT_BYTES * sample + FLOAT_BYTES);
  }
  return bytes;
}
