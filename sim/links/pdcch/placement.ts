// Which control elements each grant has, and where its user looks for it.
import {
  AGGREGATION_LEVELS,
  type ElementRun,
  searchSpace,
} from "../../../phy/downlink/search-space.js";
import { sum, tabulate } from "../../../phy/mathematics/sequences.js";
import { SettingError } from "../../../phy/setting-error.js";
import type { PdcchSettings, PdcchUser } from "./schema.js";

/** The scheduler gives up after trying this many candidates. */
const MOST_ATTEMPTS = 100_000;

/** One subframe's grants. Both lists are by user. */
export interface Placement {
  readonly grants: readonly ElementRun[];
  readonly candidates: readonly (readonly ElementRun[])[];
  /** The control elements up to the last one with a grant. */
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
    const message = `need ${needed} control element${needed > 1 ? "s" : ""}, and the control region has ${regionElements}; allowed: fewer or smaller grants, or a larger region (carrier.controlSymbols)`;
    throw new SettingError(["users"], message);
  }
  const spaces =
    blind && mapping.method === "lte"
      ? users.map(({ rnti }) => searchSpace(rnti, subframe, regionElements))
      : undefined;
  const grants = spaces ? scheduled(users, spaces, subframe) : inTurn(users, regionElements);
  const inUse = Math.max(...grants.map(endOf));
  const everyStart = [...new Set(users.map(({ elements }) => elements))].flatMap((elements) =>
    tabulate(inUse - elements + 1, (first) => ({ first, elements })),
  );
  const candidates = spaces ?? grants.map((grant) => (blind ? everyStart : [grant]));
  return { grants, candidates, inUse };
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

/** Each grant on one of its user's candidates, by backtracking from those with the least choice. */
function scheduled(
  users: readonly PdcchUser[],
  spaces: readonly (readonly ElementRun[])[],
  subframe: number,
): ElementRun[] {
  const choices = users.map(({ first, elements }, user) => {
    if (!AGGREGATION_LEVELS.includes(elements)) {
      const message = `${elements} is not in the search space of method lte; allowed: ${AGGREGATION_LEVELS.join(", ")}, or blind: false`;
      throw new SettingError(["users", user, "elements"], message);
    }
    const fitting = spaces[user].filter(
      (run) => run.elements === elements && run.first === (first ?? run.first),
    );
    if (fitting.length > 0) return fitting;
    const message = `${first} is not in the user's search space in subframe ${subframe}; allowed: no first, which lets the grant follow the search space, or blind: false`;
    throw new SettingError(["users", user, "first"], message);
  });
  const order = [...users.keys()].sort((a, b) => choices[a].length - choices[b].length);
  const placed: ElementRun[] = [];
  let attempts = 0;
  const placeRest = (): boolean =>
    placed.length === users.length ||
    choices[order[placed.length]].some((run) => {
      if (++attempts > MOST_ATTEMPTS || placed.some((other) => overlap(other, run))) return false;
      placed.push(run);
      if (placeRest()) return true;
      placed.pop();
      return false;
    });
  if (placeRest()) return users.map((_, user) => placed[order.indexOf(user)]);
  const message = `block each other in subframe ${subframe}: no place was found for every grant in its search space; allowed: fewer or smaller grants, another rnti, or blind: false`;
  throw new SettingError(["users"], message);
}
