/** Remembers what `compute` returned for each key. */
export function memo<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as V;
  };
}

/** Keeps the last `most` values that were asked for. */
export function recent<V>(most: number): (key: string, compute: () => V) => V {
  const known = new Map<string, V>();
  return (key, compute) => {
    const value = known.get(key) ?? compute();
    known.delete(key);
    known.set(key, value);
    if (known.size > most) known.delete(known.keys().next().value as string);
    return value;
  };
}

/** Like `memo`, for arguments that are plain data and count by their values. */
export function memoByValue<A extends unknown[], V>(compute: (...args: A) => V): (...args: A) => V {
  const known = memo((key: string) => compute(...(JSON.parse(key) as A)));
  return (...args) => known(JSON.stringify(args));
}
