// The N-body part of a trial: a halo at the origin under linear tides, with G = M = a = 1.
//
// The field is found once a step, and kicks every particle then. In between, particles with small pericentres take
// substeps in the monopole alone (Tuckerman, Berne & Martyna 1992), and the next kick makes up for its having changed.

import type { PhaseSpace } from "../../base/particles.js";
import { ShellField } from "../../physics/gravity/shells/field.js";
import {
  type ShellKernel,
  shellKernel,
  SHELLS_PER_OCTAVE,
  slot,
} from "../../physics/gravity/shells/kernel.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { sampleTrial } from "./remnant-sample.js";
import { TidalHistory, type Tides } from "./remnant-tides.js";

export const TRIAL_PARTICLES: number = 12_000;

// These were set by comparing trials with runs of many more particles and shorter steps.
/** Over the tidal radius: the quiet radius, and the radius inside which particles are lightest. Each has a ceiling. */
const QUIET = { share: 0.3, most: 2 },
  KNEE = { share: 0.14, most: 0.4 };
/**
 * The most radians in a step: of an orbit at half the quiet radius, where the field's sources are; of the stars, which
 * must not resonate with the kicks; and of the tide, √T. Then those in a substep, of an orbit at the pericentre.
 */
const RADIANS = { sources: 0.4, stars: 1.2, tide: 0.15, substep: 0.3 };
/** The most steps for which the particles keep their levels. */
const STRETCH = 100;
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
    tide = history.lasting(times[times.length - 1]);
  const enclosedMass = (radius: number): number => model.profile.enclosedMass(Math.log(radius));
  // A core that is less dense than the tide has no tidal radius.
  let tidalRadius = KNEE.most / KNEE.share;
  while (tidalRadius > 0.15 && enclosedMass(tidalRadius) < tide * tidalRadius ** 3) tidalRadius /= 1.05;
  const knee = KNEE.share * tidalRadius,
    finest = Math.min(resolve, knee);
  const { phaseSpace, mass, energy } = sampleTrial(model, { knee, stars: resolve }, count, seed);

  const padded = 4 * Math.ceil(count / 4),
    kernel = shellKernel(padded);
  const field = new ShellField(kernel, enclosedMass, finest / 10);
  const quietRadius = (): number =>
    Math.max(finest / 2, Math.min(QUIET.most, QUIET.share * field.radii[field.edgeAt(tide)]));
  let quiet = quietRadius(),
    time = 0;

  /** Takes equal steps, from and to velocities that are in step with the positions. */
  function advance(step: number, steps: number, quietAtEnd: number): void {
    const { order, ends } = sortByLevel(phaseSpace, field, step, finest);
    const shrink = (quietAtEnd / quiet) ** (1 / steps);
    load(kernel, phaseSpace, mass, order);
    kernel.orbit(0, padded, 0, 1);
    for (let n = 0; n <= steps; n++) {
      const before = n > 0 ? 0.5 : 0,
        after = n < steps ? 0.5 : 0;
      kernel.deposit(padded);
      field.solve(n > 0 ? (quiet *= shrink) : quiet);
      field.tabulate(
        (before + after) * step,
        history.impulse(time + (n - before) * step, time + (n + after) * step),
      );
      for (let level = 0; level < LEVELS; level++) {
        const first = ends[level],
          end = ends[level + 1],
          substep = step / 2 ** level;
        kernel.kick(first, end, (before + after) * substep, before * (step - substep));
        if (after) kernel.orbit(first, end, substep, 2 ** level);
      }
    }
    unload(kernel, phaseSpace, order);
  }

  for (const [index, until] of times.entries()) {
    while (time < until) {
      const quietAtEnd = Math.min(quiet, quietRadius());
      let longest = Math.min(
        RADIANS.sources / field.frequencyAt(quietAtEnd / 2),
        RADIANS.stars / field.frequencyAt(finest),
      );
      const strongest = history.strongest(
        time,
        Math.min(until, time + STRETCH * longest),
        Math.min(longest, RADIANS.tide / Math.sqrt(tide)),
      );
      longest = Math.min(longest, RADIANS.tide / Math.sqrt(strongest), until - time);
      const left = Math.ceil((until - time) / longest),
        step = (until - time) / left,
        steps = Math.ceil(left / Math.ceil(left / STRETCH));
      advance(step, steps, quietAtEnd);
      time = steps === left ? until : time + steps * step;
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
  // 2Φ at each edge, and the edge inside which each level is too slow. None is added for orbits far inside the stars.
  const depths = new Float64Array(radii.length);
  for (let k = 1; k < radii.length; k++)
    depths[k] =
      depths[k - 1] +
      ((frequencySquared[k] + frequencySquared[k - 1]) / 2) * (radii[k] ** 2 - radii[k - 1] ** 2);
  const boundaries: number[] = [],
    fastest = field.frequencyAt(finest / 3);
  for (let limit = RADIANS.substep / step; limit < fastest && boundaries.length < LEVELS - 1; limit *= 2)
    boundaries.push(field.edgeAt(limit * limit));

  const levels = new Uint8Array(x.length),
    starts = new Int32Array(LEVELS + 1);
  const innermost = radii[0] ** 2;
  for (let i = 0; i < x.length; i++) {
    const square = x[i] * x[i] + y[i] * y[i] + z[i] * z[i],
      speedSquared = vx[i] * vx[i] + vy[i] * vy[i] + vz[i] * vz[i],
      radial = x[i] * vx[i] + y[i] * vy[i] + z[i] * vz[i];
    const shell = Math.min(
      radii.length - 1,
      Math.round(SHELLS_PER_OCTAVE * Math.log2(1 + square / innermost)),
    );
    // An orbit comes within R if L² < R² (v² + 2Φ(r) − 2Φ(R)).
    let level = 0;
    for (; level < boundaries.length; level++) {
      const k = boundaries[level];
      if (
        shell > k &&
        square * speedSquared - radial * radial >
          radii[k] * radii[k] * (speedSquared + depths[shell] - depths[k])
      )
        break;
    }
    starts[(levels[i] = level) + 1]++;
  }
  for (let level = 0; level < LEVELS; level++) starts[level + 1] += starts[level];
  const ends = Array.from(starts, (start) =>
    start === x.length ? 4 * Math.ceil(start / 4) : start - (start % 4),
  );
  const order = new Int32Array(x.length);
  for (let i = 0; i < x.length; i++) order[starts[levels[i]]++] = i;
  return { order, ends };
}

/** Massless particles fill the last vector. */
function load(
  { particles }: ShellKernel,
  phaseSpace: PhaseSpace<Float64Array>,
  mass: Float64Array,
  order: Int32Array,
): void {
  for (const [index, values] of [...Object.values(phaseSpace), mass].entries()) {
    for (let i = 0; i < order.length; i++) particles[slot(i) + 4 * index] = values[order[i]];
    for (let i = order.length; i % 4; i++) particles[slot(i) + 4 * index] = 0;
  }
}

function unload({ particles }: ShellKernel, phaseSpace: PhaseSpace<Float64Array>, order: Int32Array): void {
  for (const [index, values] of Object.values(phaseSpace).entries())
    for (let i = 0; i < order.length; i++) values[order[i]] = particles[slot(i) + 4 * index];
}
