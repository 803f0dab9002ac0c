// The galaxy that `fitStars` fits: one or two stellar populations in a spherical halo, each of a free shape.

import { roundTo } from "../../base/options.js";
import { G } from "../../base/units.js";
import { doublePowerLawShape, type Shape } from "../../physics/models/stars/stellar-profiles.js";
import { JeansGrid, type JeansProfiles } from "../fit/predictions/jeans-grid.js";
import { cellIntegrals } from "../fit/predictions/jeans.js";
import type { Profiles } from "../fit/predictions/profiles.js";
import type { Unknown, Values } from "../search/unknowns.js";

/** Of the nodes and of the rows, in ln r. The dispersions are then right to 0.3%. */
const [SPACING, ROW_SPACING] = [0.2, 0.3];
/** Dispersions from about 0.1 to 100 km/s, as G M / r at the pivot radius in (km/s)². */
const SQUARED_SPEEDS = [0.03, 30_000];
/** Simulated dwarfs have nearly isotropic centres, so β₀ has a Gaussian prior of this width about 0. */
export const INNER_ANISOTROPY_SCATTER: number = 0.25;
/** In half-light radii. Further in, too few stars lie for a broken inequality to matter. */
const JUDGED_FROM = 0.05;

export const POPULATION_NAMES = ["metalRich", "metalPoor"] as const;
const OF_ORBITS = ["innerAnisotropy", "outerAnisotropy", "anisotropyRadius"] as const;
export type Orbits = Record<(typeof OF_ORBITS)[number], number>;

export interface GalaxyProfiles extends Profiles {
  /** Their densities add up to that of the whole. */
  readonly populations: readonly JeansProfiles[];
}

export const freeUnknown = (
  name: string,
  label: string,
  value: number,
  [min, max]: readonly number[],
  scale: Unknown["scale"] = "linear",
): Unknown => ({ name, label, value, min, max, scale, isFree: true });

/** β from β̃ = β / (2 − β), which is −1 for circular orbits and 1 for radial ones (Read et al. 2006). */
export const fromSymmetrised = (symmetrised: number): number => (2 * symmetrised) / (1 + symmetrised);

/** Baes & van Hese 2007, with the sharpness of Osipkov–Merritt models. The radius is in kpc. */
export function anisotropyAt(
  { innerAnisotropy, outerAnisotropy, anisotropyRadius }: Orbits,
  radius: number,
): number {
  const square = (radius / anisotropyRadius) ** 2;
  return (innerAnisotropy + fromSymmetrised(outerAnisotropy) * square) / (1 + square);
}

/** ρ ∝ x^−γ (1 + x^α)^((γ − δ)/α) at s = ln r, with x = r / a (Zhao 1996). */
export function haloShape({ scaleRadius, innerSlope, outerSlope, sharpness }: Values): (s: number) => number {
  const shift = Math.log(scaleRadius),
    power = (innerSlope - outerSlope) / sharpness;
  return (s) => Math.exp(power * Math.log(1 + Math.exp(sharpness * (s - shift))) - innerSlope * (s - shift));
}

/** d ln ρ / d ln r, at a radius in kpc. */
export const haloSlope = (
  { scaleRadius, innerSlope, outerSlope, sharpness }: Values,
  radius: number,
): number => -outerSlope + (outerSlope - innerSlope) / (1 + (radius / scaleRadius) ** sharpness);

/** The density of all the stars, against the radius over `stars.size`. */
export const lightShape = (values: Values): Shape =>
  doublePowerLawShape(values["stars.innerSlope"], values["stars.outerSlope"], values["stars.sharpness"]);

/**
 * The share of population k among the stars, against the same radius. The light is fitted as a whole and then divided,
 * since photometry binds two separate profiles to a thin, curved valley. The log-odds change as x² / (x² + w²), as those
 * of two Plummer spheres nearly do, and w makes them level off.
 */
