// One host with a heavier or lighter halo, and LMC.

import { cachedByContent } from "../../base/cache.js";
import { Potential } from "../../physics/potentials/potential.js";
import { type HostTerm, isCompanion, isGrowing, isTurned } from "../../physics/potentials/terms.js";
import type { SunOptions } from "../../physics/sky/frame.js";
import { milkyWayWithLmc } from "../../physics/sky/lmc.js";

export interface HostMasses {
  /** The factor on the mass of the host's dark halo. */
  readonly hostMass: number;
  /** M☉. Without it, the host's companions stay as they are. */
  readonly lmcMass?: number;
}

/** Terms that are no dark halo come back as they are. */
function withHaloMass<Term extends HostTerm>(term: Term, factor: number): Term {
  if (isGrowing(term) || isTurned(term))
    return { ...term, terms: term.terms.map((own) => withHaloMass(own, factor)) };
  if ("characteristicMass" in term) return { ...term, characteristicMass: factor * term.characteristicMass };
  if (term.kind === "logarithmic") return { ...term, circularSpeed: Math.sqrt(factor) * term.circularSpeed };
  return term;
}

export const hasDarkHalo = (terms: readonly HostTerm[]): boolean =>
  JSON.stringify(terms.map((term) => withHaloMass(term, 2))) !== JSON.stringify(terms);

/** The rigid one, which can be given another mass. */
export const isLmc = (term: HostTerm): boolean => isCompanion(term) && term.name === "LMC" && !term.track;

export const variedHost: (terms: readonly HostTerm[], masses: HostMasses, sun?: SunOptions) => Potential =
  cachedByContent(16, (terms: readonly HostTerm[], { hostMass, lmcMass }: HostMasses, sun?: SunOptions) => {
    const scaled = terms.map((term) => withHaloMass(term, hostMass));
    if (lmcMass === undefined) return new Potential(scaled);
    return milkyWayWithLmc({ milkyWay: new Potential(scaled.filter((term) => !isLmc(term))), lmcMass, sun });
  });
