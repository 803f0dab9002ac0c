/**
 * Each value is valid by itself, but no system has them all: a distribution function would be negative, or stars would
 * outweigh their halo. A search may step past this. Any other `RangeError` means bad input.
 */
export class UnphysicalError extends RangeError {}
