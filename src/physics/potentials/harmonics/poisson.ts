// Solves Poisson's equation for a density of any shape. With the harmonics' masses dM_lm = 4π r³ ρ_lm ds, in s = ln r,
//   Φ_lm = −G / (2l + 1) ∫ r_<^l / r_>^(l+1) dM_lm.

import { linearGrid } from "../../../base/numerics/grids.js";
import { G } from "../../../base/units.js";
import { cellPoints, cellWeights, Monopole } from "../poisson/monopole.js";
import { massScales } from "../poisson/tabulate.js";
import { orderOf } from "./harmonics.js";
import { CONVERGED, type OfPosition, ORDERS, project, tailOf } from "./project.js";
import type { Shell } from "./term.js";

/** From e^−9 to e^9 kpc: 0.1 pc to 8 Mpc. */
const FIRST_KNOTS = linearGrid(-9, 9, 73);
const MOST_CELLS = 160;
/** Narrower cells would show the rounding of the stored Φ. */
const NARROWEST = 2 ** -8;
/** The mass that a cell may misplace, as a share of the mass inside it. */
const TOLERANCE = 3e-4;

const POINTS = cellPoints([0, 1]),
  WEIGHTS = cellWeights([0, 1]);
/** The weights that give, at a cell's start and at its end, the cubic that best fits the values at its points. */
const EDGE_WEIGHTS = [-1, 1].map((side) =>
  WEIGHTS.map((weight, k) => {
    const u = side * (2 * POINTS[k] - 1);
    return weight * (1 + 3 * u + 2.5 * (3 * u * u - 1) + 3.5 * (5 * u * u - 3) * u);
  }),
);

interface Cell {
  readonly low: number;
  readonly high: number;
  /** M☉, against which its errors count. */
  readonly scale: number;
  /** dM_lm/ds at each of its points. */
  readonly masses: readonly Float64Array[];
}

function massesAt(density: OfPosition, s: number, order: number): Float64Array {
  const volume = 4 * Math.PI * Math.exp(3 * s);
  return project(density, Math.exp(s), order).map((part) => volume * part);
}

/** The orders of the first guess are doubled until the highest are of no account. */
function cellOf(density: OfPosition, low: number, high: number, scale: number): Cell {
  const suffices = (order: number): boolean =>
    [0.2, 0.8].every((t) => {
      const masses = massesAt(density, low + t * (high - low), order);
      return tailOf(masses.length, 0.75 * order + 1, (i) => masses[i] / orderOf(i)) <= CONVERGED * scale;
    });
  const order = ORDERS.slice(0, -1).find(suffices) ?? ORDERS[ORDERS.length - 1];
  return {
    low,
    high,
    scale,
    masses: Array.from(cellPoints([low, high]), (s) => massesAt(density, s, order)),
  };
}

/** How far the cubics of two cells disagree where they meet, as a share of the mass within. */
function mismatch(inner: Cell, outer: Cell): number {
  const width = Math.max(inner.high - inner.low, outer.high - outer.low);
  let worst = 0;
  for (let i = 0; i < Math.min(inner.masses[0].length, outer.masses[0].length); i++) {
    let jump = 0;
    for (let k = 0; k < POINTS.length; k++)
      jump += EDGE_WEIGHTS[1][k] * inner.masses[k][i] - EDGE_WEIGHTS[0][k] * outer.masses[k][i];
    worst = Math.max(worst, (Math.abs(jump) * width) / (1 + orderOf(i) * width));
  }
  return worst / outer.scale;
}

function refinedCells(density: OfPosition): { cells: Cell[]; misfits: number[] } {
  const rough = FIRST_KNOTS.map((s) => massesAt(density, s, ORDERS[1])[0]);
  const scales = massScales(
    FIRST_KNOTS,
    rough.map((mass) => mass * (FIRST_KNOTS[1] - FIRST_KNOTS[0])),
  );
  let cells = Array.from(FIRST_KNOTS.subarray(1), (high, k) =>
    cellOf(density, FIRST_KNOTS[k], high, scales[k + 1]),
  );
  for (;;) {
    const edges = cells.map((cell, k) => (k === 0 ? 0 : mismatch(cells[k - 1], cell)));
    const misfits = edges.map((edge, k) => Math.max(edge, edges[k + 1] ?? 0));
    const width = (k: number): number => cells[k]?.high - cells[k]?.low;
    // At each edge that is at fault, the wider cell is halved, or both.
    const wanted = edges.map((_, k) =>
      Math.max(...[0, 1].map((side) => (width(k) >= width(k - 1 + 2 * side) ? edges[k + side] : 0))),
    );
    const halved = [...cells.keys()]
      .filter((k) => wanted[k] > TOLERANCE && width(k) > NARROWEST)
      .sort((i, j) => wanted[j] - wanted[i])
      .slice(0, Math.ceil((MOST_CELLS - cells.length) / 2));
    if (halved.length === 0) return { cells, misfits };
    cells = cells.flatMap((cell, k) => {
      const { low, high, scale } = cell,
        middle = (low + high) / 2;
      return halved.includes(k)
        ? [cellOf(density, low, middle, scale), cellOf(density, middle, high, scale)]
        : cell;
    });
  }
}

