// What users may say to fitStream.

import type { ColumnTable } from "arquero";
import type * as z from "zod";
import { checkedLater, checkOptions, finite, positive, valueWhere, wholeNumber } from "../../base/options.js";
import type { JobOptions } from "../../base/progress.js";
import { isMapping, mapValues, without } from "../../base/records.js";
import { isTable } from "../../base/tables.js";
import type { Model } from "../../physics/models/model.js";
import type { PortionFunction } from "../../physics/portions/portion.js";
import { Potential } from "../../physics/potentials/potential.js";
import type { LandOptions } from "../../simulate/landing/land.js";
import { CIRCUMSTANCE_RULES } from "../../simulate/runs/options.js";
import type { FrameChoice } from "../streams/frame.js";
import type { StreamName } from "../streams/published-frames.js";
import { EDGES } from "../streams/track.js";

/** What is known of a parameter before the fit: a Gaussian, in the parameter's unit. For masses and axis ratios it is a Gaussian in the logarithm, of width `error` / `value`. */
export interface StreamPrior {
  /** Also where the search starts. Default: the value in `today`, `host` or `portion`. */
  value?: number;
  /** Default: 1° in position, 10% in distance, 30 km/s in motion, 50% in `hostMass`, 30% in `axisRatio`, 70% in `lmcMass`, and a quarter of a portion's range. */
  error?: number;
}

export const QUANTITIES = ["phi2", "distance", "pmPhi1", "pmPhi2", "radialVelocity"] as const;

export interface FitStreamOptions extends Pick<LandOptions, "today" | "sun">, JobOptions {
  /**
   * Points on the stream's ridge, with columns as for `streamCoordinates`, or `phi1` and `phi2` in `frame`. Errors are read
   * from `phi2Error`, `distanceError` and so on, in degrees, kpc, mas/yr and km/s. Give this or `members`.
   */
  track?: ColumnTable;
  /** The stream's stars, with the same columns. Their scatter gives the errors. */
  members?: ColumnTable;
  /** The progenitor's total mass when the run starts. */
  model: Model;
  /** Its stars. Default: the whole model, as for a star cluster. */
  portion?: PortionFunction;
  /** The host, or a function that makes it from parameters of your own, each of which has a `value` in `priors`. */
  host: Potential | ((values: Record<string, number>) => Potential);
  /** How long the progenitor has been stripped, in Gyr. The runs start at the apocentre before or after that time, whichever fits better. */
  lookbackTime: number;
  /**
   * Any of the progenitor's `ra`, `dec`, `distance`, `pmRa`, `pmDec` and `radialVelocity` today; `hostMass`, a factor on the
   * host's dark halo; that halo's `axisRatio`; `lmcMass`; and the parameters of `portion` or of a `host` function.
   * Default: `distance`, `pmRa`, `pmDec`, `radialVelocity` and `hostMass`.
   */
  free?: readonly string[];
  /** By parameter. Default: wide ones about the start. */
  priors?: Readonly<Record<string, StreamPrior>>;
  /** Those to fit. Default: all that the table has, but for placeholders. */
  quantities?: readonly ("phi2" | "distance" | "pmPhi1" | "pmPhi2" | "radialVelocity")[];
  /** Default: the great circle along the progenitor's motion. */
  frame?: FrameChoice | StreamName;
  /** Of the bins of φ1, in degrees, rising. Default: up to 16 equal bins over the data. */
  edges?: ArrayLike<number>;
  /** As for `Satellite`. Default true. */
  friction?: LandOptions["friction"];
  /** In each run, from 1000 to 1,000,000. Default 10,000. */
  particles?: number;
  /** A whole number; the same seed gives the same fit. Default 1. */
  seed?: number;
  /** The most runs at once. They never change the result. Default: one for each core. */
  threads?: number;
}

export const CALLER = "fitStream";

const TABLE = valueWhere<ColumnTable>(isTable, "a table, such as readTable gives").optional();
const listOf = <Name>(test: (name: unknown) => boolean, wanted: string): z.ZodType<readonly Name[]> =>
  valueWhere<readonly Name[]>(
    (list) =>
      Array.isArray(list) && list.length > 0 && list.every(test) && new Set(list).size === list.length,
    wanted,
  );
const ANY = checkedLater<never>().optional();
const RULES = {
  track: TABLE,
  members: TABLE,
  host: valueWhere<FitStreamOptions["host"]>(
    (host) => host instanceof Potential || typeof host === "function",
    "a potential, such as milkyWayWithLmc(), or a function that makes one",
  ),
  portion: valueWhere<PortionFunction>((portion) => typeof portion === "function", "a portion").optional(),
  free: listOf<string>(
    (name) => typeof name === "string",
    'a list of different names, such as ["hostMass"]',
  ).default(["distance", "pmRa", "pmDec", "radialVelocity", "hostMass"]),
  priors: valueWhere<object>(isMapping, "priors by name, such as { distance: { error: 1 } }").default({}),
  quantities: listOf<(typeof QUANTITIES)[number]>(
    (name) => QUANTITIES.includes(name as never),
    `a list of some of ${QUANTITIES.join(", ")}`,
  ).optional(),
  edges: EDGES.optional(),
  particles: wholeNumber(1000, 1e6).default(10_000),
  friction: checkedLater().default(true),
  ...{ model: ANY, today: ANY, lookbackTime: positive("Gyr"), sun: ANY, frame: ANY, seed: ANY },
  ...without(CIRCUMSTANCE_RULES, "folder"),
};
const PRIOR_RULES = { value: finite().optional(), error: positive().optional() };

export type Settings = Omit<ReturnType<typeof checkOptions<typeof RULES>>, "priors"> & {
  priors: Record<string, StreamPrior | undefined>;
};

export function checkFitStream(options: unknown): Settings {
  const settings = checkOptions(CALLER, RULES, options);
  if (!settings.track === !settings.members)
    throw new TypeError(
      `${CALLER}: give either track, a table of points on the ridge, or members, a table of stars.`,
    );
  const priors = mapValues(settings.priors as Record<string, unknown>, (prior, name) =>
    checkOptions(`${CALLER}: the prior of ${name}`, PRIOR_RULES, prior),
  );
  return { ...settings, priors };
}
