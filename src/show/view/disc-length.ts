// How large to draw the disc of a host.

import { logGrid } from "../../base/numerics/grids.js";
import { fieldOf, type PotentialTerm } from "../../physics/potentials/fields.js";
import { type CentredTerm, isAboutZ, isTurned } from "../../physics/potentials/terms.js";

/** kpc */
const RADII = logGrid(0.01, 100, 160);
/** Matter belongs to a disc where the plane is this much denser than the cone 30° above it. */
const DISC_CONTRAST = 10;

const lengths = new WeakMap<PotentialTerm, number>();

/** In an exponential disc, R²ρ peaks at two scale lengths. */
function measuredLength(term: PotentialTerm): number {
  const field = fieldOf(term);
  let peak = 0,
    length = 0;
  for (const r of RADII) {
    const inPlane = field.density(r, 0, 0);
    const isDisc = inPlane > DISC_CONTRAST * field.density(r * Math.sqrt(0.75), 0, r / 2);
    if (isDisc && inPlane * r * r > peak) [peak, length] = [inPlane * r * r, r / 2];
  }
  return length;
}

/** The scale length of the term's disc in kpc, or 0 if it has none in the plane z = 0. */
export function discLengthOf(term: CentredTerm): number {
  if (isTurned(term)) return isAboutZ(term) ? Math.max(...term.terms.map(discLengthOf)) : 0;
  if (term.kind === "miyamotoNagai") return term.scaleLength;
  if (term.kind !== "discsAndBulge" && term.kind !== "tabulated") return 0;
  if (!lengths.has(term)) lengths.set(term, measuredLength(term));
  return lengths.get(term) as number;
}
