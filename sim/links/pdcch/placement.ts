// Which CCEs each grant has, and where its user looks for it.
import {
  AGGREGATION_LEVELS,
  type CceRun,
  searchSpace,
} from "../../../phy/lte/downlink/search-space.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import { sum } from "../../../phy/mathematics/sums.js";
import { SettingError } from "../../../phy/setting-error.js";
import type { PdcchSettings, PdcchUser } from "./schema.js";

/** The scheduler gives up on a grant after trying this many candidates. */
const MOST_ATTEMPTS = 2000;

/** One subframe's grants. Both lists are by user. */
export interface Placement {
  /** A user has none where others have taken its candidates. The first always has one. */
  readonly grants: readonly [CceRun, ...(CceRun | undefined)[]];
  readonly candidates: readonly (readonly CceRun[])[];
  /** The CCEs that may hold a grant, from 0. */
  readonly ccesInUse: number;
}

const endOf = ({ first, cces }: CceRun): number => first + cces;
const overlap = (a: CceRun, b: CceRun): boolean => a.first < endOf(b) && b.first < endOf(a);

/** Throws a `SettingError`, by its path in `pdcch`, for grants that do not fit. */
export function placeGrants(
  { users, blind, mapping }: PdcchSettings["pdcch"],
  regionCces: number,
  subframe: number,
): Placement {
  const needed = sum(users.map(({ elements }) => elements));
  if (needed > regionCces) {
    const remedy =
      mapping.method === "table"
        ? "a longer table"
        : "elements" in mapping
          ? "more mapping.elements"
          : "a larger region (carrier.controlSymbols)";
    const message = `need ${needed} control element${needed > 1 ? "s" : ""}, and the control region has ${regionCces}; allowed: fewer or smaller grants, or ${remedy}`;
    throw new SettingError(["users"], message);
  }
  if (blind && mapping.method === "lte") {
    const spaces = users.map(({ rnti }) => searchSpace(rnti, subframe, regionCces));
    const grants = scheduled(
      users.map((user, index) => choicesOf(user, index, spaces[index], subframe)),
    );
    return { grants, candidates: spaces, ccesInUse: regionCces };
  }
  const [first, ...rest] = inTurn(users, regionCces);
  const ccesInUse = Math.max(...[first, ...rest].map(endOf));
  const everyStart = [...new Set(users.map(({ elements }) => elements))].flatMap((elements) =>
    tabulate(ccesInUse - elements + 1, (start) => ({ first: start, cces: elements })),
  );
  const candidates = [first, ...rest].map((grant) => (blind ? everyStart : [grant]));
  return { grants: [first, ...rest], candidates, ccesInUse };
}

/** A grant without `first` follows the one before it. */
function inTurn(users: readonly PdcchUser[], regionCces: number): CceRun[] {
  const grants: CceRun[] = [];
  users.forEach(({ first, elements }, user) => {
    const grant = { first: first ?? (user === 0 ? 0 : endOf(grants[user - 1])), cces: elements };
    const refuse = (problem: string): never => {
      const path = first === undefined ? ["users", user] : ["users", user, "first"];
      const run = elements > 1 ? `s ${grant.first} to ${endOf(grant) - 1}` : ` ${grant.first}`;
      throw new SettingError(path, `takes control element${run}, ${problem}`);
    };
    if (endOf(grant) > regionCces)
      refuse(`which the control region does not have; allowed: 0 to ${regionCces - 1}`);
    const other = grants.findIndex((earlier) => overlap(earlier, grant));
    if (other >= 0) refuse(`where user ${other} has its grant; allowed: one grant an element`);
    grants.push(grant);
  });
  return grants;
}

/** The candidates that a user's grant can take. */
function choicesOf(
  { first, elements }: PdcchUser,
  user: number,
  space: readonly CceRun[],
  subframe: number,
): CceRun[] {
  if (!AGGREGATION_LEVELS.includes(elements)) {
    const message = `${elements} is not in the search space of method lte; allowed: ${AGGREGATION_LEVELS.join(", ")}, or blind: false`;
    throw new SettingError(["users", user, "elements"], message);
  }
  const fitting = space.filter(
    (run) => run.cces === elements && run.first === (first ?? run.first),
  );
  if (fitting.length > 0) return fitting;
  const message = `${first} is not in the user's search space in subframe ${subframe}; allowed: no first, which lets the grant follow the search space, or blind: false`;
  throw new SettingError(["users", user, "first"], message);
}

/** Users are admitted in turn, if moving the earlier ones can make room. */
function scheduled(choices: readonly (readonly CceRun[])[]): Placement["grants"] {
  let placed = new Map<number, CceRun>();
  choices.forEach((own, user) => {
    const free = own.find((run) => [...placed.values()].every((other) => !overlap(other, run)));
    if (free) placed.set(user, free);
    else placed = arranged(choices, [...placed.keys(), user]) ?? placed;
  });
  const [first = choices[0][0], ...rest] = choices.map((_, user) => placed.get(user));
  return [first, ...rest];
}

/** A candidate for each of some users, by backtracking from the largest grants. */
function arranged(
  choices: readonly (readonly CceRun[])[],
  users: readonly number[],
): Map<number, CceRun> | undefined {
  const order = users.toSorted((a, b) => choices[b][0].cces - choices[a][0].cces);
  const runs: CceRun[] = [];
  let attempts = 0;
  const placeRest = (): boolean =>
    runs.length === order.length ||
    choices[order[runs.length]].some((run) => {
      if (++attempts > MOST_ATTEMPTS || runs.some((other) => overlap(other, run))) return false;
      runs.push(run);
      if (placeRest()) return true;
      runs.pop();
      return false;
    });
  return placeRest() ? new Map(order.map((user, index) => [user, runs[index]])) : undefined;
}
