// From a catalogue to the likelihood of `fitStars`.

import { sum } from "../../base/numerics/grids.js";
import { weightedQuantiles } from "../../base/numerics/quantiles.js";
import { between, brief, positive, roundTo } from "../../base/options.js";
import { warn } from "../../base/warnings.js";
import type { Caller } from "../../files/observations/reading.js";
import { type Catalogue, readCatalogue } from "../../files/observations/stars/catalogue.js";
import { KMS_PER_MAS_KPC, type SkyCoordinates } from "../../physics/sky/coordinates.js";
import { constrained } from "../fit/constraints.js";
import { type Matched, sumOfTerms } from "../fit/likelihood/likelihood.js";
import type { ProfileTerm } from "../fit/likelihood/profile-term.js";
import { observedTerms, profileTerms } from "../fit/likelihood/terms.js";
import { descend } from "../search/descend.js";
import type { LogDensity } from "../search/log-density.js";
import type { Unknown, Values } from "../search/unknowns.js";
import { type FirstLook, firstLook, unevenForeground } from "./first-look.js";
import { freeUnknown, Galaxy, type GalaxyProfiles, POPULATION_NAMES } from "./galaxy.js";
import { type GalaxyFrame, inGalaxyFrame } from "./motions.js";
import type { Settings } from "./options.js";
import { StarsTerm } from "./stars-term.js";

const FEWEST = { velocities: 3, metallicities: 30 };
const SHAPE_RULES = {
  innerSlope: between(0, 2.5),
  outerSlope: between(2.5, 30),
  sharpness: between(0.2, 10),
};
const STAR_RULES = {
  ...SHAPE_RULES,
  outerSlope: between(3.5, 50),
  innerAnisotropy: between(-5, 0.95),
  outerAnisotropy: between(-0.95, 1),
};
const RULES = {
  ...SHAPE_RULES,
  pmErrorFactor: positive(),
  richShare: between(0.001, 0.999),
  ...Object.fromEntries(
    ["stars", ...POPULATION_NAMES].flatMap((name) =>
      Object.entries(STAR_RULES).map(([key, rule]) => [`${name}.${key}`, rule]),
    ),
  ),
};

export interface Problem {
  readonly settings: Settings;
  readonly catalogue: Catalogue;
  readonly frame: GalaxyFrame;
  /** To the galaxy, in kpc, if it is known. */
  readonly distance: number | undefined;
  readonly galaxy: Galaxy;
  readonly stars: StarsTerm;
  readonly light: ProfileTerm | undefined;
  readonly likelihood: LogDensity<Matched<GalaxyProfiles>>;
}

/** The light alone, fitted from a rough size in kpc. */
function fitLight(light: ProfileTerm, size: number): Values {
  const galaxy = new Galaxy(size, 1),
    isFree = ({ name }: Unknown): boolean => /^stars\.(size|outerSlope)$/.test(name);
  const unknowns = galaxy.unknowns(10).map((unknown) => ({ ...unknown, isFree: isFree(unknown) }));
  const likelihood = sumOfTerms([light], [...unknowns, ...light.unknowns("fitStars")], (values) =>
    galaxy.profilesFor(values),
  );
  let best = likelihood.evaluate(likelihood.start);
  if (!best) throw new RangeError("fitStars: no galaxy fits the density. Check its columns and their units.");
  for (best of descend(likelihood, best, 50));
  return best.values;
}

/** Those of the catalogue, rather than of the galaxy's structure. */
function unknownsOfStars(
  { peaks, metallicity, membership }: FirstLook,
  { motions }: GalaxyFrame,
  size: number,
  speed: number,
): Unknown[] {
  const errors = motions[0].errors.filter(Number.isFinite).sort(),
    width = Math.hypot(peaks[0].spread, errors[errors.length >> 1], 1);
  const about = (name: string, label: string, value: number, reach: number): Unknown =>
    freeUnknown(
      name,
      label,
      value,
      [value - reach, value + reach].map((end) => roundTo(end, 5)),
    );
  const ofMean: Record<string, Unknown> = {
    radialVelocity: about("radialVelocity", "v (km/s)", peaks[0].mean, 3 * width),
    gradientEast: about("gradientEast", "dv/dx (km/s/kpc)", 0, roundTo((2 * width) / size, 1)),
    gradientNorth: about("gradientNorth", "dv/dy (km/s/kpc)", 0, roundTo((2 * width) / size, 1)),
    pmRa: about("pmRa", "μ_α* (mas/yr)", peaks[1]?.mean, (3 * width) / speed + 1),
    pmDec: about("pmDec", "μ_δ (mas/yr)", peaks[2]?.mean, (3 * width) / speed + 1),
  };
  const others = 1 - sum(membership) / membership.length,
    spread = metallicity?.spread ?? NaN;
  return [
    ...[...new Set(motions.flatMap(({ slopes }) => Object.keys(slopes)))].map((name) => ofMean[name]),
    freeUnknown("foreground", "Foreground", Math.max(1e-7, others / 10), [1e-9, 100], "log"),
    // Where errors are far above the dispersion, as Gaia's are, a slight slip in them would pass for a large dispersion.
    ...(motions.length > 1
      ? [freeUnknown("pmErrorFactor", "Factor on errors of μ", 1, [0.7, 1.5], "log")]
      : []),
    ...(metallicity
      ? [
          about("metallicity", "Mean metallicity", metallicity.mean, 2 * spread),
          freeUnknown("metallicityGap", "Metallicity gap", 1.2 * spread, [0, roundTo(5 * spread, 2)]),
          ...POPULATION_NAMES.map((name, k) =>
            freeUnknown(
              `${name}.metallicitySpread`,
              `${["Rich", "Poor"][k]} spread`,
              0.7 * spread,
              [0.05, 2].map((factor) => roundTo(factor * spread, 2)),
            ),
          ),
        ]
      : []),
  ];
}

