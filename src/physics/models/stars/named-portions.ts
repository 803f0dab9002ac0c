// Between our own named portions and plain data, which run files give and run folders keep.

import { show, suggest } from "../../../base/options.js";
import type { Portion } from "../../portions/portion.js";
import { schechter } from "../../portions/schechter.js";
import { type FromDensityOptions, portionFromDensity } from "./from-density.js";
import type { Model } from "../model.js";

/** A kind of portion and its options, such as `{ kind: "exponential", mass: 1e6, size: 0.135 }`. */
export interface PortionDescription {
  readonly kind: string;
  readonly [option: string]: unknown;
}

const PROFILES = ["exponential", "plummer", "sersic"];

/** Nothing for a portion that holds the user's own code. */
export function describePortion(portion: Portion | undefined): PortionDescription | undefined {
  return portion?.family.description && { ...portion.family.description, ...portion.values };
}

export function namedPortion({ kind, ...options }: PortionDescription, model: Model): Portion {
  if (kind === "schechter") return schechter(options as never);
  if (PROFILES.includes(kind))
    return portionFromDensity({ ...options, model, profile: kind } as FromDensityOptions);
  throw new RangeError(
    `there is no portion of the kind ${show(kind)}. ${suggest(String(kind), [...PROFILES, "schechter"])}`,
  );
}
