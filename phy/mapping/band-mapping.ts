import { tabulate } from "../mathematics/lists.js";
import { SettingError } from "../setting-error.js";
import type { BandTable } from "./band-methods.js";
import * as methods from "./band-methods.js";

interface Placement {
  /** Chips a band, and the most channels that share one. */
  readonly spreading: number;
  /** Each band's first subcarrier, among those that pilots leave free. Default: evenly spread. */
  readonly bands?: readonly number[];
  readonly cellShift: boolean;
}

interface Size extends Placement {
  readonly channels: number;
  readonly repetitions: number;
}

export type BandMappingConfig =
  | (Size & { readonly method: "localized" | "varied" })
  | (Size & { readonly method: "distributed"; readonly stride: number })
  | (Size & { readonly method: "random"; readonly seed: number })
  | (Placement & { readonly method: "table"; readonly table: BandTable });

/** Adjacent elements that several channels share by code. */
export interface Band {
  readonly elements: readonly number[];
  /** Its place in a group's order, which sets its part of the scrambling sequence. */
  readonly repetition: number;
  /** With four ports: 0 for ports 0 and 2, or 1 for 1 and 3. */
  readonly portPair: number;
}

/** In each band, channels take the codes in order of their number. */
export interface BandMapping {
  readonly table: BandTable;
  readonly bands: readonly Band[];
}

/** The OFDM symbol that a cell's bands lie in. */
export interface BandRegion {
  /** The grid elements that pilots and holes leave free. */
  readonly free: readonly number[];
  readonly resourceBlocks: number;
  readonly ports: number;
  readonly cellId: number;
}

export function createBandMapping(region: BandRegion, config: BandMappingConfig): BandMapping {
  const { spreading } = config;
  if (spreading === 1 && region.ports > 1) {
    const message = "1 leaves no pair of subcarriers for transmit diversity; allowed: 2 or more";
    throw new SettingError(["spreading"], message);
  }
  const repetitions = config.method === "table" ? config.table[0].length : config.repetitions;
  const count = bandCount(config);
  const groups = Math.ceil(count / repetitions);
  const bands = placeBands(region, config, count).map((elements, band) => {
    const repetition = Math.floor(band / groups);
    return { elements, repetition, portPair: (repetition + (band % groups)) % 2 };
  });
  return { table: bandTable(config, count, config.cellShift ? region.cellId : 0), bands };
}

function bandCount(config: BandMappingConfig): number {
  if (config.method === "table")
    return config.bands?.length ?? Math.max(...config.table.flat()) + 1;
  const { channels, spreading, repetitions } = config;
  if (channels % spreading === 0) return (channels / spreading) * repetitions;
  const message = `${channels} do not fill whole groups; allowed: a multiple of spreading, ${spreading}`;
  throw new SettingError(["channels"], message);
}

function bandTable(config: BandMappingConfig, bands: number, shift: number): BandTable {
  const shifted = (table: BandTable): BandTable =>
    table.map((row) => row.map((band) => (band + shift) % bands));
  if (config.method === "table")
    return shifted(checkedTable(config.table, config.spreading, bands));
  const { channels, repetitions, spreading } = config;
  const shape = { channels, repetitions, groups: channels / spreading };
  switch (config.method) {
    case "localized":
      return methods.grouped(shape, (channel) => Math.floor(channel / spreading) + shift);
    case "distributed":
      if (shape.groups > 1 && spreading % config.stride !== 0) {
        const message = `${config.stride} would put more than ${spreading} channels on a band; allowed: a divisor of spreading, ${spreading}`;
        throw new SettingError(["stride"], message);
      }
      return methods.grouped(shape, (channel) => Math.floor(channel / config.stride) + shift);
    case "random":
      return shifted(methods.random(shape, config.seed));
    case "varied":
      if (shape.groups > 1) return shifted(methods.varied(shape));
      throw new SettingError(
        ["channels"],
        `${channels} form one group, which leaves nothing to vary; allowed: ${2 * spreading} or more`,
      );
  }
}

function checkedTable(table: BandTable, spreading: number, bands: number): BandTable {
  const loads = tabulate(bands, () => 0);
  table.forEach((row, channel) => {
    if (row.length !== table[0].length) {
      const message = `has ${row.length} repetitions but channel 0 has ${table[0].length}; all must have the same number`;
      throw new SettingError(["table", channel], message);
    }
    row.forEach((band, repetition) => {
      const refuse = (message: string): never => {
        throw new SettingError(["table", channel, repetition], message);
      };
      if (band >= bands) refuse(`band ${band} is not in bands; allowed: 0 to ${bands - 1}`);
      if (row.indexOf(band) < repetition)
        refuse(`band ${band} is listed twice; allowed: once a channel`);
      if (++loads[band] > spreading)
        refuse(
          `band ${band} has no code left for channel ${channel}; allowed: ${spreading} channels a band (spreading)`,
        );
    });
  });
  return table;
}

function placeBands(region: BandRegion, config: BandMappingConfig, count: number): number[][] {
  const { spreading, bands } = config;
  const { free } = region;
  const room = Math.floor(free.length / spreading);
  if (count > room) {
    throw new SettingError(
      [config.method === "table" ? "table" : "channels"],
      `need ${count} bands of ${spreading} subcarriers, and ${region.resourceBlocks} RB have room for ${room}; allowed: fewer channels or repetitions, or a wider carrier`,
    );
  }
  if (bands && bands.length !== count) {
    const message = `lists ${bands.length}; allowed: ${count} bands, which is channels / spreading · repetitions`;
    throw new SettingError(["bands"], message);
  }
  // Each in the middle of its share: at the carrier's edge, the channel estimate is worse.
  const starts =
    bands ?? tabulate(count, (band) => spreading * Math.floor(((band + 0.5) * room) / count));
  return starts.map((start, band) => {
    const other = starts.findIndex((earlier) => Math.abs(earlier - start) < spreading);
    if (other < band) {
      const message = `${start} overlaps the band at ${starts[other]}; allowed: starts at least ${spreading} apart`;
      throw new SettingError(["bands", band], message);
    }
    if (start + spreading > free.length) {
      const message = `${start} reaches past the ${free.length} subcarriers that pilots leave free; allowed: 0 to ${free.length - spreading}`;
      throw new SettingError(["bands", band], message);
    }
    return free.slice(start, start + spreading);
  });
}
