// The tails without full runs: draws from the posterior repeat their trials with more particles, and keep the debris.

import { column, sum } from "../../base/numerics/grids.js";
import { minus, norm, plus, times } from "../../base/numerics/vectors.js";
import { without } from "../../base/records.js";
import type { Dwarf } from "../../physics/dwarfs/dwarf.js";
import { solarFrame } from "../../physics/sky/frame.js";
import type { TrialList } from "../../simulate/trials/batch.js";
import { DEBRIS_ROW, type Trial, type TrialSummary } from "../../simulate/trials/summary.js";
import { fluxOf } from "../streams/brightness.js";
import { frameAlong, galacticAxesOf, sight } from "../streams/frame.js";
import { pixelsOf, type StreamMap } from "../streams/map.js";
import { type Smoothed, smoothOnSphere } from "../streams/smoothing.js";
import { FURTHEST } from "./data.js";
import { byStellarLoss, type Member } from "./full-runs.js";
import type { PooledPosterior } from "./posterior.js";
import { type Progenitor, starsKept } from "./progenitors.js";
import { tailsField } from "./tails.js";

const DRAWS = 16;
export const DEBRIS_PARTICLES: number = 32_000;
/** Of the dwarf's distance from the Sun. Linear tides keep tails straight, so they misplace what is further out. */
const REACH = 0.4;

/** Of all the stars, and of those that are lost. */
type DebrisMaps = Readonly<Record<"map" | "lost", StreamMap>>;

/** A finer trial's maps, and the share of the stars that it and the trial that it repeats have lost. */
export type Debris = DebrisMaps & Readonly<Record<"stellarLoss" | "trialStellarLoss", number>>;

const drawsOf = (posterior: PooledPosterior): Progenitor[] =>
  byStellarLoss(posterior, Array.from(column(DRAWS, (k) => (k + 0.5) / DRAWS)));

export const debrisOrder = (
  { sky }: Dwarf,
  { scaleRadius, halfLightRadius, index }: Pick<Member, "scaleRadius" | "halfLightRadius" | "index">,
): Trial["debris"] => ({
  size: halfLightRadius / scaleRadius,
  index,
  reach: (REACH * sky.distance) / scaleRadius,
});

export function debrisTrials(posterior: PooledPosterior): TrialList {
  const { grid, settings, trials } = posterior.pool;
  return {
    name: `tails-of-${trials.length}`,
    settings: { ...grid, times: [0], particles: settings.particles ?? DEBRIS_PARTICLES },
    trials: drawsOf(posterior).map((draw) => ({
      ...(without(draw.trial, "summary", "progenitors") as Trial),
      debris: debrisOrder(settings.dwarf, draw),
    })),
  };
}

const rowsOf = ({ stars }: TrialSummary): Float32Array[] =>
  Array.from({ length: stars.length / DEBRIS_ROW }, (_, i) =>
    stars.subarray(DEBRIS_ROW * i, DEBRIS_ROW * (i + 1)),
  );

export function seenOnSky(
  dwarf: Dwarf,
  { today, scaleRadius, stellarMass }: Pick<Member, "today" | "scaleRadius" | "stellarMass">,
  summary: TrialSummary,
): DebrisMaps {
  const solar = solarFrame(dwarf.sun),
    field = tailsField(dwarf, FURTHEST),
    frame = frameAlong(solar, today),
    axes = galacticAxesOf(solar, frame),
    centre = minus(today.position, solar.sun.position),
    rows = rowsOf(summary);
  function light(isBound: number): Smoothed {
    // Linear tides are symmetric about the centre, so each particle stands for its mirror image too.
    const seen = rows
      .filter((row) => row[4] === isBound)
      .flatMap(([x, y, z, share]) =>
        [scaleRadius, -scaleRadius].map((scale) => {
          const place = plus(centre, times(scale, [x, y, z])),
            { phi1, phi2 } = sight(axes, place, place);
          return [phi1, phi2, fluxOf((share * stellarMass) / 2, norm(place), dwarf.massToLight)];
        }),
      );
    const [phi1, phi2, flux] = [0, 1, 2].map((part) => column(seen.length, (i) => seen[i][part]));
    return smoothOnSphere({ phi1, phi2, flux }, field);
  }
  const [lost, bound] = [0, 1].map(light),
    [intensity, variance] = (["intensity", "variance"] as const).map((name) =>
      lost[name].map((value, at) => value + bound[name][at]),
    );
  const place = { frame, ...field, remnant: { phi1: 0, phi2: 0, heading: 0 } };
  return { map: { ...place, ...pixelsOf({ intensity, variance }) }, lost: { ...place, ...pixelsOf(lost) } };
}

export const debrisIn = (posterior: PooledPosterior, summaries: readonly TrialSummary[]): Debris[] =>
  drawsOf(posterior).map((draw, k) => {
    const { settings, grid } = posterior.pool;
    return {
      ...seenOnSky(settings.dwarf, { ...draw, today: draw.trial.today }, summaries[k]),
      stellarLoss: 1 - sum(rowsOf(summaries[k]).map(([, , , share, isBound]) => share * isBound)),
      trialStellarLoss: 1 - starsKept(draw, grid),
    };
  });
