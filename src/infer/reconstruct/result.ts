// What a reconstruction gives.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { sum } from "../../base/numerics/grids.js";
import { type Band, bandColumns, predictiveBand } from "../../base/numerics/quantiles.js";
import type { Dwarf } from "../../physics/dwarfs/dwarf.js";
import type { Portion } from "../../physics/portions/portion.js";
import type { Survey } from "../../simulate/surveys/survey.js";
import { meanStreamMap, type StreamMap } from "../streams/map.js";
import { effectiveRunCount, pooledBand } from "./bands.js";
import type { FittedRun, InitialStars, NumericalDrift } from "./fitted-run.js";
import { type ReconstructionFlag, reconstructionFlags } from "./flags.js";
import type { Settings } from "./options.js";
import { summarise } from "./summary.js";
import { ridgeBrightness } from "./tails.js";

export interface Findings {
  readonly settings: Settings;
  readonly survey: Survey;
  readonly runs: readonly FittedRun[];
  readonly weights: readonly number[];
  readonly controls: readonly NumericalDrift[];
  /** Of each run in which stars fit. */
  readonly maps: readonly (StreamMap | undefined)[];
}

const last = (values: readonly number[]): number => values[values.length - 1];

/** After its first column come each quantity's median and the ends of its band, in its unit. */
function bandTable(
  [axis, axisUnit, places]: [name: string, unit: string, places: readonly number[]],
  quantities: Record<string, [unit: string, bandAt: (row: number) => Band]>,
): ColumnTable {
  const columns: Record<string, Float64Array> = { [axis]: Float64Array.from(places) },
    units = { [axis]: axisUnit };
  for (const [name, [unit, bandAt]] of Object.entries(quantities)) {
    const { median, low, high } = bandColumns(places.map((_, row) => bandAt(row)));
    for (const [ending, values] of Object.entries({ "": median, Low: low, High: high }))
      [columns[name + ending], units[name + ending]] = [values, unit];
  }
  return tableWithUnits(columns, units);
}

/** A dwarf's past, from `reconstruct`. Every band holds 68%, and includes the orbit, the halo, the stars' portion and shot noise. */
export class Reconstruction {
  readonly dwarf: Dwarf;
  /**
   * The table `time stellarMass stellarFraction boundMass boundFraction` of what is bound, in M☉ and as shares of the
   * initial amount. Each is a median, beside columns such as `stellarMassLow` and `stellarMassHigh`. `time` is in Gyr, with 0 today.
   */
  readonly history: ColumnTable;
  /** The share of the initial stars that is no longer bound today. */
  readonly stellarLoss: Band;
  /** The same for the total mass. Most of it is the outer halo, which is assumed. */
  readonly totalLoss: Band;
  /** The share of the stars that drifts out in the controls, which have no host. So much of `stellarLoss` may be numerical. */
  readonly numericalLoss: number;
  /** At the start: the stars' mass in M☉, half-light radius in kpc and Sérsic index, and the halo's mass and scale radius. */
  readonly initial: Readonly<
    Record<"stellarMass" | "halfLightRadius" | "index" | "haloMass" | "scaleRadius", Band>
  >;
  /** The closest approach to the host's centre, in kpc. */
  readonly pericentre: Band;
  /** The mean surface brightness of the dwarf and its tails on today's sky, for `streamMapChart`. */
  readonly tails: StreamMap;
  /** The table `phi1 surfaceBrightness`, with its band: along the tails' ridge, in degrees and mag/arcsec². */
  readonly ridge: ColumnTable;
  /**
   * A row for each run: `run weight pericentre haloMass scaleRadius`, the likeliest stars' `initialSize index stellarLoss`,
   * today's `halfLightRadius dispersion chiSquared`, and the landing's `missDistance missSpeed`.
   */
  readonly runs: ColumnTable;
  /** How many runs of equal weight the ensemble is worth. */
  readonly effectiveRuns: number;
  /** Each run's likeliest initial stars. Paint them on `await survey.satellite(row)`. */
  readonly portions: readonly (Portion | undefined)[];
  /** The runs in the order of `runs`, and then the controls. */
  readonly survey: Survey;
  /** Each reason to doubt the result. Read them. */
  readonly flags: readonly ReconstructionFlag[];
  /** The result, its assumptions and its flags, as lines of text. */
  readonly summary: string;
  /** @internal */
  readonly orbits: readonly (FittedRun["orbit"] & { weight: number })[];