export function setUp(caller: Caller, settings: Settings): Problem {
  const catalogue = readCatalogue(caller, settings.stars, settings, settings.populations > 1);
  const refuseFew = (values: Float64Array | undefined, kind: keyof typeof FEWEST, remedy: string): void => {
    const count = values?.filter(Number.isFinite).length ?? Infinity;
    if (count < FEWEST[kind])
      throw new RangeError(
        `${caller.name}: the stars have ${count} ${kind}, and the fit needs ${FEWEST[kind]}. ${remedy}`,
      );
  };
  refuseFew(
    catalogue.velocity.values,
    "velocities",
    `Check the table, ${caller.option("centre")} and ${caller.option("outerRadius")}.`,
  );
  refuseFew(catalogue.metallicity?.values, "metallicities", "Fit one population.");
  if (new Set(catalogue.metallicity?.values.filter(Number.isFinite)).size === 1)
    throw new RangeError(
      `${caller.name}: all the stars have one metallicity. Name another column with ${caller.option("metallicity")}, or fit one population.`,
    );

  const given = settings.centre as Partial<SkyCoordinates> | undefined,
    distance = given?.distance ?? settings.distance,
    speed = KMS_PER_MAS_KPC * (distance ?? NaN);
  const look = firstLook(catalogue, [given?.radialVelocity, given?.pmRa, given?.pmDec], speed),
    [velocity, east, north] = look.peaks;
  if (sum(look.membership) < FEWEST.velocities - 0.5)
    throw new RangeError(
      `${caller.name}: no ${FEWEST.velocities} stars share a velocity near ${brief(velocity.mean, 3)} km/s. Check the table, and any radialVelocity in ${caller.option("centre")}.`,
    );
  if (Math.abs(velocity.mean - (given?.radialVelocity ?? NaN)) > Math.max(10, 2 * velocity.spread))
    warn(
      "doubtfulData",
      `${caller.name}: the members move at ${brief(velocity.mean, 3)} km/s, but ${caller.option("centre")} has ${brief(given?.radialVelocity as number, 3)} km/s. Check that both are heliocentric, and that this is the right galaxy.`,
    );
  const motion = {
    radialVelocity: velocity.mean,
    pmRa: given?.pmRa ?? east?.mean ?? 0,
    pmDec: given?.pmDec ?? north?.mean ?? 0,
  };
  const frame = inGalaxyFrame(catalogue, given && { ...(given as SkyCoordinates), ...motion });

  const radius = Float64Array.from(catalogue.stars, (star) => star.radius),
    light = profileTerms(observedTerms({ density: settings.density })).at(0);
  const [ofMembers] = weightedQuantiles([...radius.keys()], radius, look.membership, [0.5]);
  if (!(ofMembers > 0))
    throw new RangeError(
      `${caller.name}: most stars lie at the very centre. Check the columns of their positions.`,
    );
  const ofLight = light && fitLight(light, fitLight(light, ofMembers)["stars.size"] / 1.3),
    size = ofLight ? ofLight["stars.size"] / 1.3 : ofMembers;

  const galaxy = new Galaxy(size, settings.populations),
    foreground = look.foreground.map((density, i) =>
      frame.motions[1]?.errors[i] >= 0 ? density / speed ** 2 : density,
    );
  const data = {
    radius,
    motions: frame.motions,
    metallicity: catalogue.metallicity,
    foreground,
    size,
    isComplete: !light,
    unevenness: light ? undefined : unevenForeground(radius, catalogue.velocity, look),
  };
  const stars = new StarsTerm(data, unknownsOfStars(look, frame, size, speed)),
    terms = light ? [stars, light] : [stars];
  const ofDensity = light
    ?.unknowns("fitStars")
    .map((unknown) => ({ ...unknown, value: ofLight?.[unknown.name] ?? unknown.value }));
  const unknowns = constrained(
    "fitStars",
    [...galaxy.unknowns(velocity.spread), ...stars.unknowns(), ...(ofDensity ?? [])],
    settings,
    RULES,
  );
  const likelihood = sumOfTerms<GalaxyProfiles>(terms, unknowns, (values) => galaxy.profilesFor(values));
  return { settings, catalogue, frame, distance, galaxy, stars, light, likelihood };
}
