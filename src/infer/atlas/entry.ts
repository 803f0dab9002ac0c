// One dwarf's entry in the atlas: a reconstruction, cut down to some tens of kilobytes of JSON.

import { tableWithUnits } from "../../base/column-units.js";
import { linearGrid, sum } from "../../base/numerics/grids.js";
import { minus, norm } from "../../base/numerics/vectors.js";
import { roundTo } from "../../base/options.js";
import { mapValues, pick } from "../../base/records.js";
import type { Diagnostic } from "../../base/warnings.js";
import type { Posterior } from "../reconstruct/bands.js";
import { type Member, memberOf } from "../reconstruct/full-runs.js";
import type { Pool } from "../reconstruct/pool.js";
import {
  assumptionsIn,
  checkReweightOptions,
  EnsemblePosterior,
  PooledPosterior,
} from "../reconstruct/posterior.js";
import type { Progenitor } from "../reconstruct/progenitors.js";
import { bandsIn, type Reconstruction, type Reweightable } from "../reconstruct/result.js";
import { type PackedRows, packRows, unpackRows } from "./packing.js";
import { ensembleIn, sampleOf, type StoredSample } from "./sample.js";
import { type Tails, tailsOf } from "./tails.js";

export const FORMAT: string = "tidelab atlas";
export const FORMAT_VERSION: number = 1;
const DIGITS = 4;

/** What every entry has. */
export interface Heading {
  readonly format: string;
  readonly formatVersion: number;
  readonly name: string;
  /** The command, tidelab's version, and the date of its catalogue of dwarfs. */
  readonly madeBy: Readonly<Record<"command" | "version" | "catalogue", string>>;
  /** Of `reconstruct`. */
  readonly options: Readonly<Record<"runs" | "effectiveRuns" | "trials", number>>;
  /** From the catalogue, in degrees, kpc, km/s and M☉. */
  readonly observed: Readonly<
    Record<"ra" | "dec" | "distance" | "halfLightRadius" | "stellarMass", number>
  > & {
    readonly dispersion?: number;
    readonly dispersionUpperLimit?: number;
  };
}

export interface Findings extends Omit<Posterior, "history"> {
  readonly trials: number;
  /** Whether most orbits were never closer than today, so that `pericentre` is only the present distance. */
  readonly isClosestToday: boolean;
  readonly flags: readonly Diagnostic[];
  readonly summary: string;
  readonly history: Readonly<Record<string, readonly number[]>>;
  /** The progenitor nearest to the middle of the posterior. The laboratory starts from it. */
  readonly typical: Member;
  readonly tails: Tails;
  readonly orbits: { readonly lookbackTimes: readonly number[]; readonly logDistances: PackedRows };
  readonly sample: StoredSample;
}

/** `refusal` says why the method cannot handle this dwarf. */
export type AtlasEntry = Heading & (Findings | { readonly refusal: string });

function typicalIn(pool: Pool): Member {
  const posterior = new PooledPosterior(pool, assumptionsIn(pool.settings)),
    { today } = pool.settings.dwarf,
    last = pool.grid.times.length - 1;
  const figures: ((each: Progenitor) => number)[] = [
    ({ maxCircularSpeed }) => maxCircularSpeed,
    ({ trial }) => trial.summary.pericentre,
    ({ trial }) => trial.summary.totalKept[last],
    (each) => pool.starsKept(each, last),
  ];
  const bands = figures.map((figure) => posterior.band(figure)),
    astray = ({ trial }: Progenitor): number => norm(minus(trial.today.position, today.position)),
    usuallyAstray = posterior.band(astray).median;
  const costs = posterior.samples.map((each) => {
    const offsets = bands.map(
      ({ median, low, high }, k) => (figures[k](each) - median) / ((high - low) / 2 + 0.01),
    );
    return sum([...offsets, ...each.residuals, astray(each) / usuallyAstray].map((offset) => offset ** 2));
  });
  return memberOf(posterior.samples[costs.indexOf(Math.min(...costs))], pool.grid);
}

/** The reconstruction must have had no full runs. */
export function findingsOf(past: Reconstruction): Findings {
  const { history, ...bands } = bandsIn(past),
    { orbits, dwarf, debris = [] } = past,
    pool = past.pool as Pool;
  return {
    ...bands,
    trials: pool.trials.length,
    isClosestToday:
      orbits.filter(({ distance }) => Math.min(...distance) === distance.at(-1)).length > orbits.length / 2,
    flags: past.flags.map((flag) => pick(flag, "code", "message")),
    summary: past.summary,
    history: Object.fromEntries(
      history.columnNames().map((name) => [name, Array.from(history.array(name) as number[])]),
    ),
    typical: typicalIn(pool),
    tails: tailsOf(dwarf, debris),
    orbits: {
      lookbackTimes: orbits.map(({ time }) => -time[0]),
      logDistances: packRows(
        orbits.map(({ distance }) => distance.map(Math.log)),
        0.005,
      ),
    },
    sample: sampleOf(pool),
  };
}

/** A line for each key. Four digits would blur a place on the sky, or a loss that is nearly whole. */
export function entryText(entry: AtlasEntry): string {
  const written = (value: unknown, digits: number): string =>
    JSON.stringify(value, (key, part: unknown) => {
      if (typeof part !== "number" || !Number.isFinite(part)) return part;
      return roundTo(
        part,
        key === "ra" || key === "dec" || (part > 0.999 && part < 1) ? Math.max(7, digits) : digits,
      );
    });
  const lines = Object.entries(entry).map(
    ([key, value]) => `  "${key}": ${written(value, key === "typical" ? 10 : DIGITS)}`,
  );
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** JSON has null for NaN. */
export const entryIn = (text: string): AtlasEntry =>
  JSON.parse(text, (_, value: unknown) => value ?? NaN) as AtlasEntry;

/** For the charts and the explorer of a reconstruction. */
export function pastIn(entry: Heading & Findings): Reweightable & Pick<Reconstruction, "orbits"> {
  const { sample, orbits } = entry,
    ensemble = ensembleIn(sample);
  return {
    ...entry,
    dwarf: entry,
    history: tableWithUnits(mapValues(entry.history, (values) => Float64Array.from(values))),
    orbits: unpackRows(orbits.logDistances).map((logs, k, all) => ({
      time: Array.from(linearGrid(-orbits.lookbackTimes[k], 0, logs.length)),
      distance: logs.map(Math.exp),
      weight: 1 / all.length,
    })),
    assumptions: assumptionsIn(sample.settings),
    reweight: (options) =>
      bandsIn(new EnsemblePosterior(ensemble, checkReweightOptions(sample.settings, options))),
  };
}
