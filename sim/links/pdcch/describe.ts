import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import {
  type ControlMapping,
  placesOf,
  SYMBOLS_PER_CCE,
} from "../../../phy/mapping/control-mapping.js";
import type { ControlTable } from "../../../phy/mapping/control-methods.js";
import { chunks } from "../../../phy/mathematics/lists.js";
import { mean, sum } from "../../../phy/mathematics/sums.js";
import type { OverlapSummary } from "../../../reports/results.js";
import {
  type LinkDescription,
  measuredAmong,
  rounded,
  spanOf,
} from "../shared/contract/description.js";
import {
  describeControlRegion,
  downlinkFacts,
  downlinkWork,
  gridRows,
} from "../shared/downlink/describe.js";
import { downlinkWarnings } from "../shared/downlink/warnings.js";
import { bandShare, overlapWith, ownFootprints } from "./geometry.js";
import { grantCodeRate, type PdcchPlan, planPdcch } from "./plan.js";
import type { PdcchSettings } from "./schema.js";

/** A grant in less of the band than this has lost much of its frequency diversity. */
const NARROW_SHARE = 0.5;
const WEAK_CODE_RATE = 0.9;
/** Decoding noise takes about as long as handling this many values for each bit. */
const WORK_PER_DECODED_BIT = 10;

function tableOf(mapping: ControlMapping, subframe: number, ccesInUse: number): ControlTable {
  const entries = new Map(
    mapping.free.flatMap((elements, symbol) =>
      elements.map((element, index) => [element, [symbol, index]] as const),
    ),
  );
  const places = placesOf(mapping, subframe, mapping.packed ? ccesInUse : mapping.cces);
  return chunks(
    places.map((place) => entries.get(mapping.layout.elements[place]) ?? []),
    SYMBOLS_PER_CCE,
  );
}

const percent = (share: number): number => Math.round(100 * share);

function overlapsOf(settings: PdcchSettings, plan: PdcchPlan): OverlapSummary[] {
  return settings.interferers.map((_, neighbour) => overlapWith(settings, plan, neighbour));
}

function largestShares(overlaps: readonly OverlapSummary[]): string {
  return overlaps
    .map(
      ({ largestShare, cellId }) =>
        `${percent(largestShare)}${overlaps.length > 1 ? ` (cell ${cellId})` : ""}`,
    )
    .join(", ");
}

/**
 * The description of the interleaver can be read in both directions, and the overlap depends on
 * which. These are the settings under the other reading, in every cell. Nothing if this cell has no such interleaver.
 */
function withOtherDirection(settings: PdcchSettings): PdcchSettings | undefined {
  type Mapping = PdcchSettings["pdcch"]["mapping"];
  const reversed = (mapping: Mapping): Mapping =>
    mapping.method === "lte" || mapping.method === "table"
      ? mapping
      : { ...mapping, direction: mapping.direction === "gather" ? "scatter" : "gather" };
  const mapping = reversed(settings.pdcch.mapping);
  if (mapping === settings.pdcch.mapping) return undefined;
  return {
    ...settings,
    pdcch: { ...settings.pdcch, mapping },
    interferers: settings.interferers.map((one) => ({
      ...one,
      mapping: one.mapping && reversed(one.mapping),
    })),
  };
}

export function describePdcch(settings: PdcchSettings, snrDb: readonly number[]): LinkDescription {
  const plan = planPdcch(settings);
  const [subframe] = ORDINARY_SUBFRAMES;
  const [carrier, mapping] = [plan.carriers[subframe], plan.mappings[subframe]];
  const { grants, candidates, ccesInUse } = plan.placements[subframe];
  const { users, payloadBits, blind } = settings.pdcch;
  const { method } = settings.pdcch.mapping;
  const measured = measuredAmong(settings, users);
  const region = describeControlRegion(settings, carrier, method);
  const footprints = ORDINARY_SUBFRAMES.map((one) => ownFootprints(plan, one));
  const bandShares = users.map((_, user) =>
    footprints
      .filter((byUser) => byUser[user].size > 0)
      .map((byUser) => rounded(bandShare(carrier, byUser[user]), 3)),
  );
  const shares = bandShares.slice(0, measured.length).flat();
  const overlaps = overlapsOf(settings, plan);
  const reversed = overlaps.length > 0 ? withOtherDirection(settings) : undefined;
  const distinct = (runs: readonly object[]): number =>
    new Set(runs.map((run) => JSON.stringify(run))).size;

  const warnings = [...downlinkWarnings(settings, snrDb), ...region.warnings];
  const highestRate = Math.max(
    ...measured.map(({ elements }) => grantCodeRate(payloadBits, elements)),
  );
  if (highestRate > WEAK_CODE_RATE)
    warnings.push(
      `A grant's code rate is ${highestRate.toFixed(3)}, at which the code corrects next to nothing.`,
    );
  const blocked = footprints.flat().filter(({ size }) => size === 0).length;
  if (blocked > 0)
    warnings.push(
      `In ${blocked} of ${footprints.flat().length} cases, other grants take all of a user's candidates. Its grant is then not sent, and not counted as missed.`,
    );
  if (Math.min(...shares) < NARROW_SHARE)
    warnings.push(
      `A grant spans as little as ${percent(Math.min(...shares))}% of the band, and so has little frequency diversity.`,
    );
  return {
    derived: {
      mapping: "direction" in settings.pdcch.mapping ? `${method} (gather)` : method,
      users: users.length,
      elementsPerUser: spanOf(measured.map(({ elements }) => elements)),
      elementsInUse: `${sum(users.map(({ elements }) => elements))} of ${mapping.cces}`,
      payloadBits,
      codeRate: spanOf(
        measured.map(({ elements }) => rounded(grantCodeRate(payloadBits, elements), 3)),
      ),
      decoding: blind ? `blind, ${distinct(candidates[0])} candidates` : "known place",
      bandSharePercent: percent(mean(shares)),
      leastBandSharePercent: percent(Math.min(...shares)),
      ...(overlaps.length > 0 && { largestOverlapPercent: largestShares(overlaps) }),
      ...(reversed && {
        otherDirectionOverlapPercent: largestShares(overlapsOf(reversed, planPdcch(reversed))),
      }),
      ...downlinkFacts(settings, plan.propagation, carrier),
      ...region.derived,
    },
    control: {
      table: tableOf(mapping, subframe, ccesInUse),
      freeElements: mapping.free.map(({ length }) => length),
      grants: users.map(({ elements }, user) => ({
        first: grants[user]?.first,
        elements,
        bandShares: bandShares[user],
      })),
      overlaps,
    },
    symbolPowersDb: region.symbolPowersDb,
    grid: gridRows(carrier, {
      firstUser: [...footprints[0][0].keys()],
      otherUser: footprints[0].flatMap((footprint) => [...footprint.keys()]),
      pcfich: mapping.pcfich,
    }),
    warnings,
    measuredUsers: measured.length,
    terms: {
      grants: {
        value: JSON.stringify([
          payloadBits,
          measured.map(({ elements, powerDb }) => [elements, powerDb]),
        ]),
        warning:
          "The variants differ in their grants' size, elements or power, so their gains in SNR are not at equal energy per bit.",
      },
      loadKnown: {
        value: mapping.packed || (blind && method !== "lte"),
        warning:
          "Some variants' users are told how many CCEs are in use, and the others' are not. That number would have to be signalled, and neither its cost nor its errors are in these gains.",
      },
      ...region.terms,
    },
    workPerTrial:
      downlinkWork(settings, carrier) +
      WORK_PER_DECODED_BIT * payloadBits * distinct(candidates.slice(0, measured.length).flat()),
  };
}
