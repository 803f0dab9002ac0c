// The dispersion of weighted stars about a linear velocity gradient, with outliers clipped, and the gradient itself.
// An error is √Σ (w × influence)², where a star's influence is how far a unit of its weight moves the result.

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

const MOST_CLIPS = 100;

/** What a clip at ±c σ does to a Gaussian: the variance that is left, and how firmly that variance then fixes σ. */
function truncation(c: number): { variance: number; firmness: number } {
  if (c > 8) return { variance: 1, firmness: 1 };
  // ∫₀ᶜ exp(−x²/2) dx = c exp(−c²/2) Σ c²ᵏ / (2k + 1)!!
  let series = 0;
  for (let k = 0, term = 1; term > 1e-16 * series; term *= (c * c) / (2 * ++k + 1)) series += term;
  const variance = 1 - 1 / series;
  return { variance, firmness: variance - (c * c - variance) / (2 * series) };
}

/** The means and covariances of east (x), north (y) and velocity (v), from their sums. */
function centred(sums: Float64Array) {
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
  return { w, count: (w * w) / sums[1], x, y, v, xx, xy, yy, xv, yv, vv };
}

/** The velocity is fitted along the long axis if there is a `heading`, and else in both directions. */
function fitPlane(sums: Float64Array, heading: Heading | undefined) {
  const moments = centred(sums),
    { x, y, xx, xy, yy, xv, yv, vv, count } = moments;
  // About the dwarf's centre, from which tails point away even where a stretch of them is wider than long.
  const skew = 2 * (xy + x * y),
    excess = yy + y * y - xx - x * x;
  let axis = Math.atan2(skew, excess) / 2;
  if (heading && Math.sin(axis) * heading[0] + Math.cos(axis) * heading[1] < 0) axis += Math.PI;
  const sin = Math.sin(axis),
    cos = Math.cos(axis);
  // The inverse of the covariance of the places, within the directions that are fitted.
  const scale = 1 / (heading ? sin * sin * xx + 2 * sin * cos * xy + cos * cos * yy : xx * yy - xy * xy);
  const inverse = (heading ? [sin * sin, sin * cos, cos * cos] : [yy, -xy, xx]).map((part) => part * scale);
  const byEast = inverse[0] * xv + inverse[1] * yv,
    byNorth = inverse[1] * xv + inverse[2] * yv;
  const freedom = count - (heading ? 2 : 3);
  const variance = (Math.max(0, vv - byEast * xv - byNorth * yv) * count) / freedom;
  return { moments, axis, elongation: Math.hypot(skew, excess), inverse, byEast, byNorth, variance, freedom };
}

type Plane = ReturnType<typeof fitPlane>;

/** The stars from `first` to before `end`. `kept` is room for the weights that the clip leaves, and starts as zeros. */
export interface Sample {
  readonly columns: SkyColumns;
  readonly weights: Float64Array;
  readonly kept: Float64Array;
  readonly first: number;
  readonly end: number;
}

/** Keeps the stars within `limit` of the plane, and mends `sums` for those that come or go. True if any did. */
function keep(sample: Sample, sums: Float64Array, plane: Plane | undefined, limit: number): boolean {
  const { columns, weights, kept, first, end } = sample,
    { east, north, velocity } = columns;
  const byEast = plane?.byEast ?? 0,
    byNorth = plane?.byNorth ?? 0,
    level = plane ? plane.moments.v - byEast * plane.moments.x - byNorth * plane.moments.y : 0;
  let hasChanged = false;
  for (let i = first; i < end; i++) {
    const x = east[i],
      y = north[i],
      v = velocity[i];
    const w = (Math.abs(v - level - byEast * x - byNorth * y) <= limit ? weights[i] : 0) - kept[i];
    if (w === 0) continue;
    hasChanged = true;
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
  }
  return hasChanged;
}

