// Each 3GPP requirement as a scenario.
import { dopplerShiftHz } from "../../channels/propagation.js";
import { formatTarget } from "../../reports/wording.js";
import type { Conditions } from "./tables.js";
import * as tables from "./tables.js";

export interface Requirement {
  readonly clause: string;
  readonly name: string;
  readonly requiredSnrDb: number;
  /** `throughput` must reach the target; any other metric must fall to it. */
  readonly metric: string;
  readonly target: number;
  /** Enough for about ±0.3 dB, or ±0.5 dB on slow fading. */
  readonly trials: number;
  /** The channel does not fade. */
  readonly isSteep?: boolean;
  /** For a receiver that rejects interference: each neighbour's share of all disturbance. The SNRs are then SINRs. */
  readonly dipsDb?: readonly number[];
  /** Without SNRs, stopping rule and receiver. */
  readonly scenario: Readonly<Record<string, unknown>> & { readonly link: string };
}

export const FALSE_ALARM = 0.01;

function radioOf([model, dopplerHz, tx, rx, correlation]: Conditions) {
  return { antennas: { tx, rx, correlation }, channel: { model, dopplerHz } };
}

function describe(
  [model, dopplerHz, tx, rx, correlation]: Conditions,
  resourceBlocks: number,
): string {
  const antennas = `${tx}×${rx}${correlation === "low" ? "" : ` ${correlation}`}`;
  return `${antennas}, ${model} ${dopplerHz} Hz, ${resourceBlocks} RB`;
}

/** A large block takes longer, and its wide band evens out more of the fading. So does speed. */
function dataTrials(transportBlockBits: number, [, dopplerHz]: Conditions): number {
  const trials = transportBlockBits > 20_000 ? 64 : transportBlockBits > 4000 ? 128 : 400;
  return dopplerHz < 70 ? 2 * trials : trials;
}

function pdsch(row: (typeof tables.PDSCH_ROWS | typeof tables.TYPE_A_ROWS)[number]): Requirement {
  const [
    clause,
    test,
    controlSymbols,
    resourceBlocks,
    channel,
    conditions,
    percent,
    requiredSnrDb,
  ] = row;
  const [count, modulation, transportBlockBits] = tables.REFERENCE_CHANNELS[channel];
  const redundancyVersions = modulation === "64QAM" ? [0, 0, 1, 2] : [0, 1, 2, 3];
  return {
    clause: `36.101 ${clause} test ${test}`,
    name: `PDSCH ${channel}, ${describe(conditions, resourceBlocks)}`,
    requiredSnrDb,
    metric: "throughput",
    target: percent / 100,
    trials: dataTrials(transportBlockBits, conditions),
    isSteep: conditions[0] === "HST",
    scenario: {
      link: "pdsch",
      carrier: { resourceBlocks, controlSymbols },
      ...radioOf(conditions),
      pdsch: {
        modulation,
        transportBlockBits,
        allocation: { start: 0, count },
        redundancyVersions,
        backToBack: true,
      },
    },
  };
}

function typeA(): Requirement[] {
  return tables.TYPE_A_ROWS.map((row) => {
    const plain = pdsch(row);
    const dipsDb = row[8];
    const neighbours = `${dipsDb.length} neighbour${dipsDb.length > 1 ? "s" : ""}`;
    return { ...plain, name: `${plain.name}, type A, ${neighbours}`, dipsDb };
  });
}

/** The allocation lies in the middle of the band. */
function uplinkData(resourceBlocks: number, channel: string) {
  const [count, modulation, transportBlockBits] = tables.REFERENCE_CHANNELS[channel];
  const allocation = { start: Math.floor((resourceBlocks - count) / 2), count };
  return {
    link: "pusch",
    carrier: { resourceBlocks },
    pusch: {
      modulation,
      transportBlockBits,
      allocation,
      redundancyVersions: [0, 2, 3, 1],
      backToBack: true,
    },
  };
}

function pusch(): Requirement[] {
  return tables.PUSCH_ROWS.map(([resourceBlocks, channel, conditions, percent, requiredSnrDb]) => {
    const data = uplinkData(resourceBlocks, channel);
    return {
      clause: "36.104 8.2.1.1",
      name: `PUSCH ${channel}, ${describe(conditions, resourceBlocks)}`,
      requiredSnrDb,
      metric: "throughput",
      target: percent / 100,
      trials: dataTrials(data.pusch.transportBlockBits, conditions),
      scenario: { ...data, ...radioOf(conditions) },
    };
  });
}