  /** @internal */
  constructor({ settings, survey, runs, weights, controls, maps }: Findings) {
    const effective = (this.effectiveRuns = effectiveRunCount(weights));
    const overRuns = (value: (run: FittedRun, k: number) => number): Band =>
      predictiveBand(runs.map(value), weights, effective);
    const overStars = (value: (stars: InitialStars) => number): Band =>
      pooledBand(
        runs.map(({ fit }, k) =>
          (fit?.stars ?? []).map((stars) => ({ value: value(stars), weight: weights[k] * stars.share })),
        ),
        effective,
      );
    const [{ times }] = runs;
    this.dwarf = settings.dwarf;
    this.survey = survey;
    const fromToday = times.map((time) => Number((time - settings.time).toFixed(10)));
    this.history = bandTable(["time", "Gyr", fromToday], {
      stellarMass: ["Msun", (i) => overStars(({ mass, kept }) => mass * kept[i])],
      stellarFraction: ["", (i) => overStars(({ kept }) => kept[i])],
      boundMass: ["Msun", (i) => overRuns(({ haloMass, totalKept }) => haloMass * totalKept[i])],
      boundFraction: ["", (i) => overRuns(({ totalKept }) => totalKept[i])],
    });
    this.stellarLoss = overStars(({ kept }) => 1 - last(kept));
    this.totalLoss = overRuns(({ totalKept }) => 1 - last(totalKept));
    this.initial = {
      stellarMass: overStars(({ mass }) => mass),
      halfLightRadius: overStars(({ size }) => size),
      index: overStars(({ index }) => index),
      haloMass: overRuns(({ haloMass }) => haloMass),
      scaleRadius: overRuns(({ scaleRadius }) => scaleRadius),
    };
    this.pericentre = overRuns(({ pericentre }) => pericentre);
    this.orbits = runs.map(({ orbit }, k) => ({ ...orbit, weight: weights[k] }));
    this.portions = runs.map(({ fit }) => fit?.portion);

    const byWeight = [...runs.keys()].filter((k) => maps[k]).sort((a, b) => weights[b] - weights[a]);
    this.tails = meanStreamMap(
      byWeight.map((k) => maps[k] as StreamMap),
      byWeight.map((k) => weights[k]),
    );
    const ridges = maps.map((map) => map && ridgeBrightness(map).brightness);
    this.ridge = bandTable(["phi1", "deg", ridgeBrightness(this.tails).phi1], {
      surfaceBrightness: ["mag/arcsec2", (i) => overRuns((_, k) => ridges[k]?.[i] ?? NaN)],
    });
    this.runs = runsTable(survey, runs, weights);

    const meanOf = (key: keyof NumericalDrift): number =>
      sum(controls.map((each) => each[key])) / controls.length;
    const control = { loss: meanOf("loss"), swelling: meanOf("swelling") };
    this.numericalLoss = control.loss;
    this.flags = reconstructionFlags(settings, runs, weights, this.stellarLoss, control);
    this.summary = summarise(this, settings, control);
  }
}

function runsTable(survey: Survey, runs: readonly FittedRun[], weights: readonly number[]): ColumnTable {
  const column = (value: (run: FittedRun) => number | undefined): Float64Array =>
    Float64Array.from(runs, (run) => value(run) ?? NaN);
  return tableWithUnits(
    {
      run: runs.map((_, k) => survey.plan.runs[k].name),
      weight: Float64Array.from(weights),
      pericentre: column(({ pericentre }) => pericentre),
      haloMass: column(({ haloMass }) => haloMass),
      scaleRadius: column(({ scaleRadius }) => scaleRadius),
      initialSize: column(({ fit }) => fit?.best.size),
      index: column(({ fit }) => fit?.best.index),
      stellarLoss: column(({ fit }) => fit && 1 - last(fit.best.kept)),
      halfLightRadius: column(({ fit }) => fit?.halfLightRadius),
      dispersion: column(({ fit }) => fit?.dispersion),
      chiSquared: column(({ fit }) => fit?.chiSquared),
      missDistance: column(({ miss }) => miss.distance),
      missSpeed: column(({ miss }) => miss.speed),
    },
    {
      ...{ pericentre: "kpc", scaleRadius: "kpc", initialSize: "kpc", halfLightRadius: "kpc" },
      ...{ haloMass: "Msun", missDistance: "kpc", missSpeed: "km/s" },
    },
  );
}