/** Clips at `clip` σ until no star comes or goes. Nothing for too few stars. A `heading` makes them tails. */
export function fitGradients(sample: Sample, clip: number, heading?: Heading): Kinematics | undefined {
  const sums = new Float64Array(11),
    cut = truncation(clip);
  let plane: Plane | undefined,
    sigma = Infinity;
  for (let round = 0; round < MOST_CLIPS && keep(sample, sums, plane, clip * sigma); round++) {
    plane = fitPlane(sums, heading);
    if (!(plane.moments.count >= FEWEST_PARTICLES && Number.isFinite(plane.variance))) return undefined;
    sigma = Math.sqrt(plane.variance / cut.variance);
    // Stars that lie on the plane to round-off have no outliers.
    if (clip === Infinity || plane.variance <= 1e-12 * (sums[10] / sums[0])) break;
  }
  return plane && withErrors(sample, plane, sigma, cut, heading !== undefined);
}

function withErrors(
  { columns: { east, north, depth, velocity }, kept, first, end }: Sample,
  { moments, axis, elongation, inverse, byEast, byNorth, variance, freedom }: Plane,
  sigma: number,
  cut: ReturnType<typeof truncation>,
  isTail: boolean,
): Kinematics {
  const { w: weight, count, x, y, v, xx, xy, yy } = moments;
  const angle = isTail ? axis : Math.atan2(byEast, byNorth),
    sin = Math.sin(angle),
    cos = Math.cos(angle);
  const widthSquared = Math.max(0, cos * cos * xx - 2 * sin * cos * xy + sin * sin * yy);
  const [ee, en, nn] = inverse;
  let d = 0,
    xd = 0,
    yd = 0;
  for (let i = first; i < end; i++) {
    const part = (kept[i] * depth[i]) / weight;
    d += part;
    xd += part * (east[i] - x);
    yd += part * (north[i] - y);
  }
  const depthByEast = ee * xd + en * yd,
    depthByNorth = en * xd + nn * yd;
  let ofMean = 0,
    ofVariance = 0,
    ofGradient = 0,
    ofDepth = 0,
    ofAngle = 0,
    ofWidth = 0;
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
    ofMean += (w * (velocity[i] - v)) ** 2;
    ofVariance += (w * (miss * miss - variance)) ** 2;
    ofGradient += (w * miss * lever) ** 2;
    ofDepth += (w * (depth[i] - d - depthByEast * dx - depthByNorth * dy) * lever) ** 2;
    ofAngle += (w * turn) ** 2;
    ofWidth += (w * ((cos * dx - sin * dy) ** 2 - widthSquared)) ** 2;
  }
  const error = (sum: number): number => Math.sqrt((sum * count) / freedom) / weight;
  // A few stars tell little of their own fourth moment, so it is drawn towards a Gaussian's.
  const ownNoise = variance > 0 ? error(ofVariance) / (2 * sigma * cut.firmness) : 0;
  const noise = count * ownNoise ** 2 + (FEWEST_FOR_KURTOSIS * sigma ** 2) / (2 * freedom);
  const velocityGradient = sin * byEast + cos * byNorth,
    width = Math.sqrt(widthSquared);
  const angleError = error(ofAngle) / (isTail ? elongation : velocityGradient * cut.variance);
  return {
    effectiveParticles: count,
    dispersion: sigma,
    dispersionError: Math.sqrt(noise / (count + FEWEST_FOR_KURTOSIS)),
    meanVelocity: v,
    meanVelocityError: error(ofMean) / cut.variance,
    velocityGradient,
    velocityGradientError: error(ofGradient) / cut.variance,
    distanceGradient: sin * depthByEast + cos * depthByNorth,
    distanceGradientError: error(ofDepth),
    positionAngle: (angle / RADIANS_PER_DEGREE + 360) % 360,
    positionAngleError: angleError < Math.PI ? angleError / RADIANS_PER_DEGREE : 180,
    width,
    widthError: width > 0 ? error(ofWidth) / (2 * width) : 0,
  };
}
