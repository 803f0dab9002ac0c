/**
 * Each value is valid by itself, but no system has them all: a distribution function would be negative, or stars would
 * outweigh their halo. A search may step past this error. Any other `RangeError` means bad input.
 * @example
 * try {
 *   satellite.component(portionFromDensity({ model, profile: "exponential", mass: 1e9, size: 0.1 }));
 * } catch (error) {
 *   if (!(error instanceof UnphysicalError)) throw error;
 *   console.log("These stars do not fit in this halo.");
 * }
 */
export class UnphysicalError extends RangeError {}

export const keyed = (key: string, cause: unknown): Error =>
  new RangeError(`${key}: ${(cause as Error).message}`, { cause });

/** Puts `key` before the message of whatever `work` throws. */
export function underKey<T>(key: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw keyed(key, error);
  }
}
