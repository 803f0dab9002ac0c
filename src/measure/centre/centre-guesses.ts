// Where a remnant may lie: first guesses for findCentre, each from about a hundred particles.

import type { PhaseSpace, Vector } from "../../base/particles.js";

/** Every pair of so many particles is looked at. */
const SAMPLE = 128;
const NEIGHBOURS = 8;

export interface Guess {
  readonly position: Vector;
  /** How far off it may be, in kpc. */
  readonly radius: number;
}

function evenlyChosen(count: number, wanted: number): number[] {
  const length = Math.min(count, wanted);
  return Array.from({ length }, (_, k) => Math.floor((k * count) / length));
}

/** Rows at equal steps of the summed mass. A particle heavier than a step comes once. */
function chosenByMass(mass: Float64Array): number[] {
  let total = 0;
  for (let i = 0; i < mass.length; i++) total += mass[i];
  const step = total / SAMPLE,
    chosen = [];
  for (let i = 0, ahead = step / 2; i < mass.length; i++) {
    if ((ahead -= mass[i]) >= 0) continue;
    chosen.push(i);
    ahead = step + (ahead % step);
  }
  return chosen;
}

/** Those of `rows`, or of all, that have the highest energy. */
export function mostBound(energy: Float64Array, rows?: readonly number[]): number[] {
  const chosen: number[] = [];
  let least = -Infinity;
  const prune = (): void => {
    chosen.sort((a, b) => energy[b] - energy[a]);
    if (chosen.splice(SAMPLE).length > 0) least = energy[chosen[SAMPLE - 1]];
  };
  for (let k = 0, count = (rows ?? energy).length; k < count; k++) {
    const i = rows ? rows[k] : k;
    if (energy[i] > least && chosen.push(i) === 2 * SAMPLE) prune();
  }
  prune();
  return chosen;
}

/** The one of `rows` that lies deepest in their potential, softened to its nearest neighbours so that no close pair wins. */
function deepest({ x, y, z }: PhaseSpace, rows: readonly number[]): Guess {
  const [xs, ys, zs] = [x, y, z].map((column) => new Float64Array(rows.map((i) => column[i])));
  const distances = new Float64Array(rows.length),
    nearest = new Float64Array(Math.min(NEIGHBOURS + 1, rows.length)),
    last = nearest.length - 1;
  let best = { row: 0, radius: 0, depth: -1 };
  for (let i = 0; i < rows.length; i++) {
    nearest.fill(Infinity);
    for (let j = 0; j < rows.length; j++) {
      const distance = Math.sqrt((xs[j] - xs[i]) ** 2 + (ys[j] - ys[i]) ** 2 + (zs[j] - zs[i]) ** 2);
      distances[j] = distance;
      if (distance >= nearest[last]) continue;
      let place = last;
      for (; place > 0 && nearest[place - 1] > distance; place--) nearest[place] = nearest[place - 1];
      nearest[place] = distance;
    }
    const radius = nearest[last];
    let depth = 0;
    for (let j = 0; j < rows.length; j++) depth += 1 / (distances[j] > radius ? distances[j] : radius);
    if (depth > best.depth) best = { row: i, radius, depth };
  }
  return { position: [xs[best.row], ys[best.row], zs[best.row]], radius: best.radius };
}

/**
 * The likeliest guess comes first. Tides strip a galaxy from the outside in, so even a tiny remnant holds some of
 * the particles that were most bound. The others serve where energies are unknown, scrambled, or of several galaxies.
 */
export function guessCentres(phaseSpace: PhaseSpace, mass: Float64Array, energy?: Float64Array): Guess[] {
  const samples = energy ? [mostBound(energy)] : [];
  // In a small run this would be the first sample again.
  if (energy && mass.length > 20 * SAMPLE)
    samples.push(mostBound(energy, evenlyChosen(mass.length, 20 * SAMPLE)));
  if (!samples[0]?.length) samples.push(evenlyChosen(mass.length, SAMPLE));
  samples.push(chosenByMass(mass));
  return samples.filter((rows) => rows.length > 0).map((rows) => deepest(phaseSpace, rows));
}
