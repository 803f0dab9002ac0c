// Weighted points on the sphere to a smooth intensity. The light in each pixel is spread over the least circle that holds
// enough particles, by the kernel (1 − θ²/h²)², flattened as those particles are. Angles and areas are the sphere's own,
// and all the light is kept.

import { RADIANS_PER_DEGREE } from "../../base/units.js";

/** Effective particles within the kernel's radius h. The kernel's taper leaves 5/9 of them, for a noise of 17%. */
const NEIGHBOURS = 60;
/** The least h, in pixels, and the greatest, as a share of the field's longer side. */
const [NARROWEST, WIDEST] = [1.5, 1 / 12];
const GROWTH = 1.25;
/** Neighbours of this axis ratio count as round, since chance alone flattens them so far. */
const ROUND = 0.75;
const FEWEST_FOR_SHAPE = 10;

/** Equal steps in φ1 and in φ2, between edges in degrees. */
export interface SkyGrid {
  readonly phi1: readonly [number, number];
  readonly phi2: readonly [number, number];
  readonly columns: number;
  readonly rows: number;
}

export interface SkyPoints {
  readonly phi1: Float64Array;
  readonly phi2: Float64Array;
  readonly flux: Float64Array;
}

/** For each pixel, row by row: the flux per square degree, and its variance from shot noise. */
export interface Smoothed {
  readonly intensity: Float64Array;
  readonly variance: Float64Array;
}

const haversine = (degrees: number): number => Math.sin((degrees * RADIANS_PER_DEGREE) / 2) ** 2;
const onSphere = (latitude: number): number => Math.max(-90, Math.min(90, latitude)) * RADIANS_PER_DEGREE;

/** Takes a pixel's row and column, its offset from the kernel's middle over h, and θ²/h². */
type Visitor = (row: number, column: number, x: number, y: number, square: number) => void;

/** Sums of the flux, of its square, and of the flux times the offsets. */
type Moments = Record<"total" | "squared" | "x" | "y" | "xx" | "xy" | "yy", number>;

/**
 * The (a, b) for which θ²/h² + (a x + b y)² = 1 is an ellipse of the neighbours' shape, of axis ratio `least` or more.
 * A circle that held enough of a thin stream would dim that stream by magnitudes.
 */
function flattening({ total, squared, x, y, ...second }: Moments, least: number): [number, number] {
  if (total ** 2 < FEWEST_FOR_SHAPE * squared) return [0, 0];
  const xx = second.xx - (x * x) / total,
    yy = second.yy - (y * y) / total,
    xy = second.xy - (x * y) / total;
  const split = Math.hypot(xx - yy, 2 * xy),
    shape = Math.sqrt(Math.max(0, xx + yy - split) / (xx + yy + split));
  const ratio = Math.max(least, shape / ROUND);
  if (!(ratio < 1)) return [0, 0];
  const angle = Math.atan2(2 * xy, xx - yy) / 2,
    strength = Math.sqrt(1 / ratio ** 2 - 1);
  return [-strength * Math.sin(angle), strength * Math.cos(angle)];
}

