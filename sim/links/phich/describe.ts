import { fromDb } from "../../../phy/mathematics/decibels.js";
import { mean, sum } from "../../../phy/mathematics/sums.js";
import { SettingError } from "../../../phy/setting-error.js";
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
import { otherSenderWarnings } from "../shared/radio/rare-sampling.js";
import {
  checkEveryCell,
  fitsControlSize,
  type PhichPlan,
  type PhichUser,
  planPhich,
  sizeIndicatorElements,
} from "./plan.js";
import type { PhichSettings } from "./schema.js";

/**
 * Each band's mean power on an element, and the RMS distance of a band from the mean of all in
 * the same subframe. Codes are orthogonal and users independent, so both follow in closed form.
 */
function bandPowers({ mapping, users, controlSizes }: PhichPlan): {
  means: number[];
  deviation: number;
} {
  const means = mapping.bands.map(() => 0);
  let variance = 0;
  for (const size of controlSizes) {
    const expected = means.map(() => 0);
    for (const user of users.filter((candidate) => fitsControlSize(candidate, size))) {
      const own = means.map(() => 0);
      for (const band of user.channels.flatMap((channel) => mapping.table[channel]))
        own[band] += fromDb(user.powerDb);
      own.forEach((power, band) => (expected[band] += user.activity * power));
      variance += size.probability * user.activity * (1 - user.activity) * varianceOf(own);
    }
    variance += size.probability * varianceOf(expected);
    expected.forEach((power, band) => (means[band] += size.probability * power));
  }
  return { means, deviation: Math.sqrt(variance) };
}

function varianceOf(values: readonly number[]): number {
  const centre = mean(values);
  return mean(values.map((value) => (value - centre) ** 2));
}

export function describePhich(settings: PhichSettings, snrDb: readonly number[]): LinkDescription {
  const plan = planPhich(settings);
  checkEveryCell(settings);
  const { carrier, propagation, mapping, users } = plan;
  const { method } = settings.phich.mapping;
  const measured = measuredAmong(settings, users);
  const energyPerBitDb = spanOf(measured.map(({ energyDb }) => rounded(energyDb, 2)));
  const { means, deviation } = bandPowers(plan);
  const region = describeControlRegion(settings, carrier, method);
  const pcfich = sizeIndicatorElements(settings, carrier, mapping);
  if (settings.sampling === "rare" && pcfich.length > 0) {
    const message = "rare does not draw towards PCFICH errors; allowed: plain, or one control size";
    throw new SettingError(["sampling"], message);
  }
  const warnings = [
    ...downlinkWarnings(settings, snrDb),
    ...region.warnings,
    ...otherSenderWarnings(settings.sampling, users.length + settings.interferers.length),
  ];
  if (plan.controlSizes.length > 1 && pcfich.length === 0)
    warnings.push(
      "The bands leave no room for the PCFICH, so users are taken to know the control size.",
    );
  const elementsOf = ({ channels }: PhichUser): number[] =>
    channels
      .flatMap((channel) => mapping.table[channel])
      .flatMap((band) => mapping.bands[band].elements);
  const onOnePair = measured.filter(({ channels }) => {
    const portPairs = channels.flatMap((channel) =>
      mapping.table[channel].map((band) => mapping.bands[band].portPair),
    );
    return mapping.table[0].length > 1 && new Set(portPairs).size === 1;
  });
  if (carrier.ports === 4 && onOnePair.length > 0)
    warnings.push(
      "A band uses two of the four ports, and some users have all their bands on the same two. They get less transmit diversity.",
    );
  return {
    derived: {
      mapping: method,
      channels: mapping.table.length,
      bands: mapping.bands.length,
      users: users.length,
      channelsPerUser: spanOf(measured.map(({ channels }) => channels.length)),
      energyPerBitDb,
      bandPowerSpreadPercent: rounded((100 * deviation) / mean(means), 1),
      ...downlinkFacts(settings, propagation, carrier),
      equaliser: settings.phich.equaliser,
      ...region.derived,
    },
    bands: {
      table: mapping.table,
      userChannels: users.map(({ channels }) => channels),
      firstSubcarriers: mapping.bands.map(({ elements }) =>
        carrier.numerology.subcarrierOf(elements[0]),
      ),
      meanPowers: means.map((power) => rounded(power, 6)),
    },
    symbolPowersDb: region.symbolPowersDb,
    grid: gridRows(carrier, {
      firstUser: elementsOf(users[0]),
      otherUser: users.flatMap(elementsOf),
      pcfich,
    }),
    warnings,
    measuredUsers: measured.length,
    terms: {
      energyPerBit: {
        value: energyPerBitDb,
        warning:
          "The variants differ in energy per ACK bit, so their gains are not at equal energy. Set phich.energyPerBitDb.",
      },
      ...region.terms,
    },
    workPerTrial:
      downlinkWork(settings, carrier) + 40 * sum(users.map(({ channels }) => channels.length)),
  };
}
