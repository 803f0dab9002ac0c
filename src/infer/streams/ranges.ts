// The arithmetic of default bins and fields.

/** The least of 1, 2 and 5 times a power of ten that is at least `size`. */
export function roundStep(size: number): number {
  const power = Math.floor(Math.log10(size));
  return Math.min(
    ...[1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`)).filter((step) => step >= size),
  );
}
