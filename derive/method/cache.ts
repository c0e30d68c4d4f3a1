/** A scheme is immutable, so whatever is derived from it alone need be derived only once. */
import type { Scheme } from '../scheme/scheme.ts';

export function perScheme<T>(derive: (scheme: Scheme) => T): (scheme: Scheme) => T {
  const known = new WeakMap<Scheme, T>();
  return (scheme) => {
    if (!known.has(scheme)) known.set(scheme, derive(scheme));
    return known.get(scheme) as T;
  };
}
