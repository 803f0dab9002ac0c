import type { View } from "vega";

/** Vega keeps 10,000 replaced points of each line before it drops any: over 50 MB in a long drag. This drops them at once. */
export function forgetOldRows(view: View): View {
  return Object.assign(view, { cleanThreshold: 0 });
}
