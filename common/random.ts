/** A seeded stream of numbers in (0, 1), the same on every machine: the generator of Park and Miller. */
export function seededRandom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = (Math.abs(seed) % (modulus - 1)) + 1;
  const next = (): number => {
    state = (state * 48_271) % modulus;
    return state / modulus;
  };
  // The first draws from a small seed are small.
  next();
  next();
  return next;
}
