/** The two ways that momentforge fails on purpose. Anything else that is thrown is a bug. */

/** The input is wrong. The message names the field or file, and what would be right. Exit status 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** The input was understood, but a check failed or a run diverged. Exit status 1. */
export class CheckError extends Error {
  override readonly name: string = 'CheckError';
}

/** Runs `action`, which may be async, and says where any bad input was found: in a file, a field or a line. */
export function within<T>(place: string, action: () => T): T {
  const rethrow = (error: unknown): never => {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`, { cause: error }) : error;
  };
  try {
    const result = action();
    return result instanceof Promise ? (result.catch(rethrow) as T) : result;
  } catch (error) {
    return rethrow(error);
  }
}

/** Runs `action`, and gives any bad input back as a value. */
export function attempted<T>(action: () => T): T | InputError {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
