export function withoutUndefined<Value extends object>(value: Value): Value {
  const kept = {} as Value;
  for (const key of Object.keys(value) as (keyof Value)[]) if (value[key] !== undefined) kept[key] = value[key];
  return kept;
}

/** A function that makes its value the first time that it is called. */
export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}
