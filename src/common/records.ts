export function withoutUndefined<Value extends object>(value: Value): Value {
  const kept = {} as Value;
  for (const key of Object.keys(value) as (keyof Value)[]) if (value[key] !== undefined) kept[key] = value[key];
  return kept;
}

/** As `{ ...one, ...other }`, which in Node 20 is much slower where it adds a key. That tells in work that is done for each of thousands of rows. */
export function merged<One extends object | undefined, Other extends object>(one: One, other: Other): One & Other {
  return Object.assign({}, one, other);
}

/** A function that makes its value the first time that it is called. */
export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}
