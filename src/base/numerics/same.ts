/** Compares descriptions. Numbers count as equal up to round-off: a table made from a function may differ by it between versions of Node. */
export function isSame(a: unknown, b: unknown, ignoredKey?: string): boolean {
  if (typeof a === "number" && typeof b === "number")
    return Math.abs(a - b) <= 1e-12 * Math.max(Math.abs(a), Math.abs(b));
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  return Object.keys({ ...a, ...b }).every(
    (key) => key === ignoredKey || isSame(a[key as keyof object], b[key as keyof object], ignoredKey),
  );
}
