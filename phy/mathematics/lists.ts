/** [valueAt(0), …, valueAt(length − 1)] */
export function tabulate<Value>(length: number, valueAt: (index: number) => Value): Value[] {
  return Array.from({ length }, (_, index) => valueAt(index));
}

/** Consecutive runs of `size` values. */
export function chunks<Value>(values: readonly Value[], size: number): Value[][] {
  return tabulate(Math.ceil(values.length / size), (run) =>
    values.slice(run * size, (run + 1) * size),
  );
}
