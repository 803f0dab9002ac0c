// From a fit's options to its likelihood.

import { advisingError, AS_OPTIONS } from "../../base/advice.js";
import { UnphysicalError } from "../../base/errors.js";
import { sum } from "../../base/numerics/grids.js";
import { lastIfOmitted } from "../../base/released-forms.js";
import { matchTime } from "../../measure/timeline.js";
import { checkArrival } from "../../measure/trust/arrival.js";
import { hernquist } from "../../physics/models/spheres/spheres.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { recipeOf } from "../../physics/models/stars/from-density.js";
import { checkModel } from "../../physics/portions/limits.js";
import { asPortion, type Portion } from "../../physics/portions/portion.js";
import { compactStars } from "../../physics/portions/schechter.js";
import { resolvedStars } from "../../simulate/satellite/default-stars.js";
import type { Satellite } from "../../simulate/satellite/satellite.js";
import type { Unknown, Values } from "../search/unknowns.js";
import { TOO_LARGE } from "./compare.js";
import { constrained } from "./constraints.js";
import { type Likelihood, sumOfTerms, type Term } from "./likelihood/likelihood.js";
import { coveredRange, observedTerms, radiusRange, requireTerms } from "./likelihood/terms.js";
import type { Settings } from "./options.js";
import { equilibriumTarget } from "./predictions/equilibrium-target.js";
import type { Profiles } from "./predictions/profiles.js";
import { type Rings, ringsFor, snapshotTarget } from "./predictions/snapshot-target.js";
import type { FittedStars } from "./stars/fitted-stars.js";
import { PortionStars } from "./stars/portion-stars.js";
import { doublePowerLawStars, TracerStars } from "./stars/tracer-stars.js";

interface Snapshot {
  readonly satellite: Satellite;
  readonly time: number;
  readonly rings: Rings;
}

const OF_SPHERE = [
  { name: "mass", label: "M (M☉)", min: 1e6, max: 1e11, scale: "log", isRelative: true },
  { name: "scaleRadius", label: "a (kpc)", min: 0.05, max: 10, scale: "log" },
] as const;

export const DERIVED_LABELS: Readonly<Record<string, string>> = {
  halfMassRadius: "Half-mass r (kpc)",
  massWithin300pc: "M(< 0.3 kpc) (M☉)",
  massWithinHalfMassRadius: "M(< half-mass r) (M☉)",
};

/** The other names in the results, which a portion's parameter must not have. */
const RESERVED = ["normalisation", "background", "chain", "chiSquared", ...Object.keys(DERIVED_LABELS)];

const NO_STARS = "no values within the bounds give a portion from 0 to 1 that holds any mass.";

let standardSphere: SphericalModel | undefined;

/** Names that a user may well try to fix or bound, but that are no parameters of this fit. */
function refuseMisplaced(names: readonly string[], { fixed, bounds }: Settings, stars: FittedStars): void {
  for (const name of Object.keys({ ...fixed, ...bounds }).filter((each) => !names.includes(each))) {
    if (name === stars.amplitude) {
      throw advisingError(
        RangeError,
        AS_OPTIONS,
        (spelling) =>
          `fit: ${name} cannot be told from the normalisation, so it is not fitted. Set it with ${spelling.option("stellarMass")}.`,
      );
    }
    if (name === "anisotropy" || name === "anisotropyRadius") {
      const kind = name === "anisotropy" ? "constant" : "osipkovMerritt";
      throw new RangeError(
        `fit: ${name} is a parameter only if the option anisotropy is "${kind}". Add that.`,
      );
    }
  }
}

function starsInSphere(
  sphere: SphericalModel,
  given: Portion | undefined,
  { anisotropy }: Settings,
  radii: readonly number[],
): FittedStars {
  const recipe = given && recipeOf(given);
  if (recipe) return new TracerStars(sphere, recipe.tracer, given.values, anisotropy, radii);
  if (anisotropy && given) {
    throw new RangeError(
      "fit: this portion sets the stars' orbits, so they cannot have an anisotropy too. Leave portion out, or make it with portionFromDensity.",
    );
  }
  if (anisotropy) {
    const { tracer, values } = doublePowerLawStars(radii);
    return new TracerStars(sphere, tracer, values, anisotropy, radii);
  }
  const portion = given ?? compactStars;
  return new PortionStars(portion, equilibriumTarget(sphere, portion), { sphere });
}

export class Problem {
  readonly likelihood: Likelihood;
  readonly stars: FittedStars;
  /** One of these two is set. */
  readonly sphere: SphericalModel | undefined;
  readonly snapshot: Snapshot | undefined;
  /** The portion belongs to one model and cannot be made again for another, so the model cannot change. */
  readonly isTied: boolean;
  /** Why no values have a likelihood, should that be so. */
  failure: string = `${NO_STARS} Check the portion, and what is fixed.`;

