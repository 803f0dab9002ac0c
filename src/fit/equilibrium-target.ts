// The profiles of any portion in a sphere of any size, from the operator of its shape.

import { restoreModel } from "../models/restore.js";
import type { SphericalModel } from "../models/spherical-model.js";
import { extent } from "../numerics/grids.js";
import { integralsRead } from "../portions/evaluate.js";
import type { Portion } from "../portions/portion.js";
import { G } from "../units.js";
import { apply, Operator, ROW_SPACING } from "./operator.js";
import { normalise, type Profiles, sharesAlong, type Target } from "./profiles.js";

const operators = new WeakMap<SphericalModel, Operator>();

/** At each of `logRadii` less `shift`, the cubic through the values of the four nearest rows. */
function interpolate(logRadii: Float64Array, shift: number, valueAt: (row: number) => number): Float64Array {
  const values = new Float64Array(logRadii.length);
  if (values.length === 0) return values;
  const [low, high] = extent(logRadii).map((end) => Math.floor((end - shift) / ROW_SPACING));
  const rows = new Float64Array(high - low + 4);
  for (let row = 0; row < rows.length; row++) rows[row] = valueAt(low - 1 + row);
  for (let i = 0; i < values.length; i++) {
    const place = (logRadii[i] - shift) / ROW_SPACING,
      row = Math.floor(place),
      t = place - row,
      at = row - low;
    const outer = (t * (t - 1) * ((t + 1) * rows[at + 3] - (t - 2) * rows[at])) / 6;
    const value = outer + ((t + 1) * (t - 2) * ((t - 1) * rows[at + 1] - t * rows[at + 2])) / 2;
    values[i] = value > 0 ? value : 0;
  }
  return values;
}

export function equilibriumTarget(caller: string, model: SphericalModel, portion: Portion): Target {
  const { integral } = model.mix;
  const others = integralsRead(portion, () => model.deepestEnergy / 2).filter((name) => name !== integral);
  if (others.length > 0) {
    throw new RangeError(
      `${caller}: in equilibrium, a portion of this model may read only ${integral}, but it reads ${others.join(", ")}. Fit it against a Satellite at time 0 instead.`,
    );
  }
  const operator = operators.get(model) ?? new Operator(model);
  operators.set(model, operator);
  return {
    profilesOf(share, scaleRadius, largestShare): Profiles | undefined {
      const shares = sharesAlong(share, integral, operator.energies);
      const peak = normalise(shares, largestShare),
        mass = apply(operator.mass, shares);
      if (!(peak * mass > 0)) return undefined;
      const shift = Math.log(scaleRadius);
      const surfaces = new Map<number, number>();
      const surface = (row: number): number => {
        const value = surfaces.get(row) ?? Math.max(0, apply(operator.projection(row).surface, shares));
        surfaces.set(row, value);
        return value;
      };
      return {
        mass: model.mass * peak * mass,
        density(logRadii) {
          // The fourth root is nearly as straight as the logarithm, and can reach zero.
          const values = interpolate(logRadii, shift, (row) =>
            Math.sqrt(Math.sqrt(surface(row) / mass) / scaleRadius),
          );
          for (let i = 0; i < values.length; i++) values[i] *= values[i] * values[i] * values[i];
          return { values };
        },
        dispersion: (logRadii) => ({
          values: interpolate(logRadii, shift, (row) => {
            const variance = apply(operator.projection(row).pressure, shares) / surface(row);
            // Past the last star, both sums are only the cubics' ringing.
            return variance > 0 && variance < model.deepestEnergy
              ? Math.sqrt((G * model.mass * variance) / scaleRadius)
              : 0;
          }),
        }),
      };
    },
    halfMassRadius: (share, scaleRadius) =>
      scaleRadius * operator.halfMassRadius(sharesAlong(share, integral, operator.energies)),
  };
}

/** The same shape with another mass and size: all its radii grow together. */
export function rescaled(model: SphericalModel, mass: number, scaleRadius: number): SphericalModel {
  if (mass === model.mass && scaleRadius === model.scaleRadius) return model;
  const stretch = (options: object): object =>
    Object.fromEntries(
      Object.entries(options).map(([name, value]: [string, unknown]) => {
        if (typeof value === "number" && /radius$/i.test(name))
          return [name, (value / model.scaleRadius) * scaleRadius];
        return [name, value && typeof value === "object" && !Array.isArray(value) ? stretch(value) : value];
      }),
    );
  const changed = restoreModel({
    ...stretch(model.description),
    kind: model.description.kind,
    mass,
  }) as SphericalModel;
  const operator = operators.get(model);
  if (operator) operators.set(changed, operator);
  return changed;
}
