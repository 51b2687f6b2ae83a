// Maximum likelihood for errors whose log odds are a·u + b·v.

/** One entry for each group of trials that share u and v. */
export interface Outcomes {
  readonly errors: ArrayLike<number>;
  /** An entry with no trials is left out. */
  readonly trials: ArrayLike<number>;
}

export interface LogisticFit {
  readonly a: number;
  readonly b: number;
  readonly logLikelihood: number;
}

const MOST_STEPS = 100;
/** Of the log likelihood. */
const TOLERANCE = 1e-7;
/** Keeps a finite where u alone parts the errors from the rest, and b at 0 where v is. */
const RIDGE = 1e-4;

function evaluate(
  { errors, trials }: Outcomes,
  u: ArrayLike<number>,
  v: ArrayLike<number>,
  a: number,
  b: number,
): LogisticFit & { readonly step: readonly [number, number] } {
  let logLikelihood = (-RIDGE * (a * a + b * b)) / 2;
  let [slopeA, slopeB, aa, ab, bb] = [-RIDGE * a, -RIDGE * b, RIDGE, 0, RIDGE];
  for (let entry = 0; entry < u.length; entry++) {
    const logOdds = a * u[entry] + b * v[entry];
    const small = Math.exp(-Math.abs(logOdds));
    const chance = (logOdds > 0 ? 1 : small) / (1 + small);
    const surprise = errors[entry] - trials[entry] * chance;
    const weight = (trials[entry] * small) / (1 + small) ** 2;
    logLikelihood +=
      errors[entry] * logOdds - trials[entry] * (Math.max(logOdds, 0) + Math.log1p(small));
    slopeA += surprise * u[entry];
    slopeB += surprise * v[entry];
    aa += weight * u[entry] ** 2;
    ab += weight * u[entry] * v[entry];
    bb += weight * v[entry] ** 2;
  }
  const determinant = aa * bb - ab * ab;
  const step = [
    (bb * slopeA - ab * slopeB) / determinant,
    (aa * slopeB - ab * slopeA) / determinant,
  ] as const;
  return { a, b, logLikelihood, step };
}

/** Newton's method, with a step halved until it gains. */
export function fitLogistic(
  outcomes: Outcomes,
  u: ArrayLike<number>,
  v: ArrayLike<number>,
  start = { a: 0, b: 0 },
): LogisticFit {
  let best = evaluate(outcomes, u, v, start.a, start.b);
  for (let count = 0, share = 1; count < MOST_STEPS; count++) {
    const { a, b, step } = best;
    const next = evaluate(outcomes, u, v, a + share * step[0], b + share * step[1]);
    const gain = next.logLikelihood - best.logLikelihood;
    if (gain > 0) best = next;
    if (Math.abs(gain) < TOLERANCE) break;
    share = gain > 0 ? 1 : share / 2;
  }
  return best;
}

/** A BLER of 1 / (1 + exp((SINR − middleDb) / widthDb)). */
export interface Waterfall {
  readonly middleDb: number;
  readonly widthDb: number;
}

/** Nothing if the errors do not fall as the SINR rises. */
export function fitWaterfall(
  outcomes: Outcomes,
  sinrsDb: Float64Array,
  near?: Waterfall,
): Waterfall | undefined {
  const centreDb = sinrsDb.reduce((total, value) => total + value, 0) / sinrsDb.length;
  const below = sinrsDb.map((sinrDb) => centreDb - sinrDb);
  const start = near && { a: 1 / near.widthDb, b: (near.middleDb - centreDb) / near.widthDb };
  const { a, b } = fitLogistic(outcomes, below, new Float64Array(below.length).fill(1), start);
  const middleDb = centreDb + b / a;
  const isWithin =
    sinrsDb.some((value) => value < middleDb) && sinrsDb.some((value) => value > middleDb);
  return a > 0 && isWithin ? { middleDb, widthDb: 1 / a } : undefined;
}
