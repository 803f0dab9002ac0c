// The warning that a result is unresolved. A run gives it once for each size of component.

import { Scoped } from "../../base/scoped.js";
import { warn } from "../../base/warnings.js";
import type { RunSummary } from "../timeline.js";
import { whileWatching } from "./unawaited.js";

/** Components whose sizes differ by less share a warning, so that a slider or a loop draws few. */
const SIMILAR_SIZES = 2;

export interface Finding {
  /** The component's half-mass radius at the start, in kpc. */
  readonly size: number;
  /** Says "unresolved", and names the cure. */
  describe(): string;
}

const listener = new Scoped<((finding: Finding) => void) | undefined>(undefined);
const sizesWarnedOf = new WeakMap<RunSummary, number[]>();

/** For callers that tell the user in their own way: within `measure`, findings go to `hear` and draw no warning. */
export function withoutUnresolvedWarning<T>(
  measure: () => T,
  hear: (finding: Finding) => void = () => {},
): T {
  return listener.within(hear, () => whileWatching(measure));
}

export function warnUnresolved(run: RunSummary, caller: string, finding: Finding): void {
  if (listener.value) return listener.value(finding);
  const sizes = sizesWarnedOf.get(run) ?? [];
  if (sizes.some((size) => Math.abs(Math.log(size / finding.size)) < Math.log(SIMILAR_SIZES))) return;
  sizesWarnedOf.set(run, [...sizes, finding.size]);
  warn(
    `${caller}: ${finding.describe()} This is said only once for stars of about this size; see trustedRadius({ time }).`,
  );
}
