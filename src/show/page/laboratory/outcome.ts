// A real dwarf's run at its end, observed from the Sun and set beside the real dwarf.

import { formatNumber } from "../../../base/format-number.js";
import { brief } from "../../../base/options.js";
import { RADIANS_PER_DEGREE } from "../../../base/units.js";
import { collectWarnings } from "../../../base/warnings.js";
import { dwarf } from "../../../physics/dwarfs/dwarf.js";
import { offsetBetween } from "../../../physics/sky/rewind.js";
import type { Component } from "../../../simulate/satellite/component.js";
import { observe } from "../../../simulate/satellite/observe.js";
import { grid, joined, noticeOf, paragraph, type Shown } from "../../display/html.js";
import type { LaboratoryRun } from "./run.js";
import { PARTICLES } from "./setup.js";

/** In observed half-light radii, as in the atlas. */
const APERTURE = 3;
/** A smaller difference is not worth a remark, however small the errors. */
const LEAST_MISS = 0.05;
/** Degrees. It is twice the tolerance of `land`. */
const FURTHEST_ON_SKY = 1;
/** Effective particles in the field. With fewer, `observe` warns. */
const FEWEST = 50;

type Measure = readonly [value: number, error: number];

const misses = ([value, error]: Measure, [real, realError]: Measure): boolean =>
  !(Math.abs(value - real) <= Math.max(2 * Math.hypot(error, realError), LEAST_MISS * real));

const byHowMuch = ([value]: Measure, [real]: Measure): string =>
  value >= 0 ? ` by ${value < real ? "−" : "+"}${Math.round(100 * Math.abs(value / real - 1))}%` : "";

const percent = (share: number): string => (Number.isFinite(share) ? `${Math.round(100 * share)}%` : "");

function written([value, error]: Measure): string {
  if (!(value + error >= 0)) return "too few";
  const decimals = Math.max(0, Math.min(3, -Math.floor(Math.log10(error))));
  return `${value.toFixed(decimals)} ± ${error.toFixed(decimals)}`;
}

/** The likeliest cause of a run's difference from the real dwarf. */
function causeOfMiss(run: LaboratoryRun, stars: Component, seen: number, isAtlasOff: boolean): string {
  const { expected, until, values } = run.setup,
    particles = `${PARTICLES.toLocaleString("en")} particles`;
  if (!expected) return "";
  if (JSON.stringify(stars.portion.values) !== JSON.stringify(run.stars?.values))
    return "These are not the stars that the atlas fitted.";
  if (values.host !== "lmc") return "The atlas fitted this progenitor with the LMC, on another orbit.";
  if (isAtlasOff) return "The atlas misses too, so the method falls short here.";
  if (!(seen >= FEWEST)) return `Of ${particles}, too few are left in the remnant.`;
  return stars.trust.finding(until)
    ? `The noise of ${particles} heats these stars, and that may be the cause.`
    : `The cause may be the ${particles}, or the atlas's simpler orbits.`;
}

function compare(run: LaboratoryRun, stars: Component): Shown {
  const { dwarf: name = "", expected, until } = run.setup,
    real = dwarf(name),
    { distance } = real.sky;
  const end = run.centre(until);
  if (end.disrupted) {
    const cause = causeOfMiss(run, stars, 0, false);
    return noticeOf(`Nothing is left bound in this run, unlike the real ${name}. ${cause}`);
  }
  const aperture = (APERTURE * real.halfLightRadius) / distance / RADIANS_PER_DEGREE,
    seen = observe(stars, { aperture });
  const rows = (["halfLightRadius", "dispersion"] as const).map((key) => ({
    found: [seen[key], seen[`${key}Error`]] as Measure,
    atlas: expected?.[key],
    observed: [real[key], real[`${key}Error`]] as Measure,
    ...(key === "dispersion"
      ? { word: "dispersion", symbol: "σ (km/s)" }
      : { word: "size", symbol: "Size (kpc)" }),
  }));
  const place = { found: [seen.distance, 0], observed: [distance, real.skyErrors.distance] } as const,
    { angle } = offsetBetween(end, real.today);
  // As the atlas counts them. The mass within a radius also holds tails, and so may fall much less.
  const unbound = 1 - (stars.boundHistory().array("fraction") as Float64Array)[run.times.length - 1];
  const table = [
    ["Today", "This run", "Atlas", "Observed"],
    ...rows.map(({ symbol, found, atlas, observed }) => [
      symbol,
      written(found),
      formatNumber(atlas?.[0] ?? NaN),
      written(observed),
    ]),
    ["Distance (kpc)", formatNumber(seen.distance), "", written(place.observed)],
    ["Stars unbound", percent(unbound), percent(expected?.stellarLoss ?? NaN), ""],
  ];
  const off = rows.filter(({ found, observed }) => misses(found, observed)),
    isAtlasOff = off.some(({ atlas, observed }) => atlas && misses(atlas, observed));
  const isAstray = angle > FURTHEST_ON_SKY || misses(place.found, place.observed);
  const doubts = [
    off.length > 0 &&
      `The run misses the observed ${off.map(({ word, found, observed }) => word + byHowMuch(found, observed)).join(" and ")}. ${causeOfMiss(run, stars, seen.effectiveParticles, isAtlasOff)}`,
    off.length === 0 &&
      seen.effectiveParticles < FEWEST &&
      `These figures rest on only ${Math.round(seen.effectiveParticles)} effective particles.`,
    isAstray && "The run misses the dwarf's place: its own tails pull it off course, partly by chance.",
  ];
  return joined([
    grid(table.map((row) => (expected ? row : row.toSpliced(2, 1)))),
    paragraph(
      `The size is the half-light radius, and the distance is from the Sun. The run ends ${brief(angle, 2)}° from ${name} on the sky.`,
    ),
    noticeOf(doubts.filter(Boolean).join(" ")),
  ]);
}

/** It words the doubts of `observe` for itself. */
export const outcomeOf = (run: LaboratoryRun, stars: Component): Shown =>
  collectWarnings(() => compare(run, stars)).result;
