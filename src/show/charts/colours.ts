// The one rule that gives labels their colours, so that a component looks the same in every chart.

import { COLOURS } from "./spec.js";

export const DARK_MATTER = "dark matter";
export const TOTAL = "total";

const [BLUE, ORANGE] = COLOURS;
const GREY = "#888888";
const FIXED: ReadonlyMap<string, string> = new Map([
  ["stars", ORANGE],
  [DARK_MATTER, BLUE],
  [TOTAL, GREY],
]);
/** In the order in which they are given out. Blue and grey come last, as they would suggest dark matter and the total. */
const PALETTE: readonly string[] = [...COLOURS.slice(1, -1), BLUE, GREY];

/**
 * Stars are orange, dark matter is blue and the total is grey. Other labels take the colours that are left, in order,
 * and begin again when those run out. Look colours up by label: an object lists keys such as "12" first.
 */
export function labelColours(labels: readonly string[]): Record<string, string> {
  const taken = labels.map((label) => FIXED.get(label));
  const free = PALETTE.filter((colour) => !taken.includes(colour));
  let next = 0;
  return Object.fromEntries(
    [...new Set(labels)].map((label) => [label, FIXED.get(label) ?? free[next++ % free.length]]),
  );
}
