// The N-body part of a trial: a halo at the origin under linear tides, with G = M = a = 1.
//
// The field is found once a step, and kicks every particle then. In between, particles with small pericentres take
// substeps in the monopole alone (Tuckerman, Berne & Martyna 1992), and the next kick makes up for its having changed.

import type { PhaseSpace } from "../../base/particles.js";
import { ShellField } from "../../physics/gravity/shells/field.js";
import { type ShellKernel, shellKernel, slot } from "../../physics/gravity/shells/kernel.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { sampleTrial } from "./remnant-sample.js";
import { TidalHistory, type Tides } from "./remnant-tides.js";
const P = ((globalThis as any).P ??= {});

export const TRIAL_PARTICLES: number = 12_000;

const LEVELS = 7;

export interface RemnantOptions {
  /** Isotropic. */
  model: SphericalModel;
  /** The 3-D half-mass radius of the stars that matter. */
  resolve: number;
  particles: number;
  seed: number;
  tides: Tides;
  /** Of the snapshots: rising, and above 0. The last ends the run. */
  times: readonly number[];
}

/** The same at every snapshot, and in the order of the phase space. */
export interface RemnantParticles {
  /** Shares of the model's mass. */
  readonly mass: Float64Array;
  /** The initial relative energy. */
  readonly energy: Float64Array;
}

/** The phase space that `onSnapshot` gets is overwritten by the next. No particle is dropped. */
export function followRemnant(
  { model, resolve, particles: count, seed, tides, times }: RemnantOptions,
  onSnapshot: (index: number, phaseSpace: PhaseSpace, particles: RemnantParticles) => void,
): void {
  const history = new TidalHistory(tides),
    strongest = history.strongest(0, times[times.length - 1]);
  const enclosedMass = (radius: number): number => model.profile.enclosedMass(Math.log(radius));
  let tidalRadius = 100;
  while (tidalRadius > 0.05 && enclosedMass(tidalRadius) < strongest * tidalRadius ** 3) tidalRadius /= 1.1;
  const finest = Math.min(resolve, Math.max(0.02, (P.fine ?? 0.1) * tidalRadius));
  const { phaseSpace, mass, energy } = sampleTrial(model, finest, count, seed);

  const padded = 4 * Math.ceil(count / 4),
    kernel = shellKernel(padded);
  const field = new ShellField(kernel, enclosedMass, finest / (P.eps ?? 10));
  const quietTarget = (): number =>
    Math.max(finest / 2, Math.min(P.most ?? 2, (P.stars ?? 30) * resolve, (P.tidal ?? 0.2) * field.radiusAt(strongest)));
  let quiet = quietTarget(),
    time = 0;

  for (const [index, until] of times.entries()) {
    while (time < until) {
      // A stretch of equal steps, in which each particle keeps its level.
      const target = Math.min(quiet, quietTarget());
      let longest = Math.min((P.eta ?? 0.4) / field.frequencyAt(target / 2), (P.etaStars ?? 1.2) / field.frequencyAt(finest), until - time);
      const stretch = P.stretch ?? 100;
      longest = Math.min(longest, (P.etaTide ?? 0.15) / Math.sqrt(history.strongest(time, Math.min(until, time + stretch * longest))));
      const left = Math.ceil((until - time) / longest),
        step = (until - time) / left,
        steps = Math.ceil(left / Math.ceil(left / stretch));
      const shrink = (target / quiet) ** (1 / steps);

      const { order, ends } = sortByLevel(phaseSpace, field, step, finest);
      load(kernel, phaseSpace, mass, order);
      kernel.drift(0, padded, 0);
      if (time === 0) {
        kernel.deposit(padded);
        field.solve(quiet);
      }
      for (let n = 0; n <= steps; n++) {
        const before = n > 0 ? 0.5 : 0, after = n < steps ? 0.5 : 0;
        field.tabulate((before + after) * step, history.impulse(time + (n - before) * step, time + (n + after) * step));
        for (let level = 0; level < LEVELS; level++) {
          const first = ends[level], end = ends[level + 1], substep = step / 2 ** level;
          if (first === end) continue;
          kernel.kick(first, end, (before + after) * substep, before * (step - substep));
          if (!after) continue;
          kernel.drift(first, end, substep);
          for (let k = 1; k < 2 ** level; k++) {
            kernel.pull(first, end, substep);
            kernel.drift(first, end, substep);
          }
          P.sub += (end - first) * (2 ** level - 1);
        }
        if (!after) break;
        kernel.deposit(padded);
        field.solve((quiet *= shrink));
        P.steps++;
      }
      unload(kernel, phaseSpace, order);
      time = steps === left ? until : time + steps * step;
      P.quiet = quiet;
    }
    onSnapshot(index, phaseSpace, { mass, energy });
  }
}

