// The profiles of any portion in one snapshot, with the run's shot noise.

import { remembered } from "../../../base/cache.js";
import { column, logGrid, sum } from "../../../base/numerics/grids.js";
import { intervalOf, Spline } from "../../../base/numerics/spline.js";
import type { ParticleSet } from "../../../base/particles.js";
import { directSums, type Measurement, type Sums } from "../../../measure/binning.js";
import { massRadius } from "../../../measure/mass.js";
import { ringSums } from "../../../measure/projected.js";
import { type Projection, withOwnSun } from "../../../measure/projection.js";
import { respond } from "../../../measure/response/matrix.js";
import { nodeValues } from "../../../measure/response/nodes.js";
import { narrowEdges } from "../../../measure/shells.js";
import { effectiveCount } from "../../../measure/statistics.js";
import { binningAt } from "../../../measure/summation.js";
import type { Timeline } from "../../../measure/timeline.js";
import { evaluate, integralsRead } from "../../../physics/portions/evaluate.js";
import type { Portion, PortionFunction } from "../../../physics/portions/portion.js";
import type { Satellite } from "../../../simulate/satellite/satellite.js";
import { normalise, type Prediction, type Profiles, sharesAlong, type Target } from "./profiles.js";

const RINGS_PER_DECADE = 16;
const FEWEST_IN_RING = 40;
/** The edge of the last bin, which holds all the mass outside the rings. */
const EVERYWHERE = 1e30;

export interface Rings {
  readonly measurement: Measurement<unknown>;
  /** kpc, from 0. */
  readonly edges: readonly number[];
}

const ringsMade = new WeakMap<ParticleSet, Map<string, Rings>>();

/** Narrow rings over the observed radii, merged until each holds enough particles. No portion changes them. */
export function ringsFor(
  history: Timeline,
  time: number,
  lineOfSight: Projection,
  [inner, outer]: readonly number[],
): Rings {
  const projection = withOwnSun(lineOfSight, history);
  const made = remembered(ringsMade, history.particles, () => new Map());
  const key = JSON.stringify([time, projection.key, inner, outer]);
  const known = made.get(key);
  if (known) return known;

  const [first, last] = [inner / 1.2, outer * 1.3];
  const fine = [0, ...logGrid(first, last, 2 + Math.ceil(RINGS_PER_DECADE * Math.log10(last / first)))];
  const counts = new Int32Array(fine.length);
  for (const bin of binningAt(history, ringSums(projection, fine), time).bins) counts[bin + 1]++;
  const edges = [0];
  for (let edge = 1, held = 0; edge < fine.length; edge++) {
    held += counts[edge];
    if (held < FEWEST_IN_RING && edge < fine.length - 1) continue;
    edges.push(fine[edge]);
    held = 0;
  }
  if (edges.length === 2) edges.splice(1, 0, Math.sqrt(first * last));
  const rings = { edges, measurement: ringSums(projection, [...edges, EVERYWHERE]) };
  made.set(key, rings);
  return rings;
}

/** Of the particles that lie within the rings. */
export function effectiveParticlesIn({ mass, squared }: Sums): number {
  return sum(mass.subarray(0, -1)) ** 2 / sum(squared.subarray(0, -1)) || 0;
}

/** `scale` is the factor by which the shares behind `sums` are too small. */
export function ringProfiles({ edges }: Rings, sums: Sums, scale: number = 1): Profiles | undefined {
  const whole = sum(sums.mass),
    ringCount = edges.length - 1;
  if (!(whole * scale > 0)) return undefined;
  const logEdges = Float64Array.from(edges, Math.log);
  // The mean radius of a disc is 2/3 of its edge.
  const middles = column(ringCount, (ring) =>
    ring ? (logEdges[ring] + logEdges[ring + 1]) / 2 : logEdges[1] + Math.log(2 / 3),
  );
  const counts = column(ringCount, (ring) => Math.max(1, effectiveCount(sums, ring)));

  /** A spline through the rings' values, level past either end. */
  const predict = (
    logRadii: Float64Array,
    atRings: Float64Array,
    relativeNoise: Float64Array,
    isRoot: boolean,
  ): Prediction => {
    const spline = new Spline(middles, atRings);
    const [values, sizes] = [new Float64Array(logRadii.length), new Float64Array(logRadii.length)];
    const rings = new Int32Array(logRadii.length);
    for (let i = 0; i < values.length; i++) {
      const value = Math.max(
        0,
        spline.at(Math.max(middles[0], Math.min(middles[ringCount - 1], logRadii[i]))),
      );
      rings[i] = intervalOf(logEdges, logRadii[i]);
      values[i] = isRoot ? value * value * value * value : value;
      sizes[i] = values[i] * relativeNoise[rings[i]];
    }
    return { values, noise: { sizes, rings, ringCount } };
  };
  return {
    mass: whole * scale,
    density(logRadii) {
      const area = (ring: number): number => Math.PI * (edges[ring + 1] ** 2 - edges[ring] ** 2);
      const roots = column(ringCount, (ring) => Math.sqrt(Math.sqrt(sums.mass[ring] / whole / area(ring))));
      const noise = counts.map((count) => 1 / Math.sqrt(count));
      return predict(logRadii, roots, noise, true);
    },
    dispersion(logRadii) {
      const [first, second] = sums.moments;
      // About the mean of all rings, which is as good as known, so that even one particle tells something.
      const mean = sum(first.subarray(0, -1)) / sum(sums.mass.subarray(0, -1));
      const sigmas = column(
        ringCount,
        (ring) => Math.sqrt((second[ring] - 2 * mean * first[ring]) / sums.mass[ring] + mean * mean) || 0,
      );
      const noise = counts.map((count) => 1 / Math.sqrt(2 * count));
      return predict(logRadii, sigmas, noise, false);
    },
  };
}

/** A portion of one integral goes through the response; any other takes the direct sum, which is slower. */
export function snapshotTarget(satellite: Satellite, time: number, rings: Rings, portion: Portion): Target {
  const { history } = satellite;
  const { integrals, mass } = history.particles;
  evaluate(portion, integrals, 1);
  const read = integralsRead(portion, (name) => integrals[name][0]);
  const [integral = "energy"] = read;
  const matrices = read.length <= 1 ? satellite.response().matrices() : undefined;
  const nodes = matrices && nodeValues(matrices.axis(integral).nodes);
  const sharesOf = (share: PortionFunction): Float64Array =>
    nodes ? sharesAlong(share, integral, nodes) : evaluate(share, integrals, mass.length);
  const summerFor = (measurement: Measurement<unknown>): ((shares: Float64Array) => Sums) => {
    const matrix = matrices?.matrix(integral, measurement, time);
    if (matrix) return (shares) => respond(matrix, shares);
    const binning = binningAt(history, measurement, time);
    return (shares) => directSums(binning, shares, mass);
  };
  const inRings = summerFor(rings.measurement);
  const shells = massRadius(0.5, narrowEdges(history));
  let inShells: ((shares: Float64Array) => Sums) | undefined;
  return {
    profilesOf(share, _, largestShare) {
      const shares = sharesOf(share);
      const peak = normalise(shares, largestShare);
      return peak > 0 ? ringProfiles(rings, inRings(shares), peak) : undefined;
    },
    halfMassRadius(share) {
      const shares = sharesOf(share);
      normalise(shares, Infinity);
      return shells.finish((inShells ??= summerFor(shells))(shares)).radius;
    },
  };
}
