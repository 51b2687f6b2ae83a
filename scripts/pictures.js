// `node scripts/pictures.js`, after a build: draws the manual's pictures into docs/pictures.
import { writeFileSync } from "node:fs";
import { chain } from "./pictures/chain.js";
import * as families from "./pictures/families.js";

const PICTURES = {
  chain,
  "data-mappings": families.dataMappings,
  "downlink-ack": families.downlinkAck,
  "pilot-boosting": families.pilotBoosting,
  "uplink-ack": families.uplinkAck,
  "control-interleaving": families.controlInterleaving,
};

for (const [name, draw] of Object.entries(PICTURES))
  writeFileSync(new URL(`../docs/pictures/${name}.svg`, import.meta.url), draw());
