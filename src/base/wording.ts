// How messages quote values, and guess at misspelt names.

/** A value as an error message quotes it. */
export function show(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (Array.isArray(value)) return `[${listed(value, 6)}]`;
  if (typeof value !== "object" || value === null) return String(value);
  // Their keys say nothing of what they are.
  const kind = /^\[object (Promise|File|FileList|Blob|Response|URL|Map|Set)\]$/.exec({}.toString.call(value));
  return kind ? `a ${kind[1]}` : `{ ${Object.keys(value).slice(0, 6).join(", ")} }`;
}

/** The first few, with commas between them. */
export const listed = <T>(
  values: readonly T[],
  most = 40,
  word: (value: T, index: number) => string = show,
): string => values.slice(0, most).map(word).join(", ") + (values.length > most ? ", …" : "");

export const roundTo = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** A number to a few significant digits, without trailing zeros. */
export function brief(value: number, digits = 4): string {
  return String(roundTo(value, digits));
}

const letterPairs = (word: string, padded = ` ${word.toLowerCase()} `): string[] =>
  Array.from({ length: word.length + 1 }, (_, i) => padded.slice(i, i + 2));

/** Nobody misspells a name this long, and a file's header or a pasted text may be any length. */
export const LONGEST_NAME = 200;

/** The known name of which `name` may be a misspelling: the one that shares most of its pairs of letters. */
export function likeliest(name: string, known: readonly string[]): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const pairs = letterPairs(name);
  let best: string | undefined,
    most = 0;
  for (const other of known.filter(({ length }) => length <= LONGEST_NAME)) {
    const inOther = new Set(letterPairs(other));
    const shared = (2 * pairs.filter((pair) => inOther.has(pair)).length) / (name.length + other.length + 2);
    if (shared >= 0.4 && shared > most) [best, most] = [other, shared];
  }
  return best;
}

/** Ends a message about an unknown name with the likeliest known one, and the full list. */
export function suggest(name: string, known: readonly string[]): string {
  const best = likeliest(name, known);
  const guess = best === undefined ? "" : `Did you mean "${best}"? `;
  return `${guess}The choices are: ${known.join(", ") || "none"}.`;
}
