import { noiseVarianceAt } from "../../channels/noise.js";
import { Workspace } from "../../phy/memory/workspace.js";
import { Grid, Waveform } from "../../phy/ofdm/grid.js";
import type { Numerology } from "../../phy/ofdm/numerology.js";
import { Ofdm } from "../../phy/ofdm/ofdm.js";
import type { LinkSettings } from "../links/shared/contract/simulation.js";
import type { RadioLink, Snapshot } from "../links/shared/contract/snapshot.js";
import { simulationOf } from "../links/simulations.js";

/** The blocks that turn a grid into samples. */
interface Modulator {
  readonly numerology: Numerology;
  readonly ofdm: Ofdm;
  readonly grid: Grid;
  readonly waveform: Waveform;
}

/** One variant at one SNR, to look into trial by trial. */
export class Probe {
  private modulator: Modulator | undefined;

  private constructor(
    readonly workspace: Workspace,
    private readonly link: RadioLink,
  ) {}

  /** Nothing for a link that sends no grid. */
  static of(settings: LinkSettings, seed: number, snrDb: number): Probe | undefined {
    const workspace = new Workspace();
    const link = simulationOf(settings.link).create(workspace, settings, seed, [
      noiseVarianceAt(snrDb),
    ]);
    return "snapshot" in link ? new Probe(workspace, link) : undefined;
  }

  snapshot(trial: number): Snapshot {
    return this.link.snapshot(trial, 0);
  }

  /** What one port sent, on the whole band: also where the link samples its edges alone. Valid until the next call. */
  modulate(
    { numerology: own, wholeBand = own, sent }: Snapshot,
    port: number,
  ): Pick<Modulator, "numerology" | "waveform"> {
    const { workspace } = this;
    const { numerology, ofdm, grid, waveform } = (this.modulator ??= {
      numerology: wholeBand,
      ofdm: new Ofdm(workspace, wholeBand),
      grid: new Grid(workspace, wholeBand),
      waveform: new Waveform(workspace, wholeBand),
    });
    const targets = own.frequencies.map((frequency) => numerology.frequencies.indexOf(frequency));
    sent[port].symbols.forEach(({ real, imaginary }, symbol) =>
      targets.forEach((target, subcarrier) => {
        grid.symbols[symbol].real[target] = real[subcarrier];
        grid.symbols[symbol].imaginary[target] = imaginary[subcarrier];
      }),
    );
    ofdm.modulate(grid, waveform);
    return { numerology, waveform };
  }
}