export function populationShare(values: Values, k: number): Shape {
  const { richShare, richGradient } = values,
    square = values.richLevelling ** 2,
    sign = k === 0 ? -1 : 1;
  const [middle, steepness] = [Math.log(richShare / (1 - richShare)), (richGradient * (1 + square)) / 2];
  return (x) => 1 / (1 + Math.exp(sign * (middle + (steepness * (x * x - 1)) / (x * x + square))));
}

export class Galaxy {
  /** The prefix of each population's parameters. */
  readonly names: readonly string[];
  /** In kpc. The mass within it hardly depends on the anisotropy (Wolf et al. 2010), so that mass is the parameter. */
  readonly pivotRadius: number;
  readonly grid: JeansGrid;
  private readonly keys: readonly (readonly string[])[];
  private readonly pivotNode: number;

  /** `size` is about the half-light radius, in kpc. It sets the grid, and the ranges of the radii. */
  constructor(
    readonly size: number,
    populations: number,
  ) {
    this.names = populations === 1 ? ["stars"] : POPULATION_NAMES;
    this.keys = this.names.map((name) => OF_ORBITS.map((key) => `${name}.${key}`));
    this.grid = new JeansGrid(1.3 * size, SPACING, ROW_SPACING);
    this.pivotNode = Math.round(this.grid.placeOf(Math.log(1.5 * size)));
    this.pivotRadius = this.grid.radii[this.pivotNode];
  }

  /** `dispersion`, in km/s, sets where the mass starts. */
  unknowns(dispersion: number): Unknown[] {
    const { size, names, pivotRadius } = this,
      sizes = (...factors: number[]): number[] => factors.map((factor) => roundTo(factor * size, 2));
    const massFor = (squaredSpeed: number): number => roundTo((squaredSpeed * pivotRadius) / G, 2);
    const ofHalo = [
      freeUnknown(
        "pivotMass",
        `M(< ${roundTo(pivotRadius, 2)} kpc) (M☉)`,
        massFor(3 * dispersion ** 2),
        SQUARED_SPEEDS.map(massFor),
        "log",
      ),
      freeUnknown("scaleRadius", "Halo's a (kpc)", 5 * size, sizes(1, 30), "log"),
      freeUnknown("innerSlope", "Halo's γ", 0.6, [0, 1.5]),
      freeUnknown("outerSlope", "Halo's δ", 3.6, [3, 5]),
      freeUnknown("sharpness", "Halo's α", 1.2, [0.5, 3], "log"),
    ];
    const ofLight = [
      freeUnknown("stars.size", "Stars' size (kpc)", 1.3 * size, sizes(0.2, 7), "log"),
      freeUnknown("stars.innerSlope", "Stars' inner slope", 0.5, [0, 2]),
      freeUnknown("stars.outerSlope", "Stars' outer slope", 6, [4, 20], "log"),
      freeUnknown("stars.sharpness", "Stars' sharpness", 2, [0.5, 4], "log"),
    ];
    const ofOrbits = names.flatMap((name, k) => {
      const owner = ["Stars'", "Rich", "Poor"][k + names.length - 1];
      return [
        freeUnknown(`${name}.innerAnisotropy`, `${owner} inner β`, 0, [-1, 0.9]),
        freeUnknown(`${name}.outerAnisotropy`, `${owner} outer β̃`, 0.1, [-0.5, 1]),
        freeUnknown(`${name}.anisotropyRadius`, `${owner} r_β (kpc)`, 2 * size, sizes(0.3, 10), "log"),
      ];
    });
    const ofDivision = [
      freeUnknown("richShare", "Rich share", 0.5, [0.05, 0.95]),
      freeUnknown("richGradient", "Rich gradient", -1, [-4, 0]),
      freeUnknown("richLevelling", "Rich levelling", 1, [0.5, 3], "log"),
    ];
    return [...ofHalo, ...ofLight, ...ofOrbits, ...(names.length > 1 ? ofDivision : [])];
  }

  orbits(values: Values, k: number): Orbits {
    const [inner, outer, radius] = this.keys[k];
    return {
      innerAnisotropy: values[inner],
      outerAnisotropy: values[outer],
      anisotropyRadius: values[radius],
    };
  }

