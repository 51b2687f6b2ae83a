// The tests have two lengths: quick in `npm test`, and full in CI and `npm run validate`.
export const LENGTH_VARIABLE = "LINKSIM_TEST_LENGTH";
const IS_QUICK = process.env[LENGTH_VARIABLE] === "quick";

/** A number of trials, a list of cases, or whatever else makes a test long. */
export const quickOrFull = (quick, full) => (IS_QUICK ? quick : full);

/** Further cases, to be spread into a list. */
export const fullCases = (...cases) => quickOrFull([], cases);

/** Wraps `test` or `test.each(…)`. The quick suite does not have that test, and so skips none. */
export const fullOnly = (define) => quickOrFull(() => {}, define);
