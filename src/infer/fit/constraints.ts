// The user's `fixed` and `bounds`.

import type * as z from "zod";
import { checkValue, positive, suggest } from "../../base/options.js";
import type { Unknown } from "../search/unknowns.js";
import type { Settings } from "./options.js";

/** `rules` say which values a parameter can have at all. */
export function constrained(
  caller: string,
  unknowns: readonly Unknown[],
  { fixed, bounds }: Pick<Settings, "fixed" | "bounds">,
  rules: Readonly<Record<string, z.ZodType | undefined>>,
): Unknown[] {
  const names = unknowns.map(({ name }) => name);
  for (const name of Object.keys({ ...fixed, ...bounds })) {
    if (!names.includes(name))
      throw new RangeError(
        `${caller}: there is no parameter "${name}" to fix or bound here. ${suggest(name, names)}`,
      );
    if (name in fixed && name in bounds)
      throw new RangeError(`${caller}: ${name} is both fixed and bounded. Leave one out.`);
  }
  return unknowns.map((unknown) => {
    const { name, scale } = unknown;
    const rule = rules[name] ?? (scale === "linear" ? undefined : positive());
    for (const value of name in fixed ? [fixed[name]] : (bounds[name] ?? []))
      if (rule) checkValue(`${caller}: ${name}`, rule, value);
    if (name in fixed) return { ...unknown, value: fixed[name], isFree: false };
    if (!(name in bounds)) return unknown;
    const [min, max] = bounds[name];
    if (scale !== "linear" && min <= 0)
      throw new RangeError(
        `${caller}: the prior of ${name} is flat in the ${scale === "log" ? "logarithm" : "inverse"}, so its bounds must be above 0, but got ${min}.`,
      );
    return { ...unknown, min, max, isFree: true };
  });
}
