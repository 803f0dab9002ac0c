// Stars that a density and an anisotropy define, so that the sphere can change under them.

import { UnphysicalError } from "../../../base/errors.js";
import { between, positive, roundTo } from "../../../base/options.js";
import { raiseFlag } from "../../../base/warnings.js";
import { type Anisotropy, BETA, enlarged } from "../../../physics/models/spheres/anisotropy.js";
import { tabulateDensity } from "../../../physics/models/spheres/density-table.js";
import { MassProfile } from "../../../physics/models/spheres/mass-profile.js";
import { NEGLIGIBLE } from "../../../physics/models/spheres/negative.js";
import type { SphericalModel } from "../../../physics/models/spheres/spherical-model.js";
import { portionOfTracer, type Tracer } from "../../../physics/models/stars/from-density.js";
import { doublePowerLawShape, type Shape } from "../../../physics/models/stars/stellar-profiles.js";
import { asPortion } from "../../../physics/portions/portion.js";
import type { Unknown, Values } from "../../search/unknowns.js";
import type { Profiles } from "../predictions/profiles.js";
import {
  SPACING,
  type TracerProfiles,
  type TracerState,
  TracerTarget,
} from "../predictions/tracer-target.js";
import { ownHeadroom, type Scaled, withAmplitude } from "./amplitude.js";
import type { FittedStars } from "./fitted-stars.js";

/** An anisotropy to hold, or the kind of one to fit. */
export type AnisotropyChoice = Anisotropy | "constant" | "osipkovMerritt";

/** From this negative share up to `NEGLIGIBLE` the prior falls to zero, so that a search can slide along the edge. */
const EDGE = 0.8 * NEGLIGIBLE;

/** The stars of a fit that has an anisotropy but no portion. The observed radii, in kpc, set the range of sizes. */
export function doublePowerLawStars([inner, outer]: readonly number[]): { tracer: Tracer; values: Values } {
  const tracer: Tracer = {
    label: "double power law",
    ranges: {
      size: { min: roundTo(inner / 3, 1), max: roundTo(3 * outer, 1), scale: "log", label: "Size (kpc)" },
      innerSlope: { min: 0, max: 2, scale: "linear", label: "Stars' inner slope" },
      outerSlope: { min: 4, max: 20, scale: "log", label: "Stars' outer slope" },
      sharpness: { min: 0.5, max: 4, scale: "log", label: "Sharpness" },
    },
    rules: {
      size: positive("kpc"),
      innerSlope: between(0, 2.5),
      outerSlope: between(3.5, 50),
      sharpness: between(0.2, 10),
    },
    shape: ({ innerSlope, outerSlope, sharpness }) => doublePowerLawShape(innerSlope, outerSlope, sharpness),
  };
  return { tracer, values: { size: Math.sqrt(inner * outer), innerSlope: 0.5, outerSlope: 5, sharpness: 2 } };
}

/** `own` is the portion's anisotropy, where a search starts if it is of the kind that is fitted. */
function anisotropyUnknown(
  choice: AnisotropyChoice,
  own: Anisotropy | undefined,
  [inner, outer]: readonly number[],
): Unknown {
  const isFree = typeof choice === "string";
  const start = isFree ? own : choice;
  if (isFree ? choice === "constant" : choice.kind === "constantAnisotropy") {
    const value = start?.kind === "constantAnisotropy" ? start.beta : 0;
    return { name: "anisotropy", label: "Anisotropy β", value, min: -3, max: 0.9, scale: "linear", isFree };
  }
  const value = start?.kind === "osipkovMerritt" ? start.radius : outer;
  const [min, max] = [roundTo(inner / 3, 1), roundTo(10 * outer, 1)];
  const label = "Anisotropy radius (kpc)";
  // Every large radius means isotropy, to which a prior flat in the logarithm would give most of its weight.
  return { name: "anisotropyRadius", label, value, min, max, scale: "inverse", isFree };
}

export class TracerStars implements FittedStars {
  readonly unknowns: readonly Unknown[];
  readonly rules: FittedStars["rules"];
  readonly amplitude: string = "mass";
  private readonly target: TracerTarget;

