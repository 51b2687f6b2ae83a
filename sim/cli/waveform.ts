import { existsSync, mkdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import { Workspace } from "../../phy/memory/workspace.js";
import { linkCalled, linksWith } from "../links/definitions.js";
import { rounded } from "../links/shared/contract/description.js";
import { loadScenario } from "../loading/load.js";
import type { Scenario, Variant } from "../loading/scenario.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { recordFrames } from "../signals/frame-recording.js";
import { Probe } from "../signals/probe.js";
import { record, type Recording } from "../signals/recording.js";
import { writeFiles } from "../storage/atomic-write.js";
import { asJson } from "../storage/files.js";
import { tell, warn } from "./console.js";
import { blaming, warnUnlessHonoured } from "./settings-trouble.js";
import { chosenVariant } from "./variant-option.js";

/** Only a cell's signal depends on the SNR, through its users' reports, and a cell always has a list. */
const ANY_SNR_DB = 0;

interface WaveformOptions {
  readonly out: string;
  readonly force?: boolean;
  readonly variant?: string;
  readonly antenna: number;
  readonly trials: number;
  readonly frames?: number;
  readonly received?: boolean;
  readonly snr?: number;
  readonly seed?: string;
  readonly set?: readonly string[];
}

export function waveform(reference: string, options: WaveformOptions): void {
  const { out, force, frames } = options;
  checkReceived(options);
  const scenario = loadScenario(reference, options);
  if (frames === undefined) scenario.warnings.forEach(warn);
  const variant = chosenVariant(scenario, options.variant);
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

  const { data, meta, numerology, seconds } =
    frames === undefined
      ? ofTrials(reference, scenario, variant, options)
      : ofFrames(frames, scenario, variant, options);
  mkdirSync(dirname(stem), { recursive: true });
  writeFiles(
    { [basename(dataFile)]: () => data, [basename(metaFile)]: () => asJson(meta) },
    dirname(stem),
  );
  tell(
    `Wrote ${dataFile} and ${metaFile}: ${rounded(1000 * seconds, 6)} ms at ${numerology.sampleRateHz / 1e6} MHz.`,
  );
}

function checkReceived({ frames, received, snr }: WaveformOptions): void {
  if (received && frames === undefined)
    throw ScenarioError.at("--received", "needs a signal without gaps; allowed: with --frames N");
  if (received && snr === undefined)
    throw ScenarioError.at("--received", "needs the SNR; allowed: with --snr DB");
  if (!received && snr !== undefined)
    throw ScenarioError.at("--snr", "has no effect on what is sent; allowed: with --received");
}

function checkAntenna(antenna: number, antennas: number, kind: "transmit" | "receive"): void {
  if (antenna < antennas) return;
  throw ScenarioError.at(
    `--antenna ${antenna}`,
    `no such ${kind} antenna; allowed: ${antennas > 1 ? `0 to ${antennas - 1}` : "0"}`,
  );
}

function descriptionOf(
  { name, link, seed }: Scenario,
  { summary }: Variant,
  { antenna, snr }: WaveformOptions,
): string {
  const what = snr === undefined ? "sends, before the channel" : `receives at an SNR of ${snr} dB`;
  return `${name}, variant ${summary.name}, link ${link}, seed ${seed}: what antenna ${antenna} ${what}`;
}

function ofTrials(
  reference: string,
  scenario: Scenario,
  variant: Variant,
  options: WaveformOptions,
): Recording {
  const { antenna, trials } = options;
  const snrDb =
    scenario.snrDb === "auto" ? ANY_SNR_DB : scenario.snrDb[Math.floor(scenario.snrDb.length / 2)];
  const probe = Probe.of(variant.settings, scenario.seed, snrDb);
  if (!probe)
    throw ScenarioError.at(
      reference,
      `link ${scenario.link} has no waveform; allowed: any other link`,
    );
  checkAntenna(antenna, probe.snapshot(0).sent.length, "transmit");
  return record(probe, { antenna, trials, description: descriptionOf(scenario, variant, options) });
}

function ofFrames(
  frames: number,
  scenario: Scenario,
  variant: Variant,
  options: WaveformOptions,
): Recording {
  const { antenna, snr: snrDb } = options;
  const { seed } = scenario;
  const workspace = new Workspace();
  const link = linkCalled(scenario.link);
  const source = blaming("--frames", () => link.frameSource?.(workspace, variant.settings, seed));
  if (!source) {
    const allowed = linksWith((other) => "frameSource" in other).join(", ");
    throw ScenarioError.at(
      "--frames",
      `link ${scenario.link} sends no frames of one user's data; allowed: the links ${allowed}`,
    );
  }
  const { transmitAntennas, receiveAntennas } = source.senders[0].propagation;
  if (snrDb === undefined) checkAntenna(antenna, transmitAntennas, "transmit");
  else checkAntenna(antenna, receiveAntennas, "receive");
  warnUnlessHonoured(scenario.warnings, source.honouredKeys);
  source.warnings.forEach(warn);
  return recordFrames(workspace, source, {
    frames,
    antenna,
    received: snrDb === undefined ? undefined : { snrDb, seed },
    description: descriptionOf(scenario, variant, options),
  });
}
