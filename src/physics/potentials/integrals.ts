// The integrals of motion of particles in a potential, with G = 1. The actions are computed when first read.

import type { IntegralColumns, PhaseSpace } from "../../base/particles.js";
import type { AxisymmetricPotential } from "./multipole.js";
import { StaeckelActions } from "./staeckel.js";

export interface ActionColumns {
  readonly radialAction: Float64Array;
  readonly verticalAction: Float64Array;
}

/** `columns`, and the two actions as getters that call `compute` once. */
export function withActions(columns: IntegralColumns, compute: () => ActionColumns): IntegralColumns {
  let actions: ActionColumns | undefined;
  const lazy = (name: keyof ActionColumns): PropertyDescriptor => ({
    enumerable: true,
    get: () => (actions ??= compute())[name],
  });
  return Object.defineProperties(
    {},
    {
      ...Object.getOwnPropertyDescriptors(columns),
      radialAction: lazy("radialAction"),
      verticalAction: lazy("verticalAction"),
    },
  );
}

/** The columns `energy angularMomentum angularMomentumZ`. */
export function classicalIntegrals(
  potential: AxisymmetricPotential,
  { x, y, z, vx, vy, vz }: PhaseSpace,
): IntegralColumns {
  const [energy, angularMomentum, angularMomentumZ] = [0, 1, 2].map(() => new Float64Array(x.length));
  for (let i = 0; i < x.length; i++) {
    const kinetic = (vx[i] * vx[i] + vy[i] * vy[i] + vz[i] * vz[i]) / 2;
    energy[i] = potential.relative(Math.sqrt(x[i] * x[i] + y[i] * y[i]), z[i]) - kinetic;
    angularMomentumZ[i] = x[i] * vy[i] - y[i] * vx[i];
    angularMomentum[i] = Math.sqrt(
      (y[i] * vz[i] - z[i] * vy[i]) ** 2 + (z[i] * vx[i] - x[i] * vz[i]) ** 2 + angularMomentumZ[i] ** 2,
    );
  }
  return { energy, angularMomentum, angularMomentumZ };
}

/** By the Stäckel approximation, which is exact in a sphere. `size` is a radius typical of the system. */
export function actionColumns(
  potential: AxisymmetricPotential,
  size: number,
  { x, y, z, vx, vy, vz }: PhaseSpace,
): ActionColumns {
  const finder = new StaeckelActions(potential, size);
  const [radialAction, verticalAction] = [0, 1].map(() => new Float64Array(x.length));
  for (let i = 0; i < x.length; i++) {
    const fromAxis = Math.sqrt(x[i] * x[i] + y[i] * y[i]);
    const cos = fromAxis > 0 ? x[i] / fromAxis : 1,
      sin = fromAxis > 0 ? y[i] / fromAxis : 0;
    const actions = finder.at(fromAxis, z[i], cos * vx[i] + sin * vy[i], vz[i], cos * vy[i] - sin * vx[i]);
    radialAction[i] = actions.radialAction;
    verticalAction[i] = actions.verticalAction;
  }
  return { radialAction, verticalAction };
}