  /** `start` has the tracer's parameters, and `radii` is the range of the observed ones. */
  constructor(
    private readonly sphere: SphericalModel,
    private readonly tracer: Tracer,
    start: Values,
    choice: AnisotropyChoice | undefined,
    radii: readonly number[],
  ) {
    const shaping = Object.entries(tracer.ranges).map(([name, range]): Unknown => {
      const value = start[name],
        [min, max] = [Math.min(range.min, value), Math.max(range.max, value)];
      return { ...range, name, value, min, max, isFree: true };
    });
    const anisotropy = choice ?? tracer.anisotropy;
    this.unknowns = anisotropy
      ? [...shaping, anisotropyUnknown(anisotropy, tracer.anisotropy, radii)]
      : shaping;
    this.rules = { ...tracer.rules, anisotropy: BETA, anisotropyRadius: positive("kpc") };
    const middle = Math.exp(new MassProfile(tabulateDensity(tracer.shape(start), 1)).holding(0.5));
    this.target = new TracerTarget(sphere, middle);
  }

  profilesFor(values: Values, scaleRadius: number): Profiles | undefined {
    const profiles = this.jeansProfiles(values, scaleRadius);
    if (!profiles) return undefined;
    const past = (profiles.negativeShare - EDGE) / (NEGLIGIBLE - EDGE);
    if (past < 1) return Object.assign(profiles, { penalty: past > 0 ? (3 * past) / (1 - past) : 0 });
    throw new UnphysicalError(
      `The stars' distribution function is negative for ${profiles.negativeShare.toExponential(1)} of their mass. ` +
        "Make their orbits less radial, or their centre steeper.",
    );
  }

  /** By the Jeans equation alone, even if no distribution function goes with them. */
  jeansProfiles(values: Values, scaleRadius: number): TracerProfiles | undefined {
    return this.target.profilesOf(this.stateOf(values, scaleRadius));
  }

  /** On nodes four times as close, to judge the fit's own. */
  finerProfiles(values: Values, scaleRadius: number): Profiles | undefined {
    return new TracerTarget(this.sphere, this.target.middle, SPACING / 4).profilesOf(
      this.stateOf(values, scaleRadius),
    );
  }

  halfMassRadius(values: Values): number {
    return values.size * this.target.halfMassRadius(this.shapeOf(values));
  }

  scaled(
    values: Values,
    fitted: SphericalModel | undefined,
    _: number,
    stellarMass: number | undefined,
  ): Scaled {
    const model = fitted as SphericalModel,
      mass = stellarMass ?? 1e-3 * model.mass;
    const tracer = { ...this.tracer, anisotropy: this.anisotropyOf(values, model.scaleRadius) };
    const own = Object.fromEntries(Object.keys(tracer.rules).map((name) => [name, values[name]]));
    try {
      const portion = portionOfTracer(tracer, model, { mass, ...own }, true);
      return withAmplitude(portion, mass, ownHeadroom(portion) as number, stellarMass);
    } catch (cause) {
      if (!(cause instanceof UnphysicalError)) throw cause;
      const message = `The fitted stars are no portion of the fitted model, so the result's portion cannot be used. The fitted values and masses hold. The cause: ${cause.message}`;
      const portion = asPortion(() => {
        throw new UnphysicalError(message, { cause });
      }, tracer.label);
      return { portion, stellarMass: NaN, flag: raiseFlag("noPortion", message) };
    }
  }

  describe(values: Values, profiles: Profiles): string {
    const { negativeShare } = profiles as TracerProfiles;
    const kind = this.anisotropyOf(values, 1)?.kind;
    const orbits = !kind
      ? "isotropic orbits"
      : `${kind === "osipkovMerritt" ? "Osipkov–Merritt" : "constant"} anisotropy`;
    const found = negativeShare < 1e-6 ? "none" : negativeShare.toExponential(0);
    return (
      `Stars: ${this.tracer.label}, with ${orbits}. Their distribution function may be negative ` +
      `for at most ${NEGLIGIBLE.toExponential(0)} of their mass; in the best fit, for ${found}.`
    );
  }

  private shapeOf(values: Values): Shape {
    return this.tracer.quickShape?.(values) ?? this.tracer.shape(values);
  }

  private stateOf(values: Values, scaleRadius: number): TracerState {
    const anisotropy = this.anisotropyOf(values, scaleRadius);
    return { shape: this.shapeOf(values), size: values.size, anisotropy, scaleRadius };
  }

  /** Stars without one of their own have the sphere's, whose radius grows with it. */
  private anisotropyOf(values: Values, scaleRadius: number): Anisotropy | undefined {
    if ("anisotropy" in values) return { kind: "constantAnisotropy", beta: values.anisotropy };
    if ("anisotropyRadius" in values) return { kind: "osipkovMerritt", radius: values.anisotropyRadius };
    return enlarged(this.sphere.anisotropy, scaleRadius / this.sphere.scaleRadius);
  }
}
