/** Remembers the latest result of a function of plain data, which reaches a worker as a new object each time. */
export function latestOf<A extends unknown[], R>(make: (...args: A) => R): (...args: A) => R {
  let latest: { key: string; result: R } | undefined;
  return (...args) => {
    const key = JSON.stringify(args);
    if (latest?.key !== key) latest = { key, result: make(...args) };
    return latest.result;
  };
}
