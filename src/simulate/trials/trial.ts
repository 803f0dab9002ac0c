// One trial: a remnant in the tides of an orbit, on which many kinds of stars are painted, weighed and observed.

import { dotProduct, extent, sum } from "../../base/numerics/grids.js";
import { roundTo } from "../../base/options.js";
import { AT_REST, type PhaseSpace } from "../../base/particles.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { boundParticles } from "../../measure/centre/bound.js";
import type { MassProfile } from "../../physics/models/spheres/mass-profile.js";
import { REACHES, unitHalo, unitStars } from "./halos.js";
import { variedHost } from "./hosts.js";
import { observeStars, seenFromSun } from "./observation.js";
import { distancesAlong, tidalTensors, type TrialOrbit, trialOrbit } from "./orbit.js";
import { followRemnant, type RemnantParticles } from "./remnant.js";
import {
  EFFECTIVE_PARTICLES,
  FIGURES,
  HISTORY,
  LARGEST_SHARE,
  toDepletion,
  type Trial,
  type TrialSettings,
  type TrialSummary,
} from "./summary.js";

const ORBIT_SAMPLES = 160;
/** Of the stars. All the particles that have less would add up to nothing that could be seen. */
const LEAST_WEIGHT = 1e-12;

/** Every sum over the stars is linear in their shares at `REACHES`, so each particle is split between two of those. */
class ParticlesByReach {
  readonly all: Float64Array;
  private readonly places: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly particles: RemnantParticles,
    profile: MassProfile,
  ) {
    this.places = particles.energy.map((energy) => {
      const place = (profile.reach(energy) - REACHES[0]) / (REACHES[1] - REACHES[0]);
      return Math.min(REACHES.length - 1.001, Math.max(0, place || 0));
    });
    this.weights = new Float64Array(this.places.length);
    this.all = this.massesIn(Int32Array.from(this.places.keys()));
  }

  massesIn(rows: Int32Array): Float64Array {
    const {
        places,
        particles: { mass },
      } = this,
      sums = new Float64Array(REACHES.length);
    for (let k = 0; k < rows.length; k++) {
      const i = rows[k],
        node = Math.floor(places[i]);
      sums[node] += mass[i] * (node + 1 - places[i]);
      sums[node + 1] += mass[i] * (places[i] - node);
    }
    return sums;
  }

  /** Each particle's share of these stars. The next call overwrites it. */
  paint(shares: Float64Array): Float64Array {
    const {
        places,
        weights,
        particles: { mass },
      } = this,
      whole = dotProduct(shares, this.all);
    for (let i = 0; i < weights.length; i++) {
      const node = Math.floor(places[i]);
      weights[i] =
        (mass[i] / whole) * (shares[node] + (places[i] - node) * (shares[node + 1] - shares[node]));
    }
    return weights;
  }
}

interface Remnant {
  readonly particles: ParticlesByReach;
  /** The bound masses at each of the settings' times. */
  readonly history: readonly Float64Array[];
  /** Today's particles, and the rows of those that are bound. */
  readonly phaseSpace: PhaseSpace;
  readonly bound: Int32Array;
}

function strip(trial: Trial, settings: TrialSettings, orbit: TrialOrbit, tensors: Float64Array): Remnant {
  const { model } = unitHalo(trial.core),
    perGyr = trial.frequency / GYR_PER_KPC_PER_KMS;
  const times = settings.times
    .map((time) => perGyr * (trial.lookbackTime + time))
    .filter((time) => time > 1e-9);
  const bound = times.map((): Float64Array => new Float64Array(REACHES.length));
  let particles!: ParticlesByReach,
    last!: Pick<Remnant, "phaseSpace" | "bound">,
    masses: Float64Array | undefined;
  const options = { model, times, resolve: trial.resolve, seed: trial.seed, particles: settings.particles };
  followRemnant({ ...options, tides: { step: perGyr * orbit.step, tensors } }, (k, phaseSpace, own) => {
    particles ??= new ParticlesByReach(own, model.profile);
    // `boundParticles` takes G as it is in kpc, km/s and M☉.
    const rows = boundParticles(phaseSpace, (masses ??= own.mass.map((share) => share / G)), AT_REST);
    bound[k] = particles.massesIn(rows);
    last = { phaseSpace, bound: rows };
  });
  const beforeInfall = new Array<Float64Array>(settings.times.length - times.length).fill(particles.all);
  return { particles, ...last, history: [...beforeInfall, ...bound] };
}

