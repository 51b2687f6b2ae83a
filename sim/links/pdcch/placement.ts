// Which control elements each grant has, and where its user looks for it.
import {
  AGGREGATION_LEVELS,
  type ElementRun,
  searchSpace,
} from "../../../phy/downlink/search-space.js";
import { sum, tabulate } from "../../../phy/mathematics/sequences.js";
import { SettingError } from "../../../phy/setting-error.js";
import type { PdcchSettings, PdcchUser } from "./schema.js";

/** The scheduler gives up on a grant after trying this many candidates. */
const MOST_ATTEMPTS = 2000;

/** One subframe's grants. Both lists are by user. */
export interface Placement {
  /** A user has none where others have taken its candidates. The first always has one. */
  readonly grants: readonly [ElementRun, ...(ElementRun | undefined)[]];
  readonly candidates: readonly (readonly ElementRun[])[];
  /** The control elements that may hold a grant, from 0. */
  readonly inUse: number;
}

const endOf = ({ first, elements }: ElementRun): number => first + elements;
const overlap = (a: ElementRun, b: ElementRun): boolean => a.first < endOf(b) && b.first < endOf(a);

/** Throws a `SettingError`, by its path in `pdcch`, for grants that do not fit. */
export function placeGrants(
  { users, blind, mapping }: PdcchSettings["pdcch"],
  regionElements: number,
  subframe: number,
): Placement {
  const needed = sum(users.map(({ elements }) => elements));
  if (needed > regionElements) {
    const remedy =
      mapping.method === "table"
        ? "a longer table"
        : "elements" in mapping
          ? "more mapping.elements"
          : "a larger region (carrier.controlSymbols)";
    const message = `need ${needed} control element${needed > 1 ? "s" : ""}, and the control region has ${regionElements}; allowed: fewer or smaller grants, or ${remedy}`;
    throw new SettingError(["users"], message);
  }
  if (blind && mapping.method === "lte") {
    const spaces = users.map(({ rnti }) => searchSpace(rnti, subframe, regionElements));
    const grants = scheduled(
      users.map((user, index) => choicesOf(user, index, spaces[index], subframe)),
    );
    return { grants, candidates: spaces, inUse: regionElements };
  }
  const [first, ...rest] = inTurn(users, regionElements);
  const inUse = Math.max(...[first, ...rest].map(endOf));
  const everyStart = [...new Set(users.map(({ elements }) => elements))].flatMap((elements) =>
    tabulate(inUse - elements + 1, (start) => ({ first: start, elements })),
  );
  const candidates = [first, ...rest].map((grant) => (blind ? everyStart : [grant]));
  return { grants: [first, ...rest], candidates, inUse };
}

/** A grant without `first` follows the one before it. */
function inTurn(users: readonly PdcchUser[], regionElements: number): ElementRun[] {
  const grants: ElementRun[] = [];
  users.forEach(({ first, elements }, user) => {
    const grant = { first: first ?? (user === 0 ? 0 : endOf(grants[user - 1])), elements };
    const refuse = (problem: string): never => {
      const path = first === undefined ? ["users", user] : ["users", user, "first"];
      const run = elements > 1 ? `s ${grant.first} to ${endOf(grant) - 1}` : ` ${grant.first}`;
      throw new SettingError(path, `takes control element${run}, ${problem}`);
    };
    if (endOf(grant) > regionElements)
      refuse(`which the control region does not have; allowed: 0 to ${regionElements - 1}`);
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
  space: readonly ElementRun[],
  subframe: number,
): ElementRun[] {
  if (!AGGREGATION_LEVELS.includes(elements)) {
    const message = `${elements} is not in the search space of method lte; allowed: ${AGGREGATION_LEVELS.join(", ")}, or blind: false`;
    throw new SettingError(["users", user, "elements"], message);
  }
  const fitting = space.filter(
    (run) => run.elements === elements && run.first === (first ?? run.first),
  );
  if (fitting.length > 0) return fitting;
  const message = `${first} is not in the user's search space in subframe ${subframe}; allowed: no first, which lets the grant follow the search space, or blind: false`;
  throw new SettingError(["users", user, "first"], message);
}

/** Users are admitted in turn, if moving the earlier ones can make room. */
function scheduled(choices: readonly (readonly ElementRun[])[]): Placement["grants"] {
  let placed = new Map<number, ElementRun>();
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
  choices: readonly (readonly ElementRun[])[],
  users: readonly number[],
): Map<number, ElementRun> | undefined {
  const order = users.toSorted((a, b) => choices[b][0].elements - choices[a][0].elements);
  const runs: ElementRun[] = [];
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