/**
 * Level l takes 2^l substeps. It goes by the pericentre, which a particle keeps all round its orbit: a step that changed
 * along the orbit would make its energy drift. The levels lie between `ends` of the `order`, which are multiples of four.
 */
function sortByLevel(
  { x, y, z, vx, vy, vz }: PhaseSpace<Float64Array>,
  field: ShellField,
  step: number,
  finest: number,
): { order: Int32Array; ends: number[] } {
  const { radii, frequencySquared } = field;
  const depths = new Float64Array(radii.length);
  for (let k = 1; k < radii.length; k++)
    depths[k] = depths[k - 1] + ((frequencySquared[k] + frequencySquared[k - 1]) / 2) * (radii[k] ** 2 - radii[k - 1] ** 2);
  const boundaries: number[] = [];
  for (let limit = (P.etaSub ?? 0.2) / step; boundaries.length < LEVELS - 1; limit *= 2) {
    if (limit > field.frequencyAt(finest / (P.deep ?? 3))) break;
    boundaries.push(radii.indexOf(field.radiusAt(limit * limit)));
  }
  const levels = new Uint8Array(x.length),
    starts = new Int32Array(LEVELS + 1);
  const innermost = radii[0] ** 2;
  for (let i = 0; i < x.length; i++) {
    const square = x[i] * x[i] + y[i] * y[i] + z[i] * z[i],
      speedSquared = vx[i] * vx[i] + vy[i] * vy[i] + vz[i] * vz[i],
      radial = x[i] * vx[i] + y[i] * vy[i] + z[i] * vz[i];
    const shell = Math.min(radii.length - 1, Math.round(8 * Math.log2(1 + square / innermost)));
    let level = 0;
    for (; level < boundaries.length; level++) {
      const k = boundaries[level];
      if (shell > k && square * speedSquared - radial * radial > radii[k] * radii[k] * (speedSquared + depths[shell] - depths[k])) break;
    }
    starts[(levels[i] = level) + 1]++;
  }
  for (let level = 0; level < LEVELS; level++) starts[level + 1] += starts[level];
  const ends = Array.from(starts, (start) => (start === x.length ? 4 * Math.ceil(start / 4) : start - (start % 4)));
  const order = new Int32Array(x.length);
  for (let i = 0; i < x.length; i++) order[starts[levels[i]]++] = i;
  return { order, ends };
}

function load({ particles }: ShellKernel, phaseSpace: PhaseSpace<Float64Array>, mass: Float64Array, order: Int32Array): void {
  for (const [index, values] of [...Object.values(phaseSpace), mass].entries()) {
    for (let i = 0; i < order.length; i++) particles[slot(i) + 4 * index] = values[order[i]];
    for (let i = order.length; i % 4; i++) particles[slot(i) + 4 * index] = 0;
  }
}

function unload({ particles }: ShellKernel, phaseSpace: PhaseSpace<Float64Array>, order: Int32Array): void {
  for (const [index, values] of Object.values(phaseSpace).entries())
    for (let i = 0; i < order.length; i++) values[order[i]] = particles[slot(i) + 4 * index];
}
