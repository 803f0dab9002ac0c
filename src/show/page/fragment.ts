// The state of a page's sliders in its address: #alpha=3&beta=1&t=12.

import { nearestIndex } from "../../base/numerics/grids.js";

/** What one name accepts: a number in a range, or one of some words. */
export type Setting = { readonly name: string } & (
  | {
      readonly min: number;
      readonly max: number;
      /** The only values that it takes, if it has such a list. */
      readonly steps?: readonly number[];
    }
  | { readonly words: readonly string[] }
);

export type State = Readonly<Record<string, number | string>>;

export function writeFragment(state: State): string {
  return `#${new URLSearchParams(Object.entries(state).map(([name, value]) => [name, String(value)]))}`;
}

function valueOf(text: string, setting: Setting): number | string | undefined {
  if ("words" in setting) return setting.words.find((word) => word === text);
  const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
  if (!(value >= setting.min && value <= setting.max)) return undefined;
  return setting.steps?.[nearestIndex(setting.steps, value)] ?? value;
}

/** The values that a fragment gives. Nothing if any part is damaged: half of somebody's view would pass for the whole. */
export function readFragment(fragment: string, settings: readonly Setting[]): State | undefined {
  const given = new Map<string, number | string>();
  for (const [name, text] of new URLSearchParams(fragment.replace(/^#/, ""))) {
    const setting = settings.find((known) => known.name === name);
    const value = setting && valueOf(text, setting);
    if (value === undefined || given.has(name)) return undefined;
    given.set(name, value);
  }
  return Object.fromEntries(given);
}

/** Splits a fragment into what has none of the `prefixes`, and then what has each of them, as `view.width` has `view`. */
export function partsOf(fragment: string, prefixes: readonly string[]): string[] {
  const parts = ["", ...prefixes].map(() => new URLSearchParams());
  for (const [name, text] of new URLSearchParams(fragment.replace(/^#/, ""))) {
    const k = prefixes.findIndex((prefix) => name.startsWith(`${prefix}.`));
    parts[k + 1].append(k < 0 ? name : name.slice(prefixes[k].length + 1), text);
  }
  return parts.map(String);
}
