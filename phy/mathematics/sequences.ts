/** [valueAt(0), …, valueAt(length − 1)] */
export function tabulate<Value>(length: number, valueAt: (index: number) => Value): Value[] {
  return Array.from({ length }, (_, index) => valueAt(index));
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** Consecutive runs of `size` values. */
export function chunks<Value>(values: readonly Value[], size: number): Value[][] {
  return tabulate(Math.ceil(values.length / size), (run) =>
    values.slice(run * size, (run + 1) * size),
  );
}

/** As `map`, but keys that are the same share one value. */
export function mapDistinct<Key, Value>(
  keys: readonly Key[],
  create: (key: Key, index: number) => Value,
): Value[] {
  const values: Value[] = [];
  keys.forEach((key, index) => {
    const first = keys.indexOf(key);
    values[index] = first < index ? values[first] : create(key, index);
  });
  return values;
}

/** Makes the value for an index when it is first asked for, and keeps it. */
export function onDemand<Value>(create: (index: number) => Value): (index: number) => Value {
  const values = new Map<number, Value>();
  return (index) => {
    const value = values.get(index) ?? create(index);
    values.set(index, value);
    return value;
  };
}