function debrisIn(
  { particles, phaseSpace, bound }: Remnant,
  { core, debris }: Required<Trial>,
): Float32Array {
  const { x, y, z } = phaseSpace,
    weights = particles.paint(unitStars(core, debris.size, debris.index).shares),
    isBound = new Set(bound);
  const rows = [...weights.keys()].filter(
    (i) => weights[i] > LEAST_WEIGHT && Math.hypot(x[i], y[i], z[i]) < debris.reach,
  );
  return Float32Array.from(rows.flatMap((i) => [x[i], y[i], z[i], weights[i], Number(isBound.has(i))]));
}

function starsIn(remnant: Remnant, trial: Trial, settings: TrialSettings): Float32Array {
  const { particles, history, phaseSpace, bound } = remnant,
    { sizes, indices } = settings,
    length = HISTORY + history.length,
    stars = new Float32Array(sizes.length * indices.length * length).fill(NaN);
  if (bound.length === 0) return stars;
  const seen = seenFromSun(phaseSpace, trial, settings);
  for (const [j, index] of indices.entries()) {
    let guess = sizes[0];
    for (const [i, size] of sizes.entries()) {
      const { shares, largestShare } = unitStars(trial.core, size, index),
        whole = dotProduct(shares, particles.all),
        found = whole > 0 ? observeStars(seen, particles.paint(shares), guess, settings) : undefined;
      // Tides bring all sizes towards that of the remnant, so each size's result is a good guess for the next.
      guess = (found?.figures.halfLightRadius?.[0] ?? guess) * (sizes[1] / sizes[0]) ** 0.75;
      if (!found) continue;
      const row = FIGURES.flatMap((name) => found.figures[name] ?? [NaN, NaN]);
      [row[EFFECTIVE_PARTICLES], row[LARGEST_SHARE]] = [found.effectiveParticles, largestShare];
      row.push(...history.map((masses) => toDepletion(dotProduct(shares, masses) / whole)));
      stars.set(
        row.map((value) => Math.log(value + 1e-12)),
        (i * indices.length + j) * length,
      );
    }
  }
  return stars;
}

export function runTrial(trial: Trial, settings: TrialSettings): TrialSummary {
  const { hostMass, lmcMass, core, frequency, scaleRadius } = trial,
    { field } = variedHost(settings.host, { hostMass, lmcMass }, settings.sun);
  const halo = {
      profile: unitHalo(core).model.profile,
      mass: (frequency ** 2 * scaleRadius ** 3) / G,
      scaleRadius,
    },
    orbit = trialOrbit(field, trial.today, trial.lookbackTime, settings.hasFriction ? halo : undefined);
  const tensors = trial.isControl
      ? new Float64Array(6 * orbit.points.length)
      : tidalTensors(field, orbit, frequency),
    remnant = strip(trial, settings, orbit, tensors),
    distances = distancesAlong(orbit);
  return {
    pericentre: extent(distances)[0],
    distances: Array.from({ length: ORBIT_SAMPLES }, (_, k) =>
      roundTo(distances[Math.round((k * (distances.length - 1)) / (ORBIT_SAMPLES - 1))], 4),
    ),
    totalKept: remnant.history.map((masses) => roundTo(sum(masses) / sum(remnant.particles.all), 6)),
    stars: trial.debris ? debrisIn(remnant, trial as Required<Trial>) : starsIn(remnant, trial, settings),
  };
}
