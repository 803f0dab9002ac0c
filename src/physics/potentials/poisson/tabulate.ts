// Makes the table of a density, by halving each panel that misplaces too much mass.

import { inBatch } from "../../../base/batches.js";
import { remembered } from "../../../base/cache.js";
import { dotProduct, linearGrid } from "../../../base/numerics/grids.js";
import { roundTo } from "../../../base/options.js";
import {
  areaWeights,
  densityOf,
  type DensityTable,
  interpolate,
  nodesOf,
  type PolarDensity,
  quartic,
  RIGHT_ANGLE,
  subdivide,
} from "./density-table.js";
import { cellPoints, cellWeights } from "./monopole.js";

/** The table reaches from e^−14 to e^14 kpc, about 10⁻⁶ to 10⁶. */
const FIRST_EDGES = Array.from(linearGrid(-14, 14, 15), Math.round);
/** A panel is compared with the density at least this often in ln r, lest a shell or a ring fall between its nodes. */
const SEARCH_SPACING = 0.02;
/** `tolerance` is the mass that a panel may misplace, as a share of the mass inside it. `panels` bounds the size. */
const SPHERE = { tolerance: 1e-7, panels: [250, 0], narrowest: 2 ** -24 };
const FLATTENED = { tolerance: 3e-5, panels: [64, 20], narrowest: 2 ** -16 };
/** The solver's cells are the nodes, and it works with ρ, not ln ρ. So a quartic in ρ must do this well, too. */
const LINEAR_TOLERANCE = 2e-3;
/** Rounding keeps the table short, and the same where the last bit of exp or pow differs. */
const DIGITS = 8;
/** M☉/kpc³ */
const NOTHING = 1e-60;

export const rounded = (density: number): number => (density < NOTHING ? 0 : roundTo(density, DIGITS));

/** The share of a sphere's area that each node in latitude stands for. */
function areasOf(latitudes: ArrayLike<number>): Float64Array {
  const sines = Float64Array.from(latitudes, (latitude) => Math.sin(RIGHT_ANGLE * latitude));
  const border = (i: number): number =>
    i === 0 ? 0 : i === sines.length ? 1 : (sines[i - 1] + sines[i]) / 2;
  return sines.map((_, i) => border(i + 1) - border(i));
}

/** ∫ r³ ds for each node in s = ln r. */
const volumesOf = (nodes: Float64Array): Float64Array =>
  nodes.map((s, i) => (Math.exp(3 * s) * ((nodes[i + 1] ?? s) - (nodes[i - 1] ?? s))) / 2);

/** The mass within each node, against which errors count. In a hole it is raised to what gives 1% of the force further out. */
export function massScales(nodes: Float64Array, shells: Float64Array): Float64Array {
  let enclosed = 0,
    strongest = 0;
  const masses = shells.map((shell) => (enclosed += shell));
  for (let i = nodes.length - 1; i >= 0; i--) {
    const area = Math.exp(2 * nodes[i]);
    strongest = Math.max(strongest, masses[i] / area);
    masses[i] = Math.max(masses[i], 0.01 * strongest * area, Number.MIN_VALUE);
  }
  return masses;
}

/** Evenly spaced from 0 to 1, and just inside both ends, where a jump may lie. */
const samplesOf = (count: number): number[] => [
  1e-9,
  ...Array.from({ length: count }, (_, i) => (i + 0.5) / count),
  1 - 1e-9,
];

/** A panel's error at each of `samples`, in units of the tolerance. `truth` takes t from 0 to 1. */
function errorsOf(truth: (t: number) => number, samples: readonly number[], tolerance: number): number[] {
  const values = [0, 0.25, 0.5, 0.75, 1].map(truth),
    logs = values.map(Math.log);
  return samples.map((t) => {
    const exact = truth(t);
    return Math.max(
      Math.abs(interpolate(values, logs, 0, t) - exact) / tolerance,
      Math.abs(quartic(values, 0, t) - exact) / LINEAR_TOLERANCE,
    );
  });
}

/** Halves the panels whose misfit is above 1. If there is no room for all, the worst go first. */
function halve(edges: readonly number[], misfits: number[], most: number, narrowest: number): number[] {
  const wanted = misfits.map((value, i) => (edges[i + 1] - edges[i] > narrowest ? value : 0));
  const least = Math.max(1, Math.max(...wanted) / 30);
  const middles = [...wanted.keys()]
    .filter((i) => wanted[i] > least)
    .sort((i, j) => wanted[j] - wanted[i])
    .slice(0, most - misfits.length)
    .map((i) => (edges[i] + edges[i + 1]) / 2);
  return [...edges, ...middles].sort((a, b) => a - b);
}

