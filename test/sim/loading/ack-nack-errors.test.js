import { expect, test } from "vitest";
import { problemsOf } from "../../support/simulation.js";

const uplink = (section, rest = "") => `link: pucch\npucch: { ${section} }\nsnrDb: 0\n${rest}`;
const downlink = (section, rest = "") => `link: phich\nphich: { ${section} }\nsnrDb: 0\n${rest}`;
const local = (keys = "") => `mapping: { method: localized, ${keys} }`;

test.each([
  [
    uplink("users: [{ resource: 3 }, { resource: 3 }]"),
    "pucch.users[1].resource: 3 is also that of user 0",
  ],
  [
    uplink("mapping: { method: aligned, spacing: 5 }"),
    "pucch.mapping.spacing: 5 is not allowed; allowed: a divisor of 12",
  ],
  [
    uplink("mapping: { method: lte, spacing: 4 }"),
    "pucch.mapping.spacing: 4 is not allowed; allowed: 1, 2, 3",
  ],
  [uplink("mapping: { method: paired, spacing: 1 }"), "pucch.mapping.spacing: 1 leaves no shifts"],
  [
    uplink("mapping: { method: aligned, spacing: 1 }"),
    "pucch.mapping.spacing: gives 48 users only 36 pilot codes",
  ],
  [
    uplink("mapping: { method: paired }, users: 25"),
    "pucch.users: 25 are more than the mapping has",
  ],
  [
    uplink("mapping: { method: paired }, users: [{ resource: 24 }]"),
    "pucch.users[0].resource: 24 is not in this mapping; allowed: 0 to 23",
  ],
  [uplink("users: 100"), "pucch.users: 100 is not allowed"],
  [uplink("users: some"), 'pucch.users: "some" is not allowed'],
  [
    uplink("mapping: { method: table, table: [[0, 0], [0, 0]] }"),
    "pucch.mapping.table[1]: resources 0 and 1 collide",
  ],
  [
    uplink("mapping: { method: table, table: [[0, 4]] }"),
    "pucch.mapping.table[0][1]: row 4 is not in a cover of length 4",
  ],
  [uplink("mapping: { method: aligned, root: 2 }"), "pucch.mapping.root: 2 is not allowed"],
  [
    uplink("mapping: { method: aligned, root: 5, sequence: lte }"),
    "pucch.mapping.root: has no effect",
  ],
  [
    uplink("mapping: { method: aligned, coverLength: 6 }", "carrier: { cyclicPrefix: extended }"),
    "pucch.mapping.coverLength: 6 leaves no pilot",
  ],
  [
    uplink("falseAlarm: 1"),
    "pucch.falseAlarm: 1 is not allowed; allowed: a rate from 1e-9 to 0.1, or off",
  ],
  [uplink("users: [{ dopplerHz: 70 }]"), "pucch.users[0].dopplerHz: applies to fading"],
  [
    uplink("users: [{ speedKmh: 70 }]", "channel: { model: EPA }"),
    "pucch.users[0].speedKmh: needs a carrier frequency",
  ],
  [
    uplink("users: [{ timingOffsetUs: 65 }]", "channel: { model: ETU }"),
    "pucch.users[0].timingOffsetUs: puts the last path at 70.0 µs",
  ],
  [
    downlink(`${local()}, users: [{ start: 0, count: 2 }, { start: 1 }]`),
    "phich.users[1]: is on the same channel (1) as user 0",
  ],
  [
    downlink("users: [{ start: 5 }, { group: 1, sequence: 1 }]"),
    "phich.users[1]: is on the same channel (5) as user 0",
  ],
  [
    downlink(local("channels: 128")),
    "phich.mapping.channels: need 64 bands of 4 subcarriers, and 25 RB have room for 50",
  ],
  [downlink(local("channels: 6")), "phich.mapping.channels: 6 do not fill whole groups"],
  [downlink(local("bands: [0, 8]")), "phich.mapping.bands: lists 2; allowed: 4 bands"],
  [downlink(local("bands: [0, 8, 10, 20]")), "phich.mapping.bands[2]: 10 overlaps the band at 8"],
  [downlink(local("bands: [0, 8, 16, 197]")), "phich.mapping.bands[3]: 197 reaches past the 200"],
  [
    downlink(local("spreading: 1"), "antennas: { tx: 2 }"),
    "phich.mapping.spreading: 1 leaves no pair",
  ],
  [
    downlink("mapping: { method: distributed, stride: 3 }"),
    "phich.mapping.stride: 3 would put more than 4",
  ],
  [
    downlink("mapping: { method: varied, channels: 4 }"),
    "phich.mapping.channels: 4 form one group",
  ],
  [
    downlink("mapping: { method: table, spreading: 1, table: [[0], [0]] }"),
    "phich.mapping.table[1][0]: band 0 has no code left",
  ],
  [
    downlink("mapping: { method: table, table: [[1, 1]] }"),
    "phich.mapping.table[0][1]: band 1 is listed twice",
  ],
  [
    downlink(`${local()}, users: [{ start: 6, count: 4 }]`),
    "phich.users[0].count: reaches 9, and the mapping has 8 channels",
  ],
  [downlink(`${local()}, users: 9`), "phich.users: 9 are more than can be answered"],
  [downlink(`${local()}, users: [{ group: 0 }]`), "phich.users[0].group: is for method lte"],
  [downlink("users: [{ group: 4 }]"), "phich.users[0].group: 4 is not there"],
  [
    downlink("users: [{ start: 25 }]"),
    "phich.users[0].start: reaches 25, and the uplink has 25 RB",
  ],
  [downlink("association: cce"), "phich.association: cce does not go with method lte"],
  [
    downlink(`${local()}, controlSizes: [{ elements: 4, probability: 1 }]`),
    "phich.controlSizes: has no effect with association rb",
  ],
  [
    downlink(`${local()}, association: cce, controlSizes: [{ elements: 4, probability: 0.5 }]`),
    "phich.controlSizes: the probabilities add up to 0.5",
  ],
])("%s", (text, message) => {
  expect(problemsOf(text)).toEqual([expect.stringContaining(`test.yaml:2: ${message}`)]);
});

test.each([
  ["antennas: { tx: 2 }", "antennas.tx: 2 is not allowed"],
  ["carrier: { phichResource: 1 }", "carrier.phichResource: unknown key"],
  ["interferers: [{ cellId: 1 }]", "interferers: unknown key"],
])("the uplink refuses %s", (line, message) => {
  expect(problemsOf(uplink("", line))).toEqual([expect.stringContaining(message)]);
});
