import { existsSync, mkdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import { rounded } from "../links/shared/contract/description.js";
import { loadScenario } from "../loading/load.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { Probe } from "../signals/probe.js";
import { record } from "../signals/recording.js";
import { writeFiles } from "../storage/atomic-write.js";
import { asJson } from "../storage/files.js";
import { tell, warn } from "./console.js";
import { chosenVariant } from "./variant-option.js";

/** Only a cell's signal depends on the SNR, through its users' reports, and a cell always has a list. */
const ANY_SNR_DB = 0;

interface WaveformOptions {
  readonly out: string;
  readonly force?: boolean;
  readonly variant?: string;
  readonly antenna: number;
  readonly trials: number;
  readonly seed?: string;
  readonly set?: readonly string[];
}

export function waveform(reference: string, options: WaveformOptions): void {
  const { out, force, antenna, trials } = options;
  const scenario = loadScenario(reference, options);
  scenario.warnings.forEach(warn);
  const { settings, summary } = chosenVariant(scenario, options.variant);
  const stem = out.replace(/\.sigmf(-data|-meta)?$/, "");
  if (/(^|[/\\])\.{0,2}$/.test(stem))
    throw ScenarioError.at(`--out ${out}`, "names no file; allowed: a name such as signals/uplink");
  const [dataFile, metaFile] = [`${stem}.sigmf-data`, `${stem}.sigmf-meta`];
  const existing = [dataFile, metaFile].find(existsSync);
  if (existing && !force)
    throw ScenarioError.at(
      existing,
      "is there already; choose another name with --out, or replace it with --force",
    );

  const snrDb =
    scenario.snrDb === "auto" ? ANY_SNR_DB : scenario.snrDb[Math.floor(scenario.snrDb.length / 2)];
  const probe = Probe.of(settings, scenario.seed, snrDb);
  if (!probe)
    throw ScenarioError.at(
      reference,
      `link ${scenario.link} has no waveform; allowed: any other link`,
    );
  const ports = probe.snapshot(0).sent.length;
  if (antenna >= ports)
    throw ScenarioError.at(
      `--antenna ${antenna}`,
      `no such transmit antenna; allowed: ${ports > 1 ? `0 to ${ports - 1}` : "0"}`,
    );
  const description = `${scenario.name}, variant ${summary.name}, link ${scenario.link}, seed ${scenario.seed}: what antenna ${antenna} sends, before the channel`;
  const { data, meta, numerology } = record(probe, { antenna, trials, description });
  mkdirSync(dirname(stem), { recursive: true });
  writeFiles(
    { [basename(dataFile)]: () => data, [basename(metaFile)]: () => asJson(meta) },
    dirname(stem),
  );
  tell(
    `Wrote ${dataFile} and ${metaFile}: ${rounded(1000 * trials * numerology.gridSeconds, 6)} ms at ${numerology.sampleRateHz / 1e6} MHz.`,
  );
}
