import assert from "node:assert/strict";
import { requirementsMatching } from "../../dist/sim/conformance/requirements.js";

/** Fails unless the text picks exactly so many rows, so that a renamed row cannot drop out of a test. */
export function requirementsCalled(text, count) {
  const rows = requirementsMatching(text);
  assert.equal(rows.length, count, `${text} picks ${rows.length} requirements`);
  return rows;
}

export const requirementCalled = (text) => requirementsCalled(text, 1)[0];
