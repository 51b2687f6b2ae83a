// Whole radio frames, as an antenna sends or receives them.
import { endianness } from "node:os";
import { addSamples, ContinuousChannel } from "../../channels/continuous-channel.js";
import type { SentGrids } from "../../channels/channel.js";
import { chunks, tabulate } from "../../phy/mathematics/lists.js";
import type { Workspace } from "../../phy/memory/workspace.js";
import { Waveform } from "../../phy/ofdm/grid.js";
import { Ofdm } from "../../phy/ofdm/ofdm.js";
import type { FrameSource } from "../links/shared/contract/frame-source.js";
import { type Recording, recordingOf } from "./recording.js";

/** The namespace of the keys that SigMF does not have. */
const EXTENSION = { name: "linksim", version: "1.0.0", optional: true };

export interface FrameRecordingConfig {
  readonly frames: number;
  readonly antenna: number;
  /** With it, the antenna is a receiving one. */
  readonly received?: { readonly snrDb: number; readonly seed: number };
  readonly description: string;
}

/** Adds a grid to the recording's samples. */
type Antenna = (gridIndex: number, sent: SentGrids, samples: Float32Array) => void;

function antennaOf(
  workspace: Workspace,
  { numerology, senders }: FrameSource,
  { antenna, received }: FrameRecordingConfig,
): Antenna {
  if (received) {
    const channel = new ContinuousChannel(workspace, { numerology, senders, antenna, ...received });
    return (gridIndex, sent, samples) => channel.carry(gridIndex, sent, samples);
  }
  const ofdm = new Ofdm(workspace, numerology);
  const waveform = new Waveform(workspace, numerology);
  return (gridIndex, [ports], samples) => {
    ofdm.modulate(ports[antenna], waveform);
    addSamples(samples, gridIndex * numerology.gridSamples, waveform.samples, 1);
  };
}

/** The first bit is the highest of its byte, and zeros fill the last byte. */
function hexOf(bits: Uint8Array): string {
  const bytes = chunks([...bits], 8).map((byte) =>
    byte.reduce((value, bit, place) => value | (bit << (7 - place)), 0),
  );
  return Buffer.from(bytes).toString("hex");
}

/** `workspace` is the one that the source was made in. */
export function recordFrames(
  workspace: Workspace,
  source: FrameSource,
  config: FrameRecordingConfig,
): Recording {
  const { numerology, gridsPerFrame, facts } = source;
  const grids = config.frames * gridsPerFrame;
  const samples = new Float32Array(2 * grids * numerology.gridSamples);
  const add = antennaOf(workspace, source, config);
  const annotations = tabulate(grids, (gridIndex) => {
    const { sent, label, payload } = source.send(gridIndex);
    add(gridIndex, sent, samples);
    return {
      "core:label": label,
      "core:comment": `frame ${Math.floor(gridIndex / gridsPerFrame)}`,
      ...(payload && { [`${EXTENSION.name}:payload`]: hexOf(payload) }),
    };
  });
  const data = Buffer.from(samples.buffer);
  const named = Object.entries({ ...facts, snr_db: config.received?.snrDb }).map(
    ([key, value]) => [`${EXTENSION.name}:${key}`, value] as const,
  );
  return recordingOf(endianness() === "LE" ? data : data.swap32(), numerology, annotations, {
    "core:description": config.description,
    "core:extensions": [EXTENSION],
    ...Object.fromEntries(named),
  });
}
