import { tabulate } from "../phy/mathematics/lists.js";
import type { Workspace } from "../phy/memory/workspace.js";
import { Grid } from "../phy/ofdm/grid.js";
import type { FrontEndTuning } from "../phy/receiver/front-end.js";
import { type Places, Reception } from "../phy/receiver/reception.js";
import type { ChannelConfig, SentGrids, TimeDomainChannel } from "./channel.js";

/** Different SNRs mostly ask for the same few tunings of a grid. */
const KEPT_TUNINGS = 3;

interface Tuned extends FrontEndTuning {
  readonly signal: Reception;
}

interface Slot {
  /** By sender and port. */
  readonly grids: readonly (readonly Grid[])[];
  /** The same, with none for a silent sender. */
  readonly sent: (readonly Grid[])[];
  /** They are made as they are needed. */
  readonly tuned: Tuned[];
  /** How many tunings this grid has had. */
  taken: number;
}

const SILENCE: readonly Grid[] = [];

/**
 * Stands for a receiver's buffer of samples. The channel computes only the FFT windows, so this keeps
 * what was sent, and carries it over the same fading again when the windows or the oscillator move.
 */
export class StoredSamples {
  private readonly slots: readonly Slot[];

  /** `received` is room for each antenna's grid. */
  constructor(
    private readonly workspace: Workspace,
    private readonly config: ChannelConfig & { readonly places: readonly Places[] },
    private readonly channel: TimeDomainChannel,
    grids: number,
    private readonly received: readonly Grid[],
  ) {
    this.slots = tabulate(grids, () => ({
      grids: config.senders.map(({ propagation }) =>
        tabulate(propagation.transmitAntennas, () => new Grid(workspace, config.numerology)),
      ),
      sent: config.senders.map(() => SILENCE),
      tuned: [],
      taken: 0,
    }));
  }

  keep(gridIndex: number, sent: SentGrids): void {
    const slot = this.slots[gridIndex % this.slots.length];
    slot.taken = 0;
    for (let sender = 0; sender < sent.length; sender++) {
      slot.sent[sender] = sent[sender].length > 0 ? slot.grids[sender] : SILENCE;
      for (let port = 0; port < sent[sender].length; port++) {
        const { handle } = sent[sender][port].elements;
        this.workspace.kernels.addScaled(
          slot.grids[sender][port].elements.handle,
          handle,
          handle,
          0,
        );
      }
    }
  }

  /** A kept grid without noise, under a tuning. */
  take(gridIndex: number, sequence: number, tuning: Readonly<FrontEndTuning>): Reception {
    const { received } = this;
    const { windowShiftSamples, frequencyShiftHz } = tuning;
    const slot = this.slots[gridIndex % this.slots.length];
    for (let index = 0; index < Math.min(slot.taken, KEPT_TUNINGS); index++) {
      const kept = slot.tuned[index];
      if (
        kept.windowShiftSamples === windowShiftSamples &&
        kept.frequencyShiftHz === frequencyShiftHz
      )
        return kept.signal;
    }
    const places = this.config.places[sequence];
    const tuned = (slot.tuned[slot.taken++ % KEPT_TUNINGS] ??= {
      ...tuning,
      signal: new Reception(this.workspace, places, received.length),
    });
    tuned.windowShiftSamples = windowShiftSamples;
    tuned.frequencyShiftHz = frequencyShiftHz;
    this.channel.carryTuned(gridIndex, slot.sent, received, tuning);
    for (let antenna = 0; antenna < received.length; antenna++)
      tuned.signal.take(places, sequence, antenna, received[antenna]);
    return tuned.signal;
  }
}
