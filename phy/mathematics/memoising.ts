// Values that are costly to make, made once.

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
