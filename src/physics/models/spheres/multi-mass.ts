// Light particles where the stars are, and heavy ones outside (Zemp et al. 2008; Zhang & Magorrian 2008). Orbits are
// drawn with a chance in proportion to f q, and weigh in proportion to 1/q, so the mass still follows f.
//
//   q = [1 + (L/L₀)²]^−p
//
// q follows the angular momentum, and so the pericentre. If it followed the energy, heavy particles on radial
// orbits would cross the stars and heat them.

import { extent, sum } from "../../../base/numerics/grids.js";
import { seededRandom } from "../../../base/numerics/random.js";
import { Spline } from "../../../base/numerics/spline.js";
import type { Work } from "../../../base/work.js";
import type { Sample } from "../model.js";
import { OrbitMix } from "./anisotropy.js";
import { OrbitShell } from "./orbit-shells.js";
import { SCAN, sphereSampler } from "./sphere-sampler.js";
import type { SphericalModel } from "./spherical-model.js";

/** p. In an r⁻¹ cusp, 2/3 puts equal numbers of particles in each decade of radius. */
const POWER = 0.7;
/** L₀ is that of a circular orbit at this many of the resolved radii. */
const KNEE = 1.4;
/** L^(−2β) can be drawn from only for β < 1. */
const LARGEST_BETA = 0.8;
/** Covers what the scan of places and the spline can miss. */
const MARGIN = 1.02;

/**
 * Rejecting draws from f would waste hundreds for each that is kept. But f L^(−2b) is again a sphere of constant
 * anisotropy, which can be drawn from, and which differs from f q only by the bounded factor q L^(2b).
 * `radius` is the half-mass radius of the stars that the particles are to resolve, in kpc.
 */
export function* sampleMultiMass(
  model: SphericalModel,
  radius: number,
  count: number,
  seed: number,
): Work<Sample> {
  const { profile, logDistribution } = model;
  const kneeRadius = (KNEE * radius) / model.scaleRadius;
  const knee = kneeRadius * Math.sqrt(profile.circularSpeedSquared(Math.log(kneeRadius)));
  const chance = (spin: number): number => (1 + (spin / knee) ** 2) ** -POWER;

  const extraBeta = Math.max(0, Math.min(POWER, LARGEST_BETA - model.mix.beta));
  const mix = new OrbitMix(model.anisotropy, model.scaleRadius, extraBeta);
  const factor = (spin: number): number => chance(spin) * spin ** (2 * extraBeta);
  const peak = knee * Math.sqrt(extraBeta / (POWER - extraBeta));
  const knots = logDistribution.x;
  const logCeiling = Spline.through(knots, (reach) => {
    const shell = new OrbitShell(profile, mix, reach);
    const spins = SCAN.map((fraction) => shell.angularMomentum(fraction));
    return Math.log(MARGIN * factor(Math.min(peak, extent(spins)[1])));
  });
  const logEnvelope = Spline.through(knots, (_, i) => logDistribution.y[i] + logCeiling.y[i]);
  const sampler = sphereSampler(profile, mix, logEnvelope);

  const random = seededRandom(seed);
  let trials = 0;
  const drawn = yield* sampler.draw(count, random, (spin, reach) => {
    trials++;
    return random() * Math.exp(logCeiling.at(reach)) < factor(spin);
  });
  const shares = drawn.integrals.angularMomentum.map((spin) => sampler.mass / trials / chance(spin));
  return model.inPhysicalUnits({ ...drawn, shares: addingUpToOne(shares) });
}

/**
 * The sum misses 1 by the shot noise of the heaviest particles, so it is they that make up the difference, each in
 * proportion to its variance. Scaling all alike would carry their noise into the centre.
 */
function addingUpToOne(shares: Float64Array): Float64Array {
  const rate = (1 - sum(shares)) / shares.reduce((total, share) => total + share * share, 0);
  // Bounded, for a sample so small that one particle rules it.
  for (let i = 0; i < shares.length; i++) shares[i] *= Math.min(2, Math.max(0.5, 1 + rate * shares[i]));
  const total = sum(shares);
  for (let i = 0; i < shares.length; i++) shares[i] /= total;
  return shares;
}
