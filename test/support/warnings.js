export const warnings = [];

/** The warnings since the last call, which no longer count as unexpected. */
export const takeWarnings = () => warnings.splice(0);

/**
 * For a test of something other than heating, whose run has too few particles to be resolved: until that test ends,
 * warnings that say so are dropped. Any other warning still fails it.
 */
export function allowUnresolved() {
  const record = console.warn;
  console.warn = (...parts) => /The result is unresolved/.test(parts.join(" ")) || record(...parts);
}

/** Likewise for a test that gives absurd values on purpose: warnings of a wrong unit are dropped. */
export function allowAnyUnits() {
  const record = console.warn;
  console.warn = (...parts) => /\. If it is in .*, write /.test(parts.join(" ")) || record(...parts);
}
