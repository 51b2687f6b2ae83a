// One trial of every variant, for the report's pictures.
import { toDb } from "../../phy/mathematics/decibels.js";
import { tabulate } from "../../phy/mathematics/lists.js";
import type { CombinedSymbols } from "../../phy/modulation/combined-symbols.js";
import { Grid } from "../../phy/ofdm/grid.js";
import type { Numerology } from "../../phy/ofdm/numerology.js";
import type { Levels, SignalView, TrialView } from "../../reports/trial-view.js";
import { sweepTitle } from "../../reports/wording.js";
import { rounded } from "../links/shared/contract/description.js";
import type { Snapshot } from "../links/shared/contract/snapshot.js";
import type { Scenario } from "../loading/scenario.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { Probe } from "./probe.js";
import { powerSpectrum } from "./spectrum.js";

/** More would show nothing more, and slow the page down. */
const MOST_SYMBOLS = 2000;
const LOWEST_LEVEL_DB = -80;

const levelDb = (power: number): number => rounded(Math.max(toDb(power), LOWEST_LEVEL_DB), 2);
const inMhz = (spacings: number, { spacingHz }: Numerology): number => (spacings * spacingHz) / 1e6;

export function viewTrial(
  { cases, seed, sweep }: Scenario,
  trial: number,
  snrDb: number,
): TrialView {
  const signals = cases.flat().map(({ settings, summary: { name, sweepValue } }): SignalView => {
    const probe = Probe.of(settings, seed, snrDb);
    if (!probe)
      throw ScenarioError.at(
        "--trial",
        `link ${settings.link} has no carrier; allowed: any other link`,
      );
    const snapshot = probe.snapshot(trial);
    const { numerology, waveform } = probe.modulate(snapshot, 0);
    const { fftSize } = numerology;
    return {
      name: sweep ? `${name}, ${sweepTitle(sweep.key, sweepValue)}` : name,
      constellation: snapshot.symbols && constellationOf(snapshot.symbols),
      spectrum: {
        frequenciesMhz: tabulate(fftSize, (bin) => inMhz(bin - fftSize / 2, numerology)),
        levelsDb: powerSpectrum(probe.workspace, waveform.samples, fftSize).map(levelDb),
      },
      responses: tabulate(snapshot.channel.antennas, (antenna) =>
        responseOf(probe, snapshot, antenna),
      ),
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
  { numerology, channel, gridIndex }: Snapshot,
  antenna: number,
): Levels {
  const { frequencies } = numerology;
  const response = new Grid(workspace, numerology);
  channel.response(gridIndex, 0, 0, antenna, response);
  const [{ real, imaginary }] = response.symbols;
  const frequenciesMhz = frequencies.map((frequency) => inMhz(frequency, numerology));
  const levelsDb: (number | null)[] = frequencies.map((_, at) =>
    levelDb(real[at] ** 2 + imaginary[at] ** 2),
  );
  // No line joins the edges of a band whose middle is left out. A DC null is no such gap.
  const gap = frequencies.findIndex((frequency, at) => frequency - frequencies[at - 1] > 2);
  if (gap < 0) return { frequenciesMhz, levelsDb };
  return {
    frequenciesMhz: frequenciesMhz.toSpliced(gap, 0, 0),
    levelsDb: levelsDb.toSpliced(gap, 0, null),
  };
}