function uplinkTrain(): Requirement[] {
  return tables.TRAIN_ROWS.flatMap(
    ([scenario, rx, mastSpacingM, mastDistanceM, speedKmh, dopplerHz, ...snrsDb]) =>
      tables.TRAIN_CHANNELS.flatMap((channel, bandwidth) => {
        const [resourceBlocks] = tables.REFERENCE_CHANNELS[channel];
        // The terminal locks to the shifted downlink, so the uplink's shift is that of twice the frequency.
        const carrierGhz = dopplerHz / dopplerShiftHz(speedKmh, 1);
        return [0.3, 0.7].map((target, column) => ({
          clause: `36.104 8.2.3.1 scenario ${scenario}`,
          name: `PUSCH ${channel}, ${describe(["HST", dopplerHz, 1, rx, "low"], resourceBlocks)}`,
          requiredSnrDb: snrsDb[column][bandwidth],
          metric: "throughput",
          target,
          // Without fading, a few thousand RBs of data place the waterfall.
          trials: resourceBlocks < 25 ? 64 : 16,
          isSteep: true,
          scenario: {
            ...uplinkData(resourceBlocks, channel),
            antennas: { rx },
            channel: { model: "HST", speedKmh, carrierGhz, mastSpacingM, mastDistanceM },
          },
        }));
      }),
  );
}

function pdcch(): Requirement[] {
  return tables.PDCCH_ROWS.map(
    ([clause, channel, resourceBlocks, elements, payloadBits, conditions, requiredSnrDb]) => ({
      clause: `36.101 ${clause}`,
      name: `PDCCH ${channel}, ${describe(conditions, resourceBlocks)}`,
      requiredSnrDb,
      metric: "grantMissed",
      target: 0.01,
      trials: 20_000,
      scenario: {
        link: "pdcch",
        carrier: { resourceBlocks, controlSymbols: 2, phichResource: 1, phichDuration: "normal" },
        ...radioOf(conditions),
        pdcch: { payloadBits, mapping: { method: "lte" }, blind: true, users: [{ elements }] },
      },
    }),
  );
}

function phich(): Requirement[] {
  return tables.PHICH_ROWS.map(
    ([clause, test, channel, resourceBlocks, users, conditions, requiredSnrDb]) => ({
      clause: `36.101 ${clause} test ${test}`,
      name: `PHICH ${channel}, ${describe(conditions, resourceBlocks)}`,
      requiredSnrDb,
      // The threshold is at zero, so NACK→ACK errors count for ACK→NACK as well.
      metric: "ber",
      target: 0.001,
      trials: 80_000,
      scenario: {
        link: "phich",
        carrier: { resourceBlocks, phichResource: 1, phichDuration: "normal" },
        ...radioOf(conditions),
        phich: {
          mapping: { method: "lte" },
          users: users.map(([sequence, powerDb]) => ({ group: 0, sequence, powerDb })),
        },
        measure: "first",
      },
    }),
  );
}

function pucch(): Requirement[] {
  return tables.PUCCH_ROWS.flatMap(([count, cyclicPrefix, conditions, snrsDb]) =>
    tables.PUCCH_BANDWIDTHS.map((resourceBlocks, bandwidth) => {
      const { cellId, users } = count > 1 ? tables.PUCCH_MULTI_USER : { cellId: 0, users: 1 };
      const notes = [
        ...(count > 1 ? [`${count} users`] : []),
        ...(cyclicPrefix === "normal" ? [] : ["extended prefix"]),
      ];
      return {
        clause: `36.104 ${count > 1 ? "8.3.4.1" : "8.3.2.1"}`,
        name: ["PUCCH 1a", ...notes, describe(conditions, resourceBlocks)].join(", "),
        requiredSnrDb: snrsDb[bandwidth],
        metric: "ackMissed",
        target: 0.01,
        trials: 30_000,
        scenario: {
          link: "pucch",
          carrier: { resourceBlocks, cellId, cyclicPrefix },
          ...radioOf(conditions),
          pucch: {
            format: "1a",
            mapping: { method: "lte", spacing: 2 },
            falseAlarm: FALSE_ALARM,
            users,
          },
          measure: "first",
        },
      };
    }),
  );
}

export const REQUIREMENTS: readonly Requirement[] = [
  ...tables.PDSCH_ROWS.map(pdsch),
  ...pdcch(),
  ...phich(),
  ...pusch(),
  ...pucch(),
  ...uplinkTrain(),
  ...typeA(),
];

/** Those whose clause or name holds a text, in any letter case. "test 1" does not pick test 10. */
export function requirementsMatching(text: string): Requirement[] {
  const plain = (words: string): string =>
    words
      .toLowerCase()
      .replaceAll("×", "x")
      .replace(/[\s,]+/g, " ")
      .trim();
  const wanted = plain(text).replace(/[^\w ]/g, "\\$&");
  const pattern = new RegExp(
    `${/^\d/.test(wanted) ? "(?<![\\d.])" : ""}${wanted}${/\d$/.test(wanted) ? "(?!\\w)" : ""}`,
  );
  return REQUIREMENTS.filter(({ clause, name, target }) =>
    pattern.test(plain(`${clause} ${name} ${formatTarget(target)}`)),
  );
}
