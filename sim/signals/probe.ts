import { noiseVarianceAt } from "../../channels/noise.js";
import { Carrier } from "../../phy/carrier.js";
import { Workspace } from "../../phy/memory/workspace.js";
import { Ofdm } from "../../phy/ofdm.js";
import { Grid, Waveform } from "../../phy/subframe.js";
import { createRadioLink, type RadioLinkSettings } from "../links/experiments.js";
import type { RadioLink, Snapshot } from "../links/snapshot.js";

/** The blocks that turn a grid into samples. */
interface Modulator {
  readonly carrier: Carrier;
  readonly ofdm: Ofdm;
  readonly grid: Grid;
  readonly waveform: Waveform;
}

/** One variant at one SNR, to look into trial by trial. */
export class Probe {
  readonly workspace = new Workspace();
  private readonly link: RadioLink;
  private modulator: Modulator | undefined;

  constructor(settings: RadioLinkSettings, seed: number, snrDb: number) {
    this.link = createRadioLink(this.workspace, settings, seed, [noiseVarianceAt(snrDb)]);
  }

  snapshot(trial: number): Snapshot {
    return this.link.snapshot(trial, 0);
  }

  /** What one port sent, on the whole carrier: also where the link samples its edges alone. Valid until the next call. */
  modulate(
    { carrier: own, sent }: Snapshot,
    port: number,
  ): Pick<Modulator, "carrier" | "waveform"> {
    const { carrier, ofdm, grid, waveform } = (this.modulator ??= this.modulatorFor(own));
    const { real, imaginary } = sent[port].elements;
    for (let element = 0; element < real.length; element++) {
      const place = carrier.element(
        own.symbolOf(element),
        own.carrierSubcarrier(own.subcarrierOf(element)),
      );
      grid.elements.real[place] = real[element];
      grid.elements.imaginary[place] = imaginary[element];
    }
    ofdm.modulate(grid, waveform);
    return { carrier, waveform };
  }

  private modulatorFor({
    resourceBlocks,
    cellId,
    controlSymbols,
    cyclicPrefix,
    direction,
  }: Carrier): Modulator {
    const { workspace } = this;
    const carrier = new Carrier({
      resourceBlocks,
      cellId,
      controlSymbols,
      cyclicPrefix,
      direction,
    });
    return {
      carrier,
      ofdm: new Ofdm(workspace, carrier),
      grid: new Grid(workspace, carrier),
      waveform: new Waveform(workspace, carrier),
    };
  }
}
