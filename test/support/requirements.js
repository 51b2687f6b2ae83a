// The minimum performance requirements for the control channels, each as a scenario without SNRs.
import { vectors } from "./vectors.js";

const { pucch, multiUserSetup, pdcch, phich } = vectors("requirements");

export const PUCCH_REQUIREMENTS = pucch.flatMap((row) => {
  const { multiUser, rx, cyclicPrefix, model, dopplerHz } = row;
  const { cellId, spacing, users } = multiUser
    ? multiUserSetup
    : { cellId: 0, spacing: 2, users: 1 };
  return Object.entries(row.snrDbByResourceBlocks).map(([resourceBlocks, snrDb]) => ({
    name: `${multiUser ? "4 users" : "1 user"}, 1×${rx}, ${model} ${dopplerHz} Hz, ${cyclicPrefix} prefix, ${resourceBlocks} RB`,
    snrDb,
    metric: "ackMissed",
    target: 0.01,
    scenario: {
      link: "pucch",
      carrier: { resourceBlocks: Number(resourceBlocks), cellId, cyclicPrefix },
      antennas: { rx },
      channel: { model, dopplerHz },
      pucch: { format: "1a", mapping: { method: "lte", spacing }, falseAlarm: 0.01, users },
      measure: "first",
    },
  }));
});

export const PHICH_REQUIREMENTS = phich.map((row) => {
  const { name, resourceBlocks, model, dopplerHz, antennas, users, snrDb } = row;
  return {
    name: `${name}: ${antennas.tx}×${antennas.rx}, ${model} ${dopplerHz} Hz, ${resourceBlocks} RB`,
    snrDb,
    metric: "ackToNack",
    target: 0.001,
    scenario: {
      link: "phich",
      carrier: { resourceBlocks, phichResource: 1, phichDuration: "normal" },
      antennas,
      channel: { model, dopplerHz },
      phich: { mapping: { method: "lte" }, users },
      measure: "first",
    },
  };
});

export const PDCCH_REQUIREMENTS = pdcch.map((row) => {
  const {
    name,
    resourceBlocks,
    controlSymbols,
    model,
    dopplerHz,
    antennas,
    payloadBits,
    elements,
    snrDb,
  } = row;
  return {
    name: `${name}: ${elements} CCEs, ${antennas.tx}×${antennas.rx}, ${model} ${dopplerHz} Hz, ${resourceBlocks} RB`,
    snrDb,
    metric: "grantMissed",
    target: 0.01,
    scenario: {
      link: "pdcch",
      carrier: { resourceBlocks, controlSymbols, phichResource: 1, phichDuration: "normal" },
      antennas,
      channel: { model, dopplerHz },
      pdcch: { payloadBits, mapping: { method: "lte" }, blind: true, users: [{ elements }] },
    },
  };
});
