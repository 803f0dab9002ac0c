// The dispersion of weighted stars about a linear velocity gradient, with outliers clipped, and the gradient itself.
// An error is √Σ (w × influence)², where a star's influence is how far a unit of its weight moves the result.
//
// Here and in sky-stars.ts, each hot loop ends its function. Node 20 otherwise drops the compiled loop at every call.

import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { FEWEST_FOR_KURTOSIS, FEWEST_PARTICLES, type WithErrors } from "../statistics.js";

/** Offsets from the dwarf's centre, in any one unit of length, and the velocity along the line of sight. */
export type SkyColumns = Readonly<Record<"east" | "north" | "depth" | "velocity", Float64Array>>;

/** East and north, of any length. */
export type Heading = readonly [number, number];

/**
 * Gradients are taken towards `positionAngle`, in degrees east of north from 0 to 360. For a body, that is where the
 * velocity rises fastest. For tails, it is the end of their long axis that lies ahead. `width` is the root mean square
 * offset across that direction.
 */
export interface Kinematics extends WithErrors<
  "dispersion" | "meanVelocity" | "velocityGradient" | "distanceGradient" | "positionAngle" | "width"
> {
  /** Of the stars that the clip leaves. */
  readonly effectiveParticles: number;
}

const square = (value: number): number => value * value;

const MOST_CLIPS = 100;
/** Clipping ends when a round moves σ by less than this share of its error. */
const SETTLED = 0.05;

/** What a clip at ±c σ does to a Gaussian: the variance that is left, and how firmly that variance then fixes σ. */
function truncation(c: number): { variance: number; firmness: number } {
  if (c > 8) return { variance: 1, firmness: 1 };
  // ∫₀ᶜ exp(−x²/2) dx = c exp(−c²/2) Σ c²ᵏ / (2k + 1)!!
  let series = 0;
  for (let k = 0, term = 1; term > 1e-16 * series; term *= (c * c) / (2 * ++k + 1)) series += term;
  const variance = 1 - 1 / series;
  return { variance, firmness: variance - (c * c - variance) / (2 * series) };
}

type Moments = Record<
  "w" | "count" | "x" | "y" | "v" | "d" | "xx" | "yy" | "vv" | `x${"y" | "v" | "d"}` | `y${"v" | "d"}`,
  number
>;

/** The means and covariances of east (x), north (y), velocity (v) and depth (d), from their sums. */
function centred(sums: Float64Array): Moments {
  const w = sums[0],
    x = sums[2] / w,
    y = sums[3] / w,
    v = sums[4] / w;
  const xx = sums[5] / w - x * x,
    xy = sums[6] / w - x * y,
    yy = sums[7] / w - y * y;
  const xv = sums[8] / w - x * v,
    yv = sums[9] / w - y * v,
    vv = sums[10] / w - v * v;
  const d = sums[11] / w,
    xd = sums[12] / w - x * d,
    yd = sums[13] / w - y * d;
  return { w, count: (w * w) / sums[1], x, y, v, d, xx, xy, yy, xv, yv, vv, xd, yd };
}

/** `sin` and `cos` are of the position angle, and `ee`, `en` and `nn` turn covariances with the place into slopes. */
interface Plane extends Record<
  "sin" | "cos" | "ee" | "en" | "nn" | `${"by" | "depthBy"}${"East" | "North"}`,
  number
> {
  readonly moments: Moments;
  readonly isTail: boolean;
  /** The effective particles, less the fitted parameters. */
  readonly freedom: number;
  /** The mean square offset along the long axis, less that across it. */
  readonly elongation: number;
  /** Of the velocity about the plane. */
  readonly variance: number;
  readonly widthSquared: number;
}

