// Dwarfs whose full runs are known, as trials: for the tests and the benchmark of followRemnant.

import { G, GYR_PER_KPC_PER_KMS } from "../../dist/base/units.js";
import * as tidelab from "../../dist/index.js";
import { boundParticles } from "../../dist/measure/centre/bound.js";
import { followRemnant, TRIAL_PARTICLES } from "../../dist/simulate/trials/remnant.js";

const { hernquistPotential, miyamotoNagaiPotential, nfwPotential, portionFromDensity, sphere } = tidelab;

/** The mass 4πρ₀a³ of an NFW halo with this V_max at this r_max. */
const nfwMass = (speed, radius) => (speed ** 2 * radius) / 2.16258 / G / 0.216217;

/** The Gadget-4 run of D. Boyea's thesis, in the host of Errani & Peñarrubia 2020. */
export function sculptor() {
  const a = 3.2 / 2.16258,
    scale = nfwMass(31, 3.2) / (4 * Math.PI * a ** 3);
  const density = (r) => (scale * Math.exp(-((r / a / 20) ** 3))) / ((r / a) * (1 + r / a) ** 2);
  const model = sphere({ density, scaleRadius: a });
  return {
    model,
    stars: portionFromDensity({ model, profile: "sersic", mass: 1e3, size: 0.169 }),
    radius: 0.224,
    host: hernquistPotential({ mass: 2.1e10, scaleRadius: 1.3 }).plus(
      miyamotoNagaiPotential({ mass: 5.9e10, scaleLength: 3.944, scaleHeight: 0.311 }),
      miyamotoNagaiPotential({ mass: 2e10, scaleLength: 4.4, scaleHeight: 0.92 }),
      nfwPotential({ characteristicMass: nfwMass(191, 43.7), scaleRadius: 43.7 / 2.16258 }),
    ),
    position: [-2.49, -42.78, 86.1],
    velocity: [-20.56, -114.83, -57.29],
    until: 9.43,
  };
}

/** Exponential stars of a half-mass `radius` in kpc, in an NFW halo with a `core` in scale radii. */
export function dwarf({ core = 0, radius = 0.361, mass = 2e9, scaleRadius = 2, ...orbit }) {
  const shape = (x) => Math.exp(-((x / 10) ** 2)) / ((x + core) * (1 + x) ** 2);
  const model = sphere({ density: (r) => shape(r / scaleRadius), mass, scaleRadius });
  const stars = portionFromDensity({
    model,
    profile: "exponential",
    mass: 1e-9 * mass,
    size: radius / 2.674,
  });
  return { model, stars, radius, until: 9, ...orbit };
}

/** With the default halo, it strips 99% of the mass. */
export const plunging = () => ({
  host: tidelab.johnston95(),
  position: [90, 0, 0],
  velocity: [0, 45, 70],
  until: 6,
});

/** The options of followRemnant, but for the seed. */
export function trialOptions({ model, radius, host, position, velocity, until }) {
  const unit = Math.sqrt(model.scaleRadius ** 3 / (G * model.mass)),
    end = until / GYR_PER_KPC_PER_KMS / unit;
  const samples = host ? Math.ceil(until / 0.0005) : 2,
    tensors = new Float64Array(6 * samples);
  const path = host && tidelab.orbit({ host, position, velocity, until, samples }).path.data();
  for (let n = 0; host && n < samples; n++) {
    const pull = (axis, shift) =>
      host.field.acceleration(
        [path.x[n], path.y[n], path.z[n]].map((x, k) => (k === axis ? x + shift : x)),
        0,
      );
    const [x, y, z] = [0, 1, 2].map((axis) => {
      const [ahead, behind] = [pull(axis, 0.01), pull(axis, -0.01)];
      return ahead.map((value, k) => ((value - behind[k]) / 0.02) * unit ** 2);
    });
    tensors.set([x[0], y[1], z[2], x[1], x[2], y[2]], 6 * n);
  }
  return {
    model,
    resolve: radius / model.scaleRadius,
    particles: TRIAL_PARTICLES,
    tides: { step: end / (samples - 1), tensors },
    times: Array.from({ length: 20 }, (_, k) => (end * (k + 1)) / 20),
  };
}

export const starMasses = (stars, mass, energy) =>
  mass.map((share, i) => share * stars({ energy: energy[i], angularMomentum: 1, angularMomentumZ: 0 }));

/** Of the bound particles about the origin, with G = 1: V_max and mass, and the stars' mass, half-mass radius and σ. */
export function measureRemnant(phaseSpace, mass, starMass) {
  const { x, y, z, vx, vy, vz } = phaseSpace;
  const origin = { position: [0, 0, 0], velocity: [0, 0, 0] };
  const radii = x.map((_, i) => Math.hypot(x[i], y[i], z[i]));
  const rows = boundParticles(
    phaseSpace,
    mass.map((m) => m / G),
    origin,
  ).sort((i, j) => radii[i] - radii[j]);
  const stars = rows.reduce((sum, i) => sum + starMass[i], 0);
  let [bound, speed, inside, size, heat] = [0, 0, 0, 0, 0];
  for (const [rank, i] of rows.entries()) {
    bound += mass[i];
    if (rank > 20) speed = Math.max(speed, Math.sqrt(bound / radii[i]));
    // The mean over the middle third of the stars is less noisy than the median.
    const before = inside;
    inside += starMass[i] / stars;
    size += 3 * radii[i] * Math.max(0, Math.min(inside, 2 / 3) - Math.max(before, 1 / 3));
    heat += starMass[i] * (vx[i] ** 2 + vy[i] ** 2 + vz[i] ** 2);
  }
  return { speed, bound, stars, size, dispersion: Math.sqrt(heat / stars / 3) };
}

/** Each measure at the end over its value at the start, and the stars' effective number of particles. */
export function trialRatios(stars, options) {
  const found = [];
  let starMass;
  followRemnant({ ...options, times: [1e-6, ...options.times] }, (index, phaseSpace, { mass, energy }) => {
    starMass ??= starMasses(stars, mass, energy);
    if (index % options.times.length === 0) found.push(measureRemnant(phaseSpace, mass, starMass));
  });
  const [start, end] = found;
  return {
    ...Object.fromEntries(Object.keys(end).map((name) => [name, end[name] / start[name]])),
    effective: start.stars ** 2 / starMass.reduce((sum, m) => sum + m * m, 0),
  };
}
