// Catalogues of stars that are drawn from a distribution function, and so owe nothing to the Jeans equations.

import { table } from "arquero";
import * as t from "../../dist/index.js";
import { gaussian, seededRandom } from "../../dist/base/numerics/random.js";
import { minus, plus, unit } from "../../dist/base/numerics/vectors.js";
import { skyCoordinatesIn } from "../../dist/physics/sky/coordinates.js";
import { solarFrame } from "../../dist/physics/sky/frame.js";
import { foregroundStars } from "../../dist/simulate/mocks/foreground.js";
import { drawStars } from "./anisotropic-dwarfs.js";

export const centre = { ra: 150, dec: -20, distance: 80, pmRa: 0.3, pmDec: -0.2, radialVelocity: 130 };
const [frame, home] = [solarFrame(), t.fromSky(centre)];

export const halo = (innerSlope, mass, scaleRadius, more = {}) =>
  t.doublePowerLaw({
    mass,
    scaleRadius,
    innerSlope,
    outerSlope: 3,
    truncationRadius: 30 * scaleRadius,
    ...more,
  });

/** Σ r² ρ along the line of sight: the stars' share within a projected radius. */
function lightWithin(density, radius) {
  let [inside, all] = [0, 0];
  for (let s = -12; s < 8; s += 0.005) {
    const r = Math.exp(s),
      shell = r ** 3 * density(r);
    all += shell;
    inside += shell * (r < radius ? 1 : 1 - Math.sqrt(1 - (radius / r) ** 2));
  }
  return inside / all;
}

export function halfLightRadius(density) {
  let [low, high] = [1e-3, 10];
  while (high > 1.0001 * low) {
    const middle = Math.sqrt(low * high);
    if (lightWithin(density, middle) < 0.5) low = middle;
    else high = middle;
  }
  return low;
}

/** ∫∫ ρⁿ dl dΩ by plain sums along lines of sight, in GeVⁿ cm^(1 − 3n). */
export function plainFactor(density, power, angle, distance = centre.distance) {
  const [gev, cm, steps] = [1.115426e57, 3.085678e21, 300];
  let total = 0;
  for (let ring = 0; ring < steps; ring++) {
    const theta = ((angle * Math.PI) / 180) * Math.exp((-9 * (ring + 0.5)) / steps),
      miss = distance * Math.sin(theta),
      end = Math.asinh(distance / 2 / miss);
    let column = 0;
    for (let k = 0; k < steps; k++) {
      const r = miss * Math.cosh((end * (k + 0.5)) / steps);
      column += (2 * density(r) ** power * r * end) / steps;
    }
    total += (column * 2 * Math.PI * Math.sin(theta) * theta * 9) / steps;
  }
  return total * (gev / cm ** 3) ** power * cm;
}

/**
 * `errors` of the velocities run from the first to the second, in km/s, and `pmError` is in km/s too. The field has a
 * radius of `field` kpc. A star is observed with the chance that `selection` gives at its radius.
 */
export function observeStars(dwarf, seed, options = {}) {
  const {
    stars = 500,
    foreground = 0,
    errors = [1, 3],
    pmError,
    field = Infinity,
    selection = () => 1,
  } = options;
  const random = seededRandom(seed),
    { x, y, z, vx, vy, vz } = drawStars(dwarf, stars, random);
  const own = Array.from(x, (_, i) => ({
    id: i,
    ...skyCoordinatesIn(frame, {
      position: plus(home.position, [x[i], y[i], z[i]]),
      velocity: plus(home.velocity, [vx[i], vy[i], vz[i]]),
    }),
  }));
  const middle = unit(minus(home.position, frame.sun.position)),
    others = foregroundStars(
      frame,
      { middle, cosine: Math.cos(field / centre.distance) },
      foreground,
      random,
    );
  const radians = Math.PI / 180,
    radiusOf = ({ ra, dec }) =>
      centre.distance *
      Math.acos(
        Math.sin(dec * radians) * Math.sin(centre.dec * radians) +
          Math.cos(dec * radians) * Math.cos(centre.dec * radians) * Math.cos((ra - centre.ra) * radians),
      );
  const rows = [...own, ...others].filter(
    (star) => radiusOf(star) < field && random() < selection(radiusOf(star)),
  );
  const column = (valueOf) => rows.map(valueOf),
    error = column(() => errors[0] * (errors[1] / errors[0]) ** random()),
    inMas = pmError / (4.74047 * centre.distance);
  return table({
    isOwn: column(({ id }) => (id >= 0 ? "own" : "other")),
    ra: column(({ ra }) => ra),
    dec: column(({ dec }) => dec),
    rv: column((star, i) => star.radialVelocity + error[i] * gaussian(random)),
    rv_err: error,
    ...(pmError && {
      pmra: column(({ pmRa }) => pmRa + inMas * gaussian(random)),
      pmra_error: column(() => inMas),
      pmdec: column(({ pmDec }) => pmDec + inMas * gaussian(random)),
      pmdec_error: column(() => inMas),
    }),
  });
}
