// The integrals of velocity-moments.ts for a portion of any integrals: over the speed, the angle η from the
// radial direction and, if the portion can tell, the tilt of the orbit's plane.

import { linearGrid } from "../../base/numerics/grids.js";
import { gaussLegendre } from "../../base/numerics/quadrature.js";
import type { IntegralColumns } from "../../base/particles.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { sharesOf } from "../../physics/portions/limits.js";
import type { Portion } from "../../physics/portions/portion.js";

const SPEEDS = gaussLegendre(80);
const ANGLES = gaussLegendre(20);
/** For each sense of rotation. Over a shell, L_z / L is uniform. */
const TILTS = gaussLegendre(4);

/** At each knot, ∫ ⟨P⟩ g w^(2−2β) dw, and the same with w² cos² η and with w² sin² η / 2 in the mean. */
export interface MomentSums {
  readonly knots: Float64Array;
  readonly density: Float64Array;
  readonly radial: Float64Array;
  readonly tangential: Float64Array;
  readonly isRound: boolean;
}

/** P on orbits of these energies and angular momenta, averaged over their tilt if it matters. */
export function sharesOnOrbits(
  model: SphericalModel,
  portion: Portion,
  energy: Float64Array,
  angularMomentum: Float64Array,
): { shares: Float64Array; isRound: boolean } {
  const argument = energy.map((value, i) => model.mix.argument(value, angularMomentum[i]));
  const round = { energy, angularMomentum, [model.mix.integral]: argument };
  const level = model.completeIntegrals({ ...round, angularMomentumZ: angularMomentum });
  let isRound = true;
  const tilted = (cosine: number): Float64Array => {
    const columns: IntegralColumns = {
      ...round,
      get radialAction() {
        return level.radialAction;
      },
      get angularMomentumZ() {
        isRound = false;
        return angularMomentum.map((value) => cosine * value);
      },
      get verticalAction() {
        isRound = false;
        return angularMomentum.map((value) => (1 - Math.abs(cosine)) * value);
      },
    };
    return sharesOf(portion, columns, energy.length);
  };
  const shares = tilted(1);
  if (isRound) return { shares, isRound };
  shares.fill(0);
  for (const [k, cosine] of TILTS.points.entries()) {
    const forwards = tilted(cosine),
      backwards = tilted(-cosine);
    for (let i = 0; i < shares.length; i++)
      shares[i] += (TILTS.weights[k] * (forwards[i] + backwards[i])) / 2;
  }
  return { shares, isRound };
}

/** Orbits through one radius, and the weight with which P on each enters the sums of `MomentSums`. */
export type Orbits = Readonly<Record<"energy" | "spin" | "density" | "radial" | "tangential", Float64Array>>;

/** In s, about where the mass is. */
const middleOf = (model: SphericalModel): number => Math.log(model.halfMassRadius / model.scaleRadius) - 1;

export function orbitsThrough(model: SphericalModel, s: number, speeds: typeof SPEEDS = SPEEDS): Orbits {
  const { profile, logDistribution, mix } = model;
  const { sines, weights } = mix.angles(ANGLES);
  const [energy, spin, density, radial, tangential] = [0, 1, 2, 3, 4].map(
    () => new Float64Array(speeds.points.length * sines.length),
  );
  // The reach is s + span t², and w dw = v_c² d(reach).
  const beyond = Math.max(0, (logDistribution.x.at(-1) as number) - s);
  const span = Math.min(25, Math.max(middleOf(model) - s, 0) + 14, 4 * beyond + 1);
  const lever = Math.exp(s) / Math.sqrt(mix.stretch(Math.exp(s)));
  for (const [i, t] of speeds.points.entries()) {
    const reach = s + span * t * t,
      argument = profile.potential(reach),
      w = Math.sqrt(2 * profile.potentialDrop(s, reach));
    const step = 2 * span * t * speeds.weights[i] * profile.circularSpeedSquared(reach);
    const atSpeed = step * w ** (1 - 2 * mix.beta) * Math.exp(logDistribution.at(reach));
    for (let k = 0, row = i * sines.length; k < sines.length; k++, row++) {
      spin[row] = lever * w * sines[k];
      energy[row] = argument - mix.argument(0, spin[row]);
      density[row] = atSpeed * weights[k];
      radial[row] = density[row] * w * w * (1 - sines[k] ** 2);
      tangential[row] = (density[row] * (w * sines[k]) ** 2) / 2;
    }
  }
  return { energy, spin, density, radial, tangential };
}

export function sumOverOrbits(
  model: SphericalModel,
  portion: Portion,
  innermost: number,
  outermost: number,
): MomentSums {
  // The knots crowd where the mass is.
  const middle = middleOf(model);
  const [from, to] = [innermost, outermost].map((s) => Math.asinh((s - middle) / 3));
  const knots = linearGrid(from, to, Math.ceil((to - from) / 0.025)).map((u) => middle + 3 * Math.sinh(u));
  const [density, radial, tangential] = [0, 1, 2].map(() => new Float64Array(knots.length));
  let isRound = true;
  for (const [knot, s] of knots.entries()) {
    const orbits = orbitsThrough(model, s);
    const found = sharesOnOrbits(model, portion, orbits.energy, orbits.spin);
    isRound &&= found.isRound;
    for (const [row, share] of found.shares.entries()) {
      density[knot] += share * orbits.density[row];
      radial[knot] += share * orbits.radial[row];
      tangential[knot] += share * orbits.tangential[row];
    }
  }
  return { knots, density, radial, tangential, isRound };
}
