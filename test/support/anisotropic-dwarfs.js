// Mock dwarfs of the Gaia Challenge's kind: massless stars of their own anisotropy, in a halo with a cusp or a core.

import { table } from "arquero";
import * as t from "../../dist/index.js";
import { OrbitMix } from "../../dist/physics/models/spheres/anisotropy.js";
import { tabulateDensity } from "../../dist/physics/models/spheres/density-table.js";
import { eddingtonInversion } from "../../dist/physics/models/spheres/eddington.js";
import { MassProfile } from "../../dist/physics/models/spheres/mass-profile.js";
import { clippedLogarithm } from "../../dist/physics/models/spheres/negative.js";
import { sphereSampler } from "../../dist/physics/models/spheres/sphere-sampler.js";
import { seededRandom } from "../../dist/base/numerics/random.js";
import { finishAtOnce } from "../../dist/base/work.js";

const COUNTED = 4000;
const WITH_VELOCITIES = 1000;
const VELOCITY_ERROR = 2;

const halo = (innerSlope, mass, scaleRadius = 1) =>
  t.doublePowerLaw({ mass, scaleRadius, innerSlope, outerSlope: 3, truncationRadius: 20 * scaleRadius });
const [cusp, core] = [halo(1, 1.5e9), halo(0, 5e9)];
export const stars = (innerSlope, size) => (r) =>
  r ** -innerSlope * (1 + (r / size) ** 2) ** ((innerSlope - 5) / 2);
const free = ["mass", "scaleRadius"];

/** `fit` has the options of each one's fit. Without a model, that is of a Hernquist sphere, which neither halo is. */
export const DWARFS = {
  "cusp, Osipkov–Merritt": {
    halo: cusp,
    density: stars(0.1, 0.25),
    anisotropy: t.osipkovMerritt({ radius: 0.25 }),
    fit: { anisotropy: "osipkovMerritt", model: halo(1, 1e8, 3), free },
  },
  "core, Osipkov–Merritt": {
    halo: core,
    density: stars(1, 0.5),
    anisotropy: t.osipkovMerritt({ radius: 0.5 }),
    fit: { anisotropy: "osipkovMerritt", model: halo(0, 1e8, 3), free },
  },
  "cusp, isotropic, fitted as Osipkov–Merritt": {
    halo: cusp,
    density: stars(0.1, 0.25),
    fit: { anisotropy: "osipkovMerritt" },
  },
  "cusp, β = 0.3, default halo": {
    halo: cusp,
    density: stars(1, 0.25),
    anisotropy: t.constantAnisotropy({ beta: 0.3 }),
    fit: { anisotropy: "constant" },
  },
  "core, β = −0.5, default halo": {
    halo: core,
    density: stars(0.1, 0.5),
    anisotropy: t.constantAnisotropy({ beta: -0.5 }),
    fit: { anisotropy: "constant" },
  },
};

/** The phase space of stars that are drawn from their distribution function, in kpc and km/s. */
export function drawStars({ halo: model, density, anisotropy }, count, random) {
  const { profile, scaleRadius } = model;
  const tracer = new MassProfile(tabulateDensity(density, scaleRadius));
  const mix = new OrbitMix(anisotropy, scaleRadius);
  const sampler = sphereSampler(profile, mix, clippedLogarithm(eddingtonInversion(profile, tracer, mix)));
  return model.inPhysicalUnits(finishAtOnce(sampler.draw(count, random))).phaseSpace;
}

/** Such stars, seen along z, and binned as a user would bin them. */
export function observeDwarf(dwarf, seed) {
  const { halo: model, density } = dwarf,
    random = seededRandom(seed);
  const { x, y, vz } = drawStars(dwarf, COUNTED, random);
  const gaussian = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const catalogue = table({
    radius: x.map((_, i) => Math.hypot(x[i], y[i])),
    velocity: vz.map((v) => v + VELOCITY_ERROR * gaussian()),
    velocityError: vz.map(() => VELOCITY_ERROR),
  });
  return binned(catalogue, density, (radius) => model.enclosedMass(radius));
}

/** The profiles of a catalogue, beside the truth that the stars' `density` and the total `massWithin` give. */
export function binned(catalogue, density, massWithin) {
  const halfMassRadius = Math.exp(new MassProfile(tabulateDensity(density, 1)).holding(0.5));
  const options = { outerRadius: 8 * halfMassRadius, radiusUnit: "kpc" };
  return {
    observations: {
      density: t.densityFromStars(catalogue, options),
      dispersion: t.dispersionFromStars(catalogue.slice(0, WITH_VELOCITIES), options),
    },
    truth: { halfMassRadius, massWithinHalfMassRadius: massWithin(halfMassRadius) },
  };
}