/** Gradients are fitted along the long axis if there is a `heading`, and else in both directions. */
function fitPlane(sums: Float64Array, heading: Heading | undefined): Plane {
  const moments = centred(sums),
    { x, y, xx, xy, yy, xv, yv, vv, xd, yd, count } = moments;
  // The axis passes through the dwarf's centre, from which tails point away even where a stretch is wider than long.
  const skew = 2 * (xy + x * y),
    excess = yy + y * y - xx - x * x;
  let axis = Math.atan2(skew, excess) / 2;
  if (heading && Math.sin(axis) * heading[0] + Math.cos(axis) * heading[1] < 0) axis += Math.PI;
  const [e, n] = [Math.sin(axis), Math.cos(axis)];
  // The inverse of the covariance of the places, within the directions that are fitted.
  const scale = heading ? e * e * xx + 2 * e * n * xy + n * n * yy : xx * yy - xy * xy;
  const [ee, en, nn] = (heading ? [e * e, e * n, n * n] : [yy, -xy, xx]).map((part) => part / scale);
  const byEast = ee * xv + en * yv,
    byNorth = en * xv + nn * yv;
  const angle = heading ? axis : Math.atan2(byEast, byNorth),
    [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  const freedom = count - (heading ? 2 : 3);
  return {
    moments,
    freedom,
    isTail: heading !== undefined,
    elongation: Math.hypot(skew, excess),
    sin,
    cos,
    ee,
    en,
    nn,
    byEast,
    byNorth,
    depthByEast: ee * xd + en * yd,
    depthByNorth: en * xd + nn * yd,
    variance: (Math.max(0, vv - byEast * xv - byNorth * yv) * count) / freedom,
    widthSquared: Math.max(0, cos * cos * xx - 2 * sin * cos * xy + sin * sin * yy),
  };
}

/** The stars from `first` to before `end`. `kept` is room for the weights that the clip leaves, and starts as zeros. */
export interface Sample {
  readonly columns: SkyColumns;
  readonly weights: Float64Array;
  readonly kept: Float64Array;
  readonly first: number;
  readonly end: number;
}

/** Keeps the stars within `limit` of the velocity `level + byEast east + byNorth north`, and mends `sums` for those that come or go. */
function keep(
  sample: Sample,
  sums: Float64Array,
  level: number,
  byEast: number,
  byNorth: number,
  limit: number,
): void {
  const { columns, weights, kept, first, end } = sample,
    { east, north, depth, velocity } = columns;
  for (let i = first; i < end; i++) {
    const x = east[i],
      y = north[i],
      v = velocity[i];
    const w = (Math.abs(v - level - byEast * x - byNorth * y) <= limit ? weights[i] : 0) - kept[i];
    if (w === 0) continue;
    kept[i] += w;
    sums[0] += w;
    sums[1] += w * Math.abs(w);
    sums[2] += w * x;
    sums[3] += w * y;
    sums[4] += w * v;
    sums[5] += w * x * x;
    sums[6] += w * x * y;
    sums[7] += w * y * y;
    sums[8] += w * x * v;
    sums[9] += w * y * v;
    sums[10] += w * v * v;
    sums[11] += w * depth[i];
    sums[12] += w * x * depth[i];
    sums[13] += w * y * depth[i];
  }
}

/** Clips at `clip` σ until σ settles. Nothing for too few stars. A `heading` makes them tails. */
export function fitGradients(sample: Sample, clip: number, heading?: Heading): Kinematics | undefined {
  const cut = truncation(clip),
    sums = new Float64Array(14);
  keep(sample, sums, 0, 0, 0, Infinity);
  for (let round = 0, last = Infinity; ; round++) {
    const plane = fitPlane(sums, heading),
      { moments, byEast, byNorth, variance } = plane;
    if (!(moments.count >= FEWEST_PARTICLES && Number.isFinite(variance))) return undefined;
    const sigma = Math.sqrt(variance / cut.variance);
    // Stars that lie on the plane to round-off have no outliers.
    const isExact = clip === Infinity || variance <= 1e-12 * (moments.vv + moments.v ** 2);
    const isSettled = Math.abs(last - sigma) <= (SETTLED * sigma) / Math.sqrt(2 * moments.count);
    if (isExact || isSettled || round === MOST_CLIPS) return withErrors(sample, plane, sigma, cut);
    const level = moments.v - byEast * moments.x - byNorth * moments.y;
    keep(sample, sums, level, byEast, byNorth, clip * sigma);
    last = sigma;
  }
}

/** Adds Σ (w × influence)² to `noise`: for the mean, the variance, the two gradients, the angle and the width squared. */
function addNoise(sample: Sample, plane: Plane, noise: Float64Array): void {
  const { columns, kept, first, end } = sample,
    { east, north, depth, velocity } = columns;
  const { moments, isTail, sin, cos, ee, en, nn, byEast, byNorth, depthByEast, depthByNorth } = plane,
    { variance, widthSquared } = plane,
    { x, y, v, d } = moments;
  for (let i = first; i < end; i++) {
    const w = kept[i],
      dx = east[i] - x,
      dy = north[i] - y;
    if (w === 0) continue;
    const miss = velocity[i] - v - byEast * dx - byNorth * dy;
    const leverEast = ee * dx + en * dy,
      leverNorth = en * dx + nn * dy,
      lever = sin * leverEast + cos * leverNorth;
    const turn = isTail
      ? (sin * east[i] + cos * north[i]) * (cos * east[i] - sin * north[i])
      : miss * (cos * leverEast - sin * leverNorth);
    noise[0] += square(w * (velocity[i] - v));
    noise[1] += square(w * (miss * miss - variance));
    noise[2] += square(w * miss * lever);
    noise[3] += square(w * (depth[i] - d - depthByEast * dx - depthByNorth * dy) * lever);
    noise[4] += square(w * turn);
    noise[5] += square(w * (square(cos * dx - sin * dy) - widthSquared));
  }
}

function withErrors(
  sample: Sample,
  plane: Plane,
  sigma: number,
  cut: ReturnType<typeof truncation>,
): Kinematics {
  const { moments, isTail, sin, cos, freedom } = plane,
    { w: weight, count } = moments;
  const noise = new Float64Array(6);
  addNoise(sample, plane, noise);
  const error = noise.map((sum) => Math.sqrt((sum * count) / freedom) / weight);
  // A few stars tell little of their own fourth moment, so it is drawn towards a Gaussian's.
  const ownError = sigma > 0 ? error[1] / (2 * sigma * cut.firmness) : 0;
  const pooled = count * ownError ** 2 + (FEWEST_FOR_KURTOSIS * sigma ** 2) / (2 * freedom);
  const velocityGradient = sin * plane.byEast + cos * plane.byNorth,
    width = Math.sqrt(plane.widthSquared);
  const angleError = error[4] / (isTail ? plane.elongation : velocityGradient * cut.variance);
  return {
    effectiveParticles: count,
    dispersion: sigma,
    dispersionError: Math.sqrt(pooled / (count + FEWEST_FOR_KURTOSIS)),
    meanVelocity: moments.v,
    meanVelocityError: error[0] / cut.variance,
    velocityGradient,
    velocityGradientError: error[2] / cut.variance,
    distanceGradient: sin * plane.depthByEast + cos * plane.depthByNorth,
    distanceGradientError: error[3],
    positionAngle: (Math.atan2(sin, cos) / RADIANS_PER_DEGREE + 360) % 360,
    positionAngleError: angleError < Math.PI ? angleError / RADIANS_PER_DEGREE : 180,
    width,
    widthError: width > 0 ? error[5] / (2 * width) : 0,
  };
}
