// What the atlas's first page holds of each entry.

import type { Findings, Heading } from "../../src/infer/atlas/entry.js";
import { fileNameOf } from "../../src/physics/dwarfs/names.js";

export type Found = Heading &
  Pick<Findings, "pericentre" | "isClosestToday" | "totalLoss" | "stellarLoss" | "flags" | "tails">;
export type Row = Found | (Heading & { readonly refusal: string });

export const pageOf = ({ name }: Heading): string => `${fileNameOf(name)}.html`;

/** The flags, in a word or two. */
export const FLAG_NAMES: Readonly<Record<string, string>> = {
  tension: "tension",
  poorFit: "poor fit",
  thinEnsemble: "few trials",
  lowerLimit: "lower limit",
  noRemnant: "small remnant",
  numericalLoss: "numerical loss",
  unresolved: "unresolved",
  trialsDisagree: "not converged",
  linearTides: "large halo",
};
