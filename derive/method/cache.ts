/** A scheme is immutable, as is its blueprint, so whatever is derived from one alone need be derived only once. */
import type { Scheme } from '../scheme/scheme.ts';

export function perScheme<T, S extends object = Scheme>(derive: (scheme: S) => T): (scheme: S) => T {
  const known = new WeakMap<S, T>();
  return (scheme) => {
    if (!known.has(scheme)) known.set(scheme, derive(scheme));
    return known.get(scheme) as T;
  };
}