  constructor(
    readonly settings: Settings,
    readonly terms: readonly Term[] = observedTerms(settings),
  ) {
    const { satellite, model, stellarMass } = settings;
    requireTerms("fit", terms);
    const chosen = settings.portion ?? resolvedStars(satellite),
      given = chosen && asPortion(chosen);
    if (stellarMass !== undefined && given && !given.family.amplitude)
      throw new RangeError(
        "fit: stellarMass sets the portion's amplitude, but it has none. Name one in declarePortion.",
      );
    const recipe = given && recipeOf(given);
    this.isTied = given?.family.model !== undefined && !recipe;
    if (satellite) {
      const { history } = satellite,
        portion = given ?? compactStars;
      checkModel(portion, history.modelDescription);
      const time = matchTime("fit", history.times, lastIfOmitted(settings.time));
      checkArrival("fit", history, time);
      const rings = ringsFor(history, time, settings.lineOfSight, coveredRange(terms));
      this.snapshot = { satellite, time, rings };
      this.stars = new PortionStars(portion, snapshotTarget(satellite, time, rings, portion), {
        timeline: history,
      });
    } else {
      this.sphere = model ?? recipe?.model ?? (standardSphere ??= hernquist({ mass: 1e9, scaleRadius: 1 }));
      if (this.isTied && (!model || settings.free?.length))
        throw new RangeError(
          "fit: this portion is made for one model. Give that as model, and leave free out.",
        );
      if (given && this.isTied) checkModel(given, this.sphere.description);
      this.stars = starsInSphere(this.sphere, given, settings, radiusRange(terms));
    }
    this.likelihood = sumOfTerms(terms, this.unknowns(), (values) => this.profilesFor(values));
  }

  /** The sphere, if there are dispersions to weigh it. */
  get weighedSphere(): SphericalModel | undefined {
    return this.terms.some(({ hasSpeeds }) => hasSpeeds) ? this.sphere : undefined;
  }

  scaleRadiusFor(values: Values): number {
    return this.sphere && !this.isTied ? values.scaleRadius : (this.sphere?.scaleRadius ?? NaN);
  }

  profilesFor(values: Values): Profiles | undefined {
    try {
      const profiles = this.stars.profilesFor(values, this.scaleRadiusFor(values));
      if (profiles) this.failure = TOO_LARGE;
      return profiles;
    } catch (error) {
      // Values for which there are no such stars have no likelihood.
      if (!(error instanceof UnphysicalError)) throw error;
      if (this.failure !== TOO_LARGE) this.failure = `${NO_STARS} ${error.message}`;
      return undefined;
    }
  }

  /** What a parameter, fitted or derived, describes. */
  ownerOf(name: string): "stars" | "total mass" | "data" {
    if (name === "halfMassRadius" || this.stars.unknowns.some((own) => own.name === name)) return "stars";
    return name in DERIVED_LABELS || OF_SPHERE.some((own) => own.name === name) ? "total mass" : "data";
  }

  private unknowns(): Unknown[] {
    const { stars, sphere, settings, terms } = this;
    const hasSpeeds = terms.some((term) => term.hasSpeeds);
    const free =
      settings.free ?? (settings.model ? [] : hasSpeeds ? ["mass", "scaleRadius"] : ["scaleRadius"]);
    const ofModel =
      sphere && !this.isTied ? OF_SPHERE.map((each) => ({ ...each, value: sphere[each.name] })) : [];
    // The sphere's size changes a portion's density, but not a tracer's.
    const isIdle = stars instanceof TracerStars && !hasSpeeds && !settings.free;
    const others = [
      ...ofModel.map((unknown) => ({ ...unknown, isFree: !isIdle && free.includes(unknown.name) })),
      ...terms.flatMap((term) => term.unknowns("fit")),
    ];
    const reserved = [...others.map(({ name }) => name), ...RESERVED];
    const clash = stars.unknowns.find(({ name }) => reserved.includes(name));
    if (clash)
      throw new RangeError(
        `fit: the name "${clash.name}" is taken by the fit itself. Rename the portion's parameter.`,
      );

    const all = [...stars.unknowns, ...others];
    refuseMisplaced(
      all.map(({ name }) => name),
      settings,
      stars,
    );
    const unknowns = constrained("fit", all, settings, {
      ...stars.rules,
      [stars.amplitude ?? ""]: undefined,
    });
    const fitted = unknowns.filter(({ isFree }) => isFree).map(({ name }) => name);
    const kinematic =
      stars instanceof TracerStars ? ["mass", "scaleRadius", "anisotropy", "anisotropyRadius"] : ["mass"];
    const untold =
      hasSpeeds || ofModel.length === 0 ? undefined : kinematic.find((name) => fitted.includes(name));
    if (untold)
      throw new RangeError(
        `fit: only dispersions can tell the ${untold}. Give dispersion as well, or hold the ${untold}.`,
      );
    const points = sum(terms.map((term) => term.points));
    if (points < fitted.length) {
      throw new RangeError(
        `fit: ${points} measurements cannot tell ${fitted.length} parameters (${fitted.join(", ")}). Fix some of them.`,
      );
    }
    return unknowns;
  }
}
