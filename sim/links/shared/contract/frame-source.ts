// Whole radio frames, as `linksim waveform --frames` records them.
import type { Sender, SentGrids } from "../../../../channels/channel.js";
import type { Numerology } from "../../../../phy/ofdm/numerology.js";

/** It is valid until the next one is sent. */
export interface SentGrid {
  readonly sent: SentGrids;
  /** What the grid is called, such as `subframe 5`. */
  readonly label: string;
  /** The user's block, one bit a byte, if the grid carries one. */
  readonly payload?: Uint8Array;
}

export interface FrameSource {
  readonly numerology: Numerology;
  readonly gridsPerFrame: number;
  /** The wanted transmitter first. */
  readonly senders: readonly Sender[];
  /** What a receiver must be told, or can check its findings against. */
  readonly facts: Readonly<Record<string, number | string>>;
  /** Of what would keep a receiver of the standard from the data. */
  readonly warnings: readonly string[];
  /** Dotted keys that shape the frames, even where they change nothing in a run. */
  readonly honouredKeys: readonly string[];
  /** `gridIndex` counts from the start of frame 0. */
  send(gridIndex: number): SentGrid;
}
