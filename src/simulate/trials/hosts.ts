// One host with a heavier, lighter or flatter halo, and another LMC.

import { cachedByContent } from "../../base/cache.js";
import { pick } from "../../base/records.js";
import { Potential } from "../../physics/potentials/potential.js";
import {
  type CompanionTerm,
  type HostTerm,
  isCompanion,
  isGrowing,
  isTurned,
} from "../../physics/potentials/terms.js";
import type { SunOptions } from "../../physics/sky/frame.js";
import { milkyWayWithLmc } from "../../physics/sky/lmc.js";

export interface HostMasses {
  /** The factor on the mass of the host's dark halo. */
  readonly hostMass: number;
  /** M☉. The host's own LMC keeps its place and motion today. Without it, the host's companions stay as they are. */
  readonly lmcMass?: number;
  /** Of the density of its NFW halo. Without it, the halo keeps its shape. */
  readonly axisRatio?: number;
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

function withAxisRatio<Term extends HostTerm>(term: Term, axisRatio: number): Term {
  if (isGrowing(term) || isTurned(term))
    return { ...term, terms: term.terms.map((own) => withAxisRatio(own, axisRatio)) };
  return term.kind === "nfw" || term.kind === "flattenedNfw"
    ? { ...term, kind: "flattenedNfw", axisRatio }
    : term;
}

/** Of the host's NFW halo, if it has one. */
export function axisRatioOf(terms: readonly HostTerm[]): number | undefined {
  const own = (term: HostTerm): number | undefined => {
    if (isGrowing(term) || isTurned(term)) return axisRatioOf(term.terms);
    return term.kind === "flattenedNfw" ? term.axisRatio : term.kind === "nfw" ? 1 : undefined;
  };
  return terms.map(own).find(Boolean);
}

/** The rigid one, which can be given another mass. */
export const isLmc = (term: HostTerm): boolean => isCompanion(term) && term.name === "LMC" && !term.track;

export const lmcIn = (terms: readonly HostTerm[]): CompanionTerm | undefined =>
  terms.find(isLmc) as CompanionTerm | undefined;

export const variedHost: (terms: readonly HostTerm[], masses: HostMasses, sun?: SunOptions) => Potential =
  cachedByContent(16, (terms: readonly HostTerm[], masses: HostMasses, sun?: SunOptions) => {
    const { hostMass, lmcMass, axisRatio } = masses;
    const scaled = terms.map((term) =>
      withHaloMass(axisRatio ? withAxisRatio(term, axisRatio) : term, hostMass),
    );
    if (lmcMass === undefined) return new Potential(scaled);
    const lmc = lmcIn(terms);
    return milkyWayWithLmc({
      milkyWay: new Potential(scaled.filter((term) => !isLmc(term))),
      lmcMass,
      lmcToday: lmc && pick(lmc, "position", "velocity"),
      sun,
    });
  });
