// Parsers for the values of flags.

import { InvalidArgumentError } from "commander";

export function number(written: string): number {
  if (written.trim() !== "" && Number.isFinite(Number(written))) return Number(written);
  throw new InvalidArgumentError(`"${written}" is not a number.`);
}

export function list<T>(
  counts: number[],
  parse: (item: string) => T,
  separator = ",",
): (written: string) => T[] {
  return (written) => {
    const items = written.split(separator);
    if (counts.includes(items.length)) return items.map((item) => parse(item.trim()));
    throw new InvalidArgumentError(`Give ${counts.join(" or ")} values, with "${separator}" between them.`);
  };
}

export function named<T>(
  parse: (written: string) => T,
): (written: string, earlier?: Record<string, T>) => Record<string, T> {
  return (written, earlier) => {
    const [name, value] = list([2], String, "=")(written);
    return { ...earlier, [name]: parse(value) };
  };
}

export function anyList<T>(parse: (item: string) => T): (written: string) => T[] {
  return (written) => written.split(",").map((item) => parse(item.trim()));
}

/** What is no whole number stays text, for the option's own check to refuse. */
export const numeric = (written: string): number | string =>
  /^\d+$/.test(written) ? Number(written) : written;
