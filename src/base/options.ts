// Checks users' options, and words every refusal as: what was wrong, the value, what to do.

import * as z from "zod";
import { doubtSize } from "./likely-units.js";
import { show, suggest } from "./wording.js";

export { brief, likeliest, listed, roundTo, show, suggest } from "./wording.js";

const UNITS = z.registry<{ unit: string }>();

/** `checkOptions` warns if the value of such a rule is too large to be in its unit. */
export function measuredIn<T>(unit: string, rule: z.ZodType<T>): z.ZodType<T> {
  if (unit) UNITS.add(rule, { unit });
  return rule;
}

/** For a quantity that may be larger than any one system, such as a distance or a cosmological box. */
export const ofAnySize = <T>(rule: z.ZodType<T>): z.ZodType<T> => rule.transform((value) => value);

const unitOf = (rule: z.ZodType): string | undefined =>
  "innerType" in rule.def ? unitOf(rule.def.innerType as z.ZodType) : UNITS.get(rule)?.unit;

/** A number that passes `test`; `wanted` completes the sentence "… must be". */
export function numberWhere(test: (value: number) => boolean, wanted: string): z.ZodType<number> {
  return z.custom<number>((value) => typeof value === "number" && test(value), { error: wanted });
}

const inUnit = (unit: string): string => (unit ? `, in ${unit}` : "");

export const finite = (unit = ""): z.ZodType<number> =>
  measuredIn(unit, numberWhere(Number.isFinite, `a finite number${inUnit(unit)}`));

export const positive = (unit = ""): z.ZodType<number> =>
  measuredIn(
    unit,
    numberWhere((value) => value > 0 && value < Infinity, `a finite number above 0${inUnit(unit)}`),
  );

export const nonNegative = (unit = ""): z.ZodType<number> =>
  measuredIn(
    unit,
    numberWhere((value) => value >= 0 && value < Infinity, `a finite number, 0 or more${inUnit(unit)}`),
  );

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
  measuredIn(
    unit,
    valueWhere<ArrayLike<number>>(
      (value) => isNumberList(value) && value.length === 3,
      `three finite numbers [x, y, z]${inUnit(unit)}`,
    ).transform((value): [number, number, number] => [value[0], value[1], value[2]]),
  );

export const text = (wanted = "some text"): z.ZodType<string> =>
  valueWhere<string>((value) => typeof value === "string" && value !== "", wanted);

export const flag = (): z.ZodType<boolean> =>
  valueWhere((value) => typeof value === "boolean", "true or false");

export const oneOf = <const T extends string>(...choices: T[]): z.ZodType<T> =>
  valueWhere((value) => choices.includes(value as T), `one of ${choices.map(show).join(", ")}`);

export const callback = <T>(wanted = "a function"): z.ZodType<T> =>
  valueWhere((value) => typeof value === "function", wanted);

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
    throw new TypeError(`${caller}: unknown option ${show(unknown)}. ${suggest(unknown, known)}`);
  const given = options as Record<string, unknown>;
  const entries = known.map((key) => [key, checkValue(`${caller}: ${key}`, rules[key], given[key])] as const);
  for (const [key, value] of entries) {
    const unit = given[key] !== undefined && unitOf(rules[key]);
    if (unit) doubtSize(`${caller}: ${key}`, value as number, unit);
  }
  return Object.fromEntries(entries) as Checked<Rules>;
}

/** The rule of every job's option `signal`. */
export const abortSignal = (): z.ZodType<AbortSignal | undefined> =>
  valueWhere<AbortSignal>((value) => value instanceof AbortSignal, "an AbortSignal").optional();