export function tabulate(density: PolarDensity, isSpherical: boolean): DensityTable {
  const { tolerance, panels, narrowest } = isSpherical ? SPHERE : FLATTENED;
  // Each round of halving leaves most nodes and panels as they were, and the user's function may be slow.
  const [alongRadius, alongLatitude] = [0, 1].map(() => new Map<string, number[]>());
  let logRadii = FIRST_EDGES,
    latitudes = isSpherical ? [0] : [0, 0.5, 1];
  for (;;) {
    const nodes = nodesOf(logRadii),
      angles = nodesOf(latitudes);
    const radii = nodes.map(Math.exp),
      areas = areasOf(angles),
      volumes = volumesOf(nodes);
    const densities = inBatch("coordinates", () =>
      Array.from(angles, (latitude) => Array.from(radii, (r) => density(r, latitude))),
    );
    const shells = volumes.map(
      (volume, i) => volume * areas.reduce((sum, area, j) => sum + area * densities[j][i], 0),
    );
    const masses = massScales(nodes, shells);

    const radialMisfit = (high: number, panel: number): number => {
      const low = logRadii[panel],
        width = high - low;
      const samples = samplesOf(Math.max(8, Math.ceil(width / SEARCH_SPACING)));
      const weights = samples.map(
        (t) =>
          (width * Math.exp(3 * (low + t * width))) / samples.length / masses[4 * panel + Math.ceil(4 * t)],
      );
      return areas.reduce((sum, area, j) => {
        const errors = remembered(alongRadius, `${low} ${high} ${angles[j]}`, () =>
          errorsOf((t) => density(Math.exp(low + t * width), angles[j]), samples, tolerance),
        );
        return sum + area * dotProduct(errors, weights);
      }, 0);
    };
    const angularMisfit = (high: number, band: number): number => {
      const low = latitudes[band],
        width = high - low;
      const samples = samplesOf(8);
      const weights = samples.map(
        (t) => (RIGHT_ANGLE * width * Math.cos(RIGHT_ANGLE * (low + t * width))) / samples.length,
      );
      let misplaced = 0;
      return radii.reduce((worst, r, i) => {
        const errors = remembered(alongLatitude, `${low} ${high} ${nodes[i]}`, () =>
          errorsOf((t) => density(r, low + t * width), samples, tolerance),
        );
        misplaced += volumes[i] * dotProduct(errors, weights);
        return Math.max(worst, misplaced / masses[i]);
      }, 0);
    };

    const misfits = (edges: number[], misfit: (high: number, panel: number) => number): number[] =>
      inBatch("coordinates", () => edges.slice(1).map(misfit));
    const before = logRadii.length + latitudes.length;
    const finer = halve(latitudes, misfits(latitudes, angularMisfit), panels[1], narrowest);
    // Until a thin disc is resolved, the nodes in its plane stand for too much mass to judge the radial panels by.
    if (finer.length > latitudes.length) latitudes = finer;
    else logRadii = halve(logRadii, misfits(logRadii, radialMisfit), panels[0], narrowest);
    if (logRadii.length + latitudes.length === before)
      return { logRadii, latitudes, densities: densities.map((line) => line.map(rounded)) };
  }
}

/** The largest share of the mass within a radius that the table misplaces, judged at points that had no part in making it. */
export function residualOf(table: DensityTable, density: PolarDensity): { share: number; radius: number } {
  const tabulated = densityOf(table),
    isSpherical = table.latitudes.length === 1;
  const cells = subdivide(table.logRadii, (width) => Math.ceil(width / (isSpherical ? 0.01 : 0.2)));
  const points = cellPoints(cells),
    widths = cellWeights(cells);
  const bands = Float64Array.from(table.latitudes);
  const angles = isSpherical ? [0] : cellPoints(bands),
    areas = isSpherical ? [1] : areaWeights(bands);
  const shells = new Float64Array(points.length),
    errors = new Float64Array(points.length);
  const densities = inBatch("coordinates", () =>
    Array.from(points, (s) => Array.from(angles, (angle) => density(Math.exp(s), angle))),
  );
  for (const [i, s] of points.entries()) {
    const r = Math.exp(s);
    for (let j = 0; j < angles.length; j++) {
      const exact = densities[i][j],
        volume = widths[i] * r * r * r * areas[j];
      shells[i] += volume * exact;
      errors[i] += volume * Math.abs(tabulated(r, angles[j]) - exact);
    }
  }
  const masses = massScales(points, shells);
  let misplaced = 0,
    worst = { share: 0, radius: 0 };
  for (const [i, s] of points.entries()) {
    misplaced += errors[i];
    const share = misplaced / masses[i];
    if (share > worst.share) worst = { share, radius: Math.exp(s) };
  }
  return worst;
}
