// What a fit needs of the stars that it varies, whether a portion defines them or a density does.

import type * as z from "zod";
import type { SphericalModel } from "../../../physics/models/spheres/spherical-model.js";
import type { Unknown, Values } from "../../search/unknowns.js";
import type { Profiles } from "../predictions/profiles.js";
import type { Scaled } from "./amplitude.js";

/** `scaleRadius` is the sphere's, in kpc. */
export interface FittedStars {
  readonly unknowns: readonly Unknown[];
  /** The values that each parameter may take at all. */
  readonly rules: Readonly<Record<string, z.ZodType<number>>>;
  /** The parameter that sets their mass, and is not fitted. */
  readonly amplitude: string | undefined;
  /** Nothing, or an UnphysicalError, if there are no such stars. */
  profilesFor(values: Values, scaleRadius: number): Profiles | undefined;
  /** In three dimensions, in kpc. */
  halfMassRadius(values: Values, scaleRadius: number): number;
  /** Their portion of the fitted sphere or of the run. `mass` is that of `profilesFor`, for the fitted sphere. */
  scaled(
    values: Values,
    model: SphericalModel | undefined,
    mass: number,
    stellarMass: number | undefined,
  ): Scaled;
  /** What the fit takes them to be, in a sentence or two. */
  describe(values: Values, profiles: Profiles): string;
}