  /** The halo's mass within each node in M☉, and the factor that makes `haloShape` its density in M☉/kpc³. */
  halo(values: Values): { masses: Float64Array; densityScale: number } {
    const { radii, logRadii, spacings } = this.grid,
      shape = haloShape(values),
      masses = new Float64Array(radii.length);
    for (let i = 0; i < masses.length; i++)
      masses[i] = 4 * Math.PI * radii[i] * radii[i] * radii[i] * shape(logRadii[i]) * spacings[i];
    const cells = cellIntegrals(masses);
    masses[0] /= spacings[0] * (3 - values.innerSlope);
    for (let i = 1; i < masses.length; i++) masses[i] = masses[i - 1] + cells[i - 1];
    const densityScale = values.pivotMass / masses[this.pivotNode];
    for (let i = 0; i < masses.length; i++) masses[i] *= densityScale;
    return { masses, densityScale };
  }

  /** Nothing for stars that can have no distribution function. */
  profilesFor(values: Values): GalaxyProfiles | undefined {
    const { radii } = this.grid,
      squaredSpeeds = this.halo(values).masses;
    for (let i = 0; i < radii.length; i++) squaredSpeeds[i] *= G / radii[i];
    const size = values["stars.size"],
      light = this.grid.densityOf(lightShape(values), size);
    if (!light) return undefined;
    const populations: JeansProfiles[] = [];
    let squares = 0;
    for (let k = 0; k < this.names.length; k++) {
      const orbits = this.orbits(values, k),
        density = this.names.length > 1 ? light.density.slice() : light.density;
      if (this.names.length > 1) {
        const share = populationShare(values, k);
        for (let i = 0; i < radii.length; i++) density[i] *= share(radii[i] / size);
      }
      const profiles = this.solve(density, orbits, squaredSpeeds);
      if (!profiles) return undefined;
      populations.push(profiles);
      squares += (orbits.innerAnisotropy / INNER_ANISOTROPY_SCATTER) ** 2;
    }
    const overLight = (
      logRadii: Float64Array,
      part: (stars: JeansProfiles) => Float64Array | undefined,
    ): Float64Array => {
      const total = new Float64Array(logRadii.length);
      for (const stars of populations) {
        const [light, factors] = [stars.density(logRadii).values, part(stars)];
        for (let i = 0; i < total.length; i++) total[i] += light[i] * (factors ? factors[i] : 1);
      }
      return total;
    };
    return {
      mass: 1,
      penalty: Math.sqrt(squares),
      populations,
      density: (logRadii) => ({ values: overLight(logRadii, () => undefined) }),
      dispersion(logRadii) {
        const light = overLight(logRadii, () => undefined),
          pressure = overLight(logRadii, (stars) => stars.moments("lineOfSight", logRadii).variance);
        return { values: pressure.map((each, i) => Math.sqrt(each / light[i]) || 0) };
      },
    };
  }

  private solve(density: Float64Array, own: Orbits, squaredSpeeds: Float64Array): JeansProfiles | undefined {
    const { grid } = this,
      { radii, logRadii } = grid;
    const inner = own.innerAnisotropy,
      rise = fromSymmetrised(own.outerAnisotropy) - inner;
    const [beta, betaSlope, factor] = [0, 1, 2].map(() => new Float64Array(radii.length));
    for (let i = 0; i < radii.length; i++) {
      const ratio = radii[i] / own.anisotropyRadius,
        stretch = 1 + ratio * ratio;
      beta[i] = inner + rise - rise / stretch;
      betaSlope[i] = (2 * rise * (stretch - 1)) / (stretch * stretch);
      factor[i] = Math.exp(2 * inner * logRadii[i] + rise * Math.log(stretch));
      // No distribution function gives a density that falls more slowly than r^−2β (Ciotti & Morganti 2010).
      if (radii[i - 1] > JUDGED_FROM * this.size && density[i] * factor[i] > density[i - 1] * factor[i - 1])
        return undefined;
    }
    return grid.solve({ density, beta, betaSlope, factor }, squaredSpeeds, 1);
  }
}
