// The two ways of taking a measurement's sums over a run: directly, and through the response.

import { LRUCache } from "lru-cache";
import { remembered } from "../base/cache.js";
import type { ParticleSet } from "../base/particles.js";
import { evaluateAlong, integralsRead } from "../physics/portions/evaluate.js";
import { isShare, sharesOf } from "../physics/portions/limits.js";
import type { Portion } from "../physics/portions/portion.js";
import { type Binning, directSums, type Measurement, oneBin, type Sums } from "./binning.js";
import { collapse, isAccurate, matrixBytes, respond, type ResponseMatrix } from "./response/matrix.js";
import {
  constantShares,
  type Nodes,
  nodesFor,
  type NodeShares,
  placesAmong,
  sharesAtNodes,
} from "./response/nodes.js";
import { frameAt, type Timeline } from "./timeline.js";

const CACHE_BYTES = 192 * 2 ** 20;

export type Summation = (measurement: Measurement<unknown>, time: number) => Sums;

export function binningAt(timeline: Timeline, measurement: Measurement<unknown>, time: number): Binning {
  return measurement.classify(frameAt(timeline, time), () => frameAt(timeline, timeline.times[0]));
}

/** Computes a value when first asked, and again only if the run has other particles by then. */
export function perParticleSet<T>(timeline: Timeline, compute: (particles: ParticleSet) => T): () => T {
  let cached: { particles: ParticleSet; value: T } | undefined;
  return () => {
    const { particles } = timeline;
    if (cached?.particles !== particles) cached = { particles, value: compute(particles) };
    return cached.value;
  };
}

export function lazyWeights(timeline: Timeline, portion: Portion): () => Float64Array {
  return perParticleSet(timeline, ({ integrals, mass }) => sharesOf(portion, integrals, mass.length));
}

export function directSummation(timeline: Timeline, weights: () => Float64Array): Summation {
  return (measurement, time) =>
    directSums(binningAt(timeline, measurement, time), weights(), timeline.particles.mass);
}

interface Axis {
  readonly nodes: Nodes;
  readonly places: Float64Array;
  /** The mass of all particles at each node. */
  readonly mass: Float64Array;
}

/** The response matrices of one set of particles. Each is made when first needed; the least used give way. */
export class Matrices {
  private readonly axes = new Map<string, Axis>();
  private readonly cache = new LRUCache<string, ResponseMatrix>({
    maxSize: CACHE_BYTES,
    sizeCalculation: matrixBytes,
  });

  constructor(private readonly timeline: Timeline) {}

  axis(integral: string): Axis {
    return remembered(this.axes, integral, () => {
      const { integrals, mass } = this.timeline.particles;
      const nodes = nodesFor(integral, integrals[integral], mass);
      const places = placesAmong(nodes, integrals[integral]);
      const whole = collapse(oneBin(mass.length), places, mass, nodes.roots.length);
      const atNodes = new Float64Array(nodes.roots.length);
      for (const [entry, node] of whole.nodes.entries()) atNodes[node] = whole.channels[0][entry];
      return { nodes, places, mass: atNodes };
    });
  }

  matrix(integral: string, measurement: Measurement<unknown>, time: number): ResponseMatrix {
    return remembered(this.cache, `${integral} ${time} ${measurement.key}`, () => {
      const { places, nodes } = this.axis(integral);
      const binning = binningAt(this.timeline, measurement, time);
      return collapse(binning, places, this.timeline.particles.mass, nodes.roots.length);
    });
  }

  /** The one integral that the portion reads, and its shares at the nodes; nothing if the nodes cannot hold it. */
  place(portion: Portion): { integral: string; atNodes: NodeShares; mass: number } | undefined {
    const { integrals } = this.timeline.particles;
    const read = integralsRead(portion, (name) => integrals[name]?.[0]);
    const [integral = "energy"] = read;
    if (read.length > 1 || !Object.hasOwn(integrals, integral)) return undefined;
    const axis = this.axis(integral);
    const constant =
      read.length === 0 ? evaluateAlong(portion, integral, Float64Array.of(0))?.[0] : undefined;
    const atNodes =
      constant !== undefined && isShare(constant)
        ? constantShares(constant, axis.nodes)
        : sharesAtNodes(portion, axis.nodes);
    return (
      atNodes && {
        integral,
        atNodes,
        mass: axis.mass.reduce((total, mass, node) => total + mass * atNodes.shares[node], 0),
      }
    );
  }
}

/** Sums through the matrices wherever that is as good as `direct`, and by `direct` elsewhere. */
export function responseSummation(
  timeline: Timeline,
  matrices: () => Matrices,
  portion: Portion,
  direct: Summation,
): Summation {
  const placed = perParticleSet(timeline, () => matrices().place(portion));
  return (measurement, time) => {
    const place = placed();
    if (!place) return direct(measurement, time);
    const matrix = matrices().matrix(place.integral, measurement, time);
    const sums = respond(matrix, place.atNodes.shares);
    const willDo = measurement.mayBeRough || isAccurate(matrix, place.atNodes, sums, place.mass);
    return willDo ? sums : direct(measurement, time);
  };
}
