import fc from "fast-check";

const between = (min, max) => fc.integer({ min, max });
/** Left to itself, fast-check makes some records without a prototype. */
export const record = (fields) => fc.record(fields, { noNullPrototype: true });

function mappings(resourceBlocks) {
  const options = {
    conventional: {},
    adjacent: {},
    edges: {},
    spread: { rows: between(1, 9) },
    staggered: { rows: between(1, 9), spacing: between(1, 9) },
    interleaved: {
      spacing: between(1, 9),
      nullRow: fc.constantFrom("last", 0),
      nullColumns: fc.constantFrom("first", "last"),
    },
  };
  const divided = Object.entries(options).map(([method, fields]) =>
    record({
      method: fc.constant(method),
      divisions: between(1, Math.min(resourceBlocks, 8)),
      split: fc.constantFrom("time", "frequency", "both"),
      ...fields,
    }).filter(({ split, divisions }) => split !== "both" || divisions % 2 === 0),
  );
  return fc.oneof(
    fc.constant({ method: "localized" }),
    record({ method: fc.constant("lte"), gap: between(1, resourceBlocks < 50 ? 1 : 2) }),
    ...divided,
  );
}

/** A `carrier` section, and a `mapping` section that fits it. */
export function carrierAndMapping(mostResourceBlocks) {
  return between(6, mostResourceBlocks).chain((resourceBlocks) =>
    record({
      carrier: record({
        resourceBlocks: fc.constant(resourceBlocks),
        cellId: between(0, 503),
        controlSymbols: resourceBlocks <= 10 ? between(2, 4) : between(1, 3),
        cyclicPrefix: fc.constantFrom("normal", "extended"),
      }),
      mapping: mappings(resourceBlocks),
    }),
  );
}
