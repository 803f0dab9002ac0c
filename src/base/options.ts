// Checks users' options, and words every refusal as: what was wrong, the value, what to do.

import * as z from "zod";

/** A number that passes `test`; `wanted` completes the sentence "… must be". */
export function numberWhere(test: (value: number) => boolean, wanted: string): z.ZodType<number> {
  return z.custom<number>((value) => typeof value === "number" && test(value), { error: wanted });
}

const inUnit = (unit: string): string => (unit ? `, in ${unit}` : "");

export const finite = (unit = ""): z.ZodType<number> =>
  numberWhere(Number.isFinite, `a finite number${inUnit(unit)}`);

export const positive = (unit = ""): z.ZodType<number> =>
  numberWhere((value) => value > 0 && value < Infinity, `a finite number above 0${inUnit(unit)}`);

export const nonNegative = (unit = ""): z.ZodType<number> =>
  numberWhere((value) => value >= 0 && value < Infinity, `a finite number, 0 or more${inUnit(unit)}`);

export const between = (low: number, high: number): z.ZodType<number> =>
  numberWhere((value) => value >= low && value <= high, `a number from ${low} to ${high}`);

export const wholeNumber = (low: number, high: number): z.ZodType<number> =>
  numberWhere(
    (value) => Number.isInteger(value) && value >= low && value <= high,
    `a whole number from ${low.toLocaleString("en")} to ${high.toLocaleString("en")}`,
  );

/** Anything that passes `test`, unchanged. */
export function valueWhere<T>(test: (value: unknown) => boolean, wanted: string): z.ZodType<T> {
  return z.custom<T>(test, { error: wanted });
}

/** For an option that is handed on to a function that checks it. */
export const checkedLater = <T>(): z.ZodType<T> => z.custom<T>();

export function isNumberList(value: unknown): value is ArrayLike<number> {
  const isList = Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
  return isList && Array.from(value as ArrayLike<unknown>).every(Number.isFinite);
}

export const vector = (unit = ""): z.ZodType<[number, number, number]> =>
  valueWhere<ArrayLike<number>>(
    (value) => isNumberList(value) && value.length === 3,
    `three finite numbers [x, y, z]${inUnit(unit)}`,
  ).transform((value): [number, number, number] => [value[0], value[1], value[2]]);

export const text = (wanted = "some text"): z.ZodType<string> =>
  valueWhere<string>((value) => typeof value === "string" && value !== "", wanted);

export const flag = (): z.ZodType<boolean> =>
  valueWhere((value) => typeof value === "boolean", "true or false");

export const oneOf = <const T extends string>(...choices: T[]): z.ZodType<T> =>
  valueWhere((value) => choices.includes(value as T), `one of ${choices.map(show).join(", ")}`);

export const callback = <T>(wanted = "a function"): z.ZodType<T> =>
  valueWhere((value) => typeof value === "function", wanted);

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

function sharedPairs(a: string, b: string): number {
  const pairs = (word: string): string[] =>
    Array.from({ length: word.length + 1 }, (_, i) => ` ${word.toLowerCase()} `.slice(i, i + 2));
  const inB = new Set(pairs(b));
  return (2 * pairs(a).filter((pair) => inB.has(pair)).length) / (a.length + b.length + 2);
}

/** The known name of which `name` may be a misspelling. */
export function likeliest(name: string, known: readonly string[]): string | undefined {
  const [best] = known.toSorted((a, b) => sharedPairs(name, b) - sharedPairs(name, a));
  return best !== undefined && sharedPairs(name, best) >= 0.4 ? best : undefined;
}

/** Ends a message about an unknown name with the likeliest known one, and the full list. */
export function suggest(name: string, known: readonly string[]): string {
  const best = likeliest(name, known);
  const guess = best === undefined ? "" : `Did you mean "${best}"? `;
  return `${guess}The choices are: ${known.join(", ") || "none"}.`;
}

/** Returns `value` if it fits `rule`, and otherwise throws an error that starts with `name`. */
export function checkValue<T>(name: string, rule: z.ZodType<T>, value: unknown): T {
  const result = rule.safeParse(value);
  if (result.success) return result.data;
  const found = value === undefined ? "is missing" : `got ${show(value)}`;
  throw new RangeError(`${name} must be ${result.error.issues[0].message}, but ${found}.`);
}

/** Options whose values have yet to be checked. */
export type Unchecked<Options> = { readonly [Key in keyof Options]?: unknown };

export type Checked<Rules extends Record<string, z.ZodType>> = { [Key in keyof Rules]: z.output<Rules[Key]> };

/** Checks an options object against one rule per key, and fills in the rules' defaults. */
export function checkOptions<Rules extends Record<string, z.ZodType>>(
  caller: string,
  rules: Rules,
  options: unknown = {},
): Checked<Rules> {
  const known = Object.keys(rules);
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(
      `${caller} takes an object of options, { ${known.join(", ")} }, but got ${show(options)}.`,
    );
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new TypeError(`${caller}: unknown option "${unknown}". ${suggest(unknown, known)}`);
  const given = options as Record<string, unknown>;
  const entries = known.map((key) => [key, checkValue(`${caller}: ${key}`, rules[key], given[key])]);
  return Object.fromEntries(entries) as Checked<Rules>;
}

/** The rule of every job's option `signal`. */
export const abortSignal = (): z.ZodType<AbortSignal | undefined> =>
  valueWhere<AbortSignal>((value) => value instanceof AbortSignal, "an AbortSignal").optional();