/** The masses of a thin shell. */
export interface Layer {
  readonly logRadius: number;
  /** M_lm, by the harmonics' index. */
  readonly masses: ArrayLike<number>;
}

/** The shells at the knots, for layers that lie anywhere between them or beyond. */
export function shellsOfLayers(knots: ArrayLike<number>, layers: readonly Layer[]): Shell[] {
  const order = orderOf(Math.max(...layers.map(({ masses }) => masses.length)) - 1),
    count = (order + 1) ** 2;
  const shells = Array.from(knots, (logRadius) => ({
    logRadius,
    values: new Float64Array(count),
    slopes: new Float64Array(count),
  }));
  // Outwards for the mass inside each knot, and then inwards for the mass outside it.
  for (const way of [1, -1]) {
    const sums = new Float64Array(count),
      waiting = [...layers].sort((a, b) => way * (b.logRadius - a.logRadius));
    const powerOf = (l: number): number => (way > 0 ? -l - 1 : l);
    let previous: number | undefined;
    for (const { logRadius, values, slopes } of way > 0 ? shells : [...shells].reverse()) {
      const passed: Layer[] = [];
      while (waiting.length > 0 && waiting[waiting.length - 1].logRadius < logRadius === way > 0)
        passed.push(waiting.pop() as Layer);
      for (let l = 0; l <= order; l++) {
        const power = powerOf(l),
          fade = Math.exp(power * (logRadius - (previous ?? logRadius)));
        for (let i = l * l; i < (l + 1) ** 2; i++) sums[i] *= fade;
        for (const { logRadius: s, masses } of passed) {
          const weight = (-G * Math.exp(power * (logRadius - s) - s)) / (2 * l + 1);
          for (let i = l * l; i < Math.min((l + 1) ** 2, masses.length); i++) sums[i] += weight * masses[i];
        }
        for (let i = l * l; i < (l + 1) ** 2; i++) {
          values[i] += sums[i];
          slopes[i] += power * sums[i];
        }
      }
      previous = logRadius;
    }
  }
  return shells;
}

/** What lies past an end, as a layer just there. `rate(l)` is how fast its part of Φ_lm fades with ln r. */
function layerBeyond(density: OfPosition, cell: Cell, side: number, rate: (l: number) => number): Layer {
  const logRadius = side < 0 ? cell.low : cell.high;
  const masses = massesAt(density, logRadius, orderOf(cell.masses[0].length - 1));
  // Where the integral has no end, the mass far out is left out.
  return {
    logRadius: logRadius + side * 1e-12,
    masses: masses.map((mass, i) => (rate(orderOf(i)) > 0.01 ? mass / rate(orderOf(i)) : 0)),
  };
}

export interface SolvedDensity {
  readonly shells: readonly Shell[];
  readonly monopole: Monopole;
  /** The largest share of the mass within a radius that a cell may misplace. */
  readonly roughness: { readonly share: number; readonly radius: number };
}

export function solveDensity(density: OfPosition): SolvedDensity {
  const { cells, misfits } = refinedCells(density);
  const [first, last] = [cells[0], cells[cells.length - 1]],
    knots = Float64Array.of(first.low, ...cells.map(({ high }) => high));
  const points = cellPoints(knots),
    widths = cellWeights(knots),
    masses = cells.flatMap((cell) => cell.masses);
  const means = masses.map(([mass], k) => mass / (4 * Math.PI * Math.exp(3 * points[k])));
  const monopole = new Monopole(knots, means, (radius) => project(density, radius, ORDERS[1])[0]);
  const layers = [
    layerBeyond(density, first, -1, (l) => l + 3 - monopole.centre.slope),
    ...masses.map((own, k) => ({ logRadius: points[k], masses: own.map((mass) => mass * widths[k]) })),
    layerBeyond(density, last, 1, (l) => l + monopole.tail.slope - 2),
  ];
  const worst = misfits.indexOf(Math.max(...misfits));
  // The spline is smoother than the density, and its force is off by far less than the cubics are.
  const roughness = { share: misfits[worst] / 10, radius: Math.exp(cells[worst].high) };
  return { shells: shellsOfLayers(knots, layers), monopole, roughness };
}