export function smoothOnSphere({ phi1, phi2, flux }: SkyPoints, grid: SkyGrid): Smoothed {
  const dx = (grid.phi1[1] - grid.phi1[0]) / grid.columns,
    dy = (grid.phi2[1] - grid.phi2[0]) / grid.rows;
  const narrowest = NARROWEST * Math.max(dx, dy),
    widest = Math.max(narrowest, WIDEST * Math.max(dx * grid.columns, dy * grid.rows));
  // Light from beyond the field spreads into it, so the pixels go on for a margin.
  const highest = Math.max(...grid.phi2.map(Math.abs)) + widest;
  const side = Math.floor(
      Math.min(
        179.99 / dx,
        widest / dx / Math.cos(onSphere(highest)) + 1,
        2 * Math.max(grid.columns, grid.rows),
      ),
    ),
    below = Math.ceil(widest / dy);
  const columns = grid.columns + 2 * side,
    rows = grid.rows + 2 * below;
  const left = grid.phi1[0] - side * dx,
    bottom = grid.phi2[0] - below * dy;

  const [sums, squares] = [0, 1].map(() => new Float64Array(columns * rows));
  for (let i = 0; i < flux.length; i++) {
    const row = Math.floor((phi2[i] - bottom) / dy);
    if (!(flux[i] > 0 && row >= 0 && row < rows)) continue;
    // A field round the whole sky sees a point in its margin too.
    for (let x = (((phi1[i] - left) % 360) + 360) % 360; x / dx < columns; x += 360) {
      sums[row * columns + Math.floor(x / dx)] += flux[i];
      squares[row * columns + Math.floor(x / dx)] += flux[i] ** 2;
    }
  }

  // These two go on for a second margin, which the kernels of the first reach into.
  const edge = (row: number): number => onSphere(bottom + (row - below) * dy);
  const areas = new Float64Array(rows + 2 * below).map(
      (_, row) => (dx * (Math.sin(edge(row + 1)) - Math.sin(edge(row)))) / RADIANS_PER_DEGREE,
    ),
    cosines = areas.map((_, row) => Math.cos((edge(row) + edge(row + 1)) / 2));
  const across = new Float64Array(side + 1).map((_, k) => haversine(k * dx));

  /** Visits the pixels within `radius`. */
  function around(row: number, column: number, radius: number, visit: Visitor): void {
    const limit = haversine(radius),
      reach = Math.floor(radius / dy);
    for (let r = row - reach; r <= row + reach; r++) {
      const start = haversine((r - row) * dy) / limit,
        product = cosines[row + below] * cosines[r + below];
      const step = (dx * Math.sqrt(product)) / radius,
        y = ((r - row) * dy) / radius;
      for (let k = 0; areas[r + below] > 0 && k <= side; k++) {
        const square = start + (product * across[k]) / limit;
        if (square >= 1) break;
        visit(r, column + k, k * step, y, square);
        if (k > 0) visit(r, column - k, -k * step, y, square);
      }
    }
  }

  function neighbours(row: number, column: number, radius: number): Moments {
    const found = { total: 0, squared: 0, x: 0, y: 0, xx: 0, xy: 0, yy: 0 };
    around(row, column, radius, (r, c, x, y) => {
      const light = r >= 0 && r < rows && c >= 0 && c < columns ? sums[r * columns + c] : 0;
      if (light === 0) return;
      found.total += light;
      found.squared += squares[r * columns + c];
      found.x += light * x;
      found.y += light * y;
      found.xx += light * x * x;
      found.xy += light * x * y;
      found.yy += light * y * y;
    });
    return found;
  }

  const [intensity, variance] = [0, 1].map(() => new Float64Array(grid.columns * grid.rows));
  for (let at = 0; at < sums.length; at++) {
    if (sums[at] === 0) continue;
    const row = Math.floor(at / columns),
      column = at % columns;
    let radius = narrowest,
      found = neighbours(row, column, radius);
    while (radius < widest && found.total ** 2 < NEIGHBOURS * found.squared) {
      radius = Math.min(widest, radius * GROWTH);
      found = neighbours(row, column, radius);
    }
    const [a, b] = flattening(found, narrowest / radius);
    const height = (x: number, y: number, square: number): number =>
      Math.max(0, 1 - square - (a * x + b * y) ** 2) ** 2;
    let volume = 0;
    around(row, column, radius, (r, _, x, y, square) => (volume += height(x, y, square) * areas[r + below]));
    around(row, column, radius, (r, c, x, y, square) => {
      if (r < below || r >= below + grid.rows || c < side || c >= side + grid.columns) return;
      const pixel = (r - below) * grid.columns + c - side,
        share = height(x, y, square) / volume;
      intensity[pixel] += sums[at] * share;
      variance[pixel] += squares[at] * share ** 2;
    });
  }
  return { intensity, variance };
}
