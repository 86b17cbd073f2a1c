/** A fault in what the caller gave us. The message names the place and the cause. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** Runs `action` and puts `place` in front of any input error that it raises. */
export function at<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`, { cause: error }) : error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For a promise's `catch`: bad input gives nothing, and any other error stays one. */
export const unlessBadInput = (error: unknown) => (error instanceof InputError ? undefined : Promise.reject(error));
