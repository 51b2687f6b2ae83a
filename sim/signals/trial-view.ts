// One trial of every variant, for the report's pictures.
import { type Carrier, SUBCARRIER_SPACING_HZ } from "../../phy/carrier.js";
import type { CombinedSymbols } from "../../phy/combiner.js";
import { toDb } from "../../phy/mathematics/decibels.js";
import { tabulate } from "../../phy/mathematics/sequences.js";
import { Grid } from "../../phy/subframe.js";
import type { Levels, SignalView, TrialView } from "../../reports/trial-view.js";
import { sweepTitle } from "../../reports/wording.js";
import { rounded } from "../links/description.js";
import type { Snapshot } from "../links/snapshot.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import type { Scenario } from "../scenario/scenario.js";
import { Probe } from "./probe.js";
import { powerSpectrum } from "./spectrum.js";

/** More would show nothing more, and slow the page down. */
const MOST_SYMBOLS = 2000;
const LOWEST_LEVEL_DB = -80;

const levelDb = (power: number): number => rounded(Math.max(toDb(power), LOWEST_LEVEL_DB), 2);
const inMhz = (spacings: number): number => (spacings * SUBCARRIER_SPACING_HZ) / 1e6;

export function viewTrial(
  { cases, seed, sweep }: Scenario,
  trial: number,
  snrDb: number,
): TrialView {
  const signals = cases.flat().map(({ settings, summary: { name, sweepValue } }): SignalView => {
    if (settings.link === "code")
      throw ScenarioError.at("--trial", "link code has no carrier; allowed: any other link");
    const probe = new Probe(settings, seed, snrDb);
    const snapshot = probe.snapshot(trial);
    const {
      carrier: { fftSize },
      waveform,
    } = probe.modulate(snapshot, 0);
    return {
      name: sweep ? `${name}, ${sweepTitle(sweep.key, sweepValue)}` : name,
      constellation: snapshot.symbols && constellationOf(snapshot.symbols),
      spectrum: {
        frequenciesMhz: tabulate(fftSize, (bin) => inMhz(bin - fftSize / 2)),
        levelsDb: powerSpectrum(probe.workspace, waveform.samples, fftSize).map(levelDb),
      },
      responses: tabulate(settings.antennas.rx, (antenna) => responseOf(probe, snapshot, antenna)),
    };
  });
  return { trial, snrDb, signals };
}

function constellationOf({ matched, gains }: CombinedSymbols): SignalView["constellation"] {
  const count = Math.min(matched.columns, MOST_SYMBOLS);
  const places = tabulate(count, (index) => Math.floor((index * matched.columns) / count)).filter(
    (place) => gains[place] > 0,
  );
  const equalised = (parts: Float32Array): number[] =>
    places.map((place) => rounded(parts[place] / gains[place], 3));
  return { real: equalised(matched.real), imaginary: equalised(matched.imaginary) };
}

function responseOf(
  { workspace }: Probe,
  { carrier, channel, subframeIndex }: Snapshot,
  antenna: number,
): Levels {
  const response = new Grid(workspace, carrier);
  channel.response(subframeIndex, 0, 0, antenna, response);
  const [{ real, imaginary }] = response.symbols;
  return withGap(
    carrier,
    tabulate(carrier.subcarriers, (subcarrier) => inMhz(carrier.frequencyIndex(subcarrier))),
    tabulate(carrier.subcarriers, (subcarrier) =>
      levelDb(real[subcarrier] ** 2 + imaginary[subcarrier] ** 2),
    ),
  );
}

/** No line joins the edges of a carrier whose middle is left out. */
function withGap(
  carrier: Carrier,
  frequenciesMhz: readonly number[],
  levelsDb: readonly (number | null)[],
): Levels {
  if (carrier.omittedSubcarriers === 0) return { frequenciesMhz, levelsDb };
  const middle = carrier.subcarriers / 2;
  return {
    frequenciesMhz: frequenciesMhz.toSpliced(middle, 0, 0),
    levelsDb: levelsDb.toSpliced(middle, 0, null),
  };
}
