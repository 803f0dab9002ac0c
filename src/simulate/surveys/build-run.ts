// Makes the satellite and the options of `evolve` that one run's description asks for, or says which key is wrong.

import { paths } from "../../base/files.js";
import { show, suggest } from "../../base/options.js";
import { readSnapshot } from "../../files/snapshots/read-snapshot.js";
import { flattenedHernquist, flattenedKing } from "../../physics/models/flattened/flattened.js";
import type { Model } from "../../physics/models/model.js";
import { namedPortion, type PortionDescription } from "../../physics/models/stars/named-portions.js";
import { restoreModel } from "../../physics/models/restore.js";
import type { Potential } from "../../physics/potentials/potential.js";
import { defineRun } from "../runs/definition.js";
import { particleModel } from "../exchange/given-particles.js";
import {
  checkEvolveOptions,
  checkSatelliteOptions,
  type EvolveOptions,
  type SatelliteOptions,
} from "../runs/options.js";
import { checkLandOptions, land, type LandOptions } from "../landing/land.js";
import { Satellite } from "../satellite/satellite.js";
import { checkLength } from "../stepping/schedule.js";
import { fromSky, type SkyCoordinates } from "../../physics/sky/coordinates.js";
import { rewind } from "../../physics/sky/rewind.js";
import { buildHost, withPotentials } from "./build-host.js";
import { isMapping, type Mapping, withoutName } from "./expand.js";

/** These are described by the options that make them, and not yet by the result that a run folder stores. */
const ITERATED = new Map<unknown, (options: never) => Promise<Model>>(
  Object.entries({ flattenedHernquist, flattenedKing }),
);

export interface BuiltRun {
  /** Of a run that lands, it has `today` in place of a start. */
  readonly satellite: SatelliteOptions;
  /** Does the run, or the rest of it. */
  complete(options: Pick<EvolveOptions, "folder" | "threads" | "signal" | "onProgress">): Promise<Satellite>;
}

/** Puts `key` before the message of whatever `work` throws, in the place of the name of the function that refused. */
export function underKey<T>(key: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw keyed(key, error);
  }
}

function keyed(key: string, cause: unknown): Error {
  const message = (cause as Error).message.replace(/^(Satellite|evolve|fromSky|rewind|land): /, "");
  return new RangeError(key ? `${key}: ${message}` : message, { cause });
}

/** Which options of a `{ kind: snapshot }` are for `readSnapshot`, and which for `particleModel`. */
export function snapshotSource(model: Mapping, folder: string): { reading: Mapping; modelling: Mapping } {
  const { scaleRadius, multipoles } = model;
  const others = ["kind", "name", "file", "scaleRadius", "multipoles"];
  const reading = Object.fromEntries(Object.entries(model).filter(([key]) => !others.includes(key)));
  if (typeof reading.parameterFile === "string")
    reading.parameterFile = paths.resolve(folder, reading.parameterFile);
  return { reading, modelling: { scaleRadius, multipoles } };
}

async function buildModel(description: unknown, folder: string): Promise<Model> {
  if (!isMapping(description) || typeof description.kind !== "string") {
    const found = description === undefined ? "it is missing" : `got ${show(description)}`;
    throw new RangeError(
      `it needs a kind and its options, such as { kind: hernquist, mass: 4.5e7, scaleRadius: 0.9 }, but ${found}.`,
    );
  }
  const { kind, ...options } = withoutName(description);
  if (kind === "particles") throw new RangeError("give particles as { kind: snapshot, file: PATH }.");
  if (kind !== "snapshot")
    return ITERATED.get(kind)?.(options as never) ?? restoreModel({ ...options, kind: kind as string });
  const { file } = options,
    { reading, modelling } = snapshotSource(description, folder);
  if (typeof file !== "string")
    throw new RangeError(`file must be the path of a snapshot, but got ${show(file)}.`);
  return particleModel(await readSnapshot(paths.resolve(folder, file), reading), modelling);
}

function buildResolve(description: unknown, model: Model): SatelliteOptions["resolve"] {
  if (description === undefined || description === null || description === "none") return undefined;
  if (typeof description === "number") return description;
  if (isMapping(description) && typeof description.kind === "string")
    return namedPortion(withoutName(description) as PortionDescription, model);
  throw new RangeError(
    `it takes a radius in kpc, or stars such as { kind: exponential, mass: 1e6, size: 0.135 }, but got ${show(description)}.`,
  );
}

/** An orbit is a start, or a place on today's sky, which is rewound. A run with `today` is landed there instead. */
function buildStart(run: Mapping, host: Potential | undefined, until: number): Mapping {
  const { orbit, position, velocity, today: aim, tolerance, maxRuns } = run;
  if (aim !== undefined) {
    const other = ["orbit", "position", "velocity", "lookbackTime"].find((key) => run[key] !== undefined);
    if (other) throw new RangeError(`a run that lands on today finds its own start, so leave ${other} out.`);
    return {
      today: isMapping(aim) ? withoutName(aim) : aim,
      tolerance,
      maxRuns,
    };
  }
  if (tolerance !== undefined || maxRuns !== undefined)
    throw new RangeError("tolerance and maxRuns are for a run that lands. Give today, or leave them out.");
  if (orbit === undefined) return { position, velocity };
  if (position !== undefined || velocity !== undefined)
    throw new RangeError("give either an orbit, or position and velocity, but not both.");
  if (!isMapping(orbit))
    throw new RangeError(
      `it takes { position, velocity }, or { ra, dec, distance, pmRa, pmDec, radialVelocity }, but got ${show(orbit)}. A dwarf's name goes under today.`,
    );
  const point = withoutName(orbit);
  if ("position" in point || "velocity" in point) {
    const stray = Object.keys(point).find((key) => key !== "position" && key !== "velocity");
    if (stray)
      throw new RangeError(`unknown key "${stray}". ${suggest(stray, ["name", "position", "velocity"])}`);
    return point;
  }
  const today = fromSky(point as unknown as SkyCoordinates);
  if (!host)
    throw new RangeError(
      "a place on the sky needs a host, in which it is rewound. Add one, such as host: mwPotential2014.",
    );
  if (run.lookbackTime !== undefined && run.lookbackTime !== until)
    throw new RangeError("a place on the sky is rewound by until, so leave lookbackTime out.");
  return { ...rewind({ host, ...today, time: until }) };
}

/** Builds runs, and each model only once. Files are named relative to `folder`. */
export class RunBuilder {
  private readonly models = new Map<string, Model>();

  constructor(private readonly folder: string) {}

  async build(run: Mapping): Promise<BuiltRun> {
    const {
      particles,
      seed,
      until,
      snapshotEvery,
      timeStep,
      softening,
      accuracy,
      gravity,
      order,
      shortestStep,
    } = run;
    const settings = { snapshotEvery, timeStep, softening, accuracy, gravity, order, shortestStep };
    const evolve = underKey("", () => checkEvolveOptions({ until, ...settings } as EvolveOptions));
    const host = underKey("host", () => buildHost(run.host));
    const start = underKey(run.today === undefined ? "orbit" : "today", () =>
      buildStart(run, host, evolve.until),
    );
    const key = JSON.stringify(run.model);
    const model =
      this.models.get(key) ??
      (await buildModel(run.model, this.folder).catch((error) =>
        Promise.reject<Model>(keyed("model", error)),
      ));
    this.models.set(key, model);
    // Given particles stay where they are, unless they are put somewhere else.
    const isUnplaced =
      (run.model as Mapping).kind === "snapshot" &&
      start.today === undefined &&
      start.position === undefined &&
      start.velocity === undefined;
    const satellite = {
      model,
      host,
      ...(run.lookbackTime !== undefined && { lookbackTime: run.lookbackTime }),
      ...(isUnplaced ? (model as ReturnType<typeof particleModel>).centre : start),
      friction: underKey("friction", () => withPotentials(run.friction)),
      resolve: underKey("resolve", () => buildResolve(run.resolve, model)),
      particles,
      seed,
    } as SatelliteOptions;
    const landing =
      run.today !== undefined && ({ ...satellite, ...settings, time: until } as unknown as LandOptions);
    underKey("", () => {
      const checked = landing
        ? checkLandOptions(landing)
        : { setup: checkSatelliteOptions(satellite), evolve };
      checkLength(evolve.until, defineRun(checked.setup, checked.evolve));
    });
    return {
      satellite,
      complete: (options) =>
        landing
          ? land({ ...landing, ...options } as LandOptions)
          : new Satellite(satellite).evolve({ ...evolve, ...options }),
    };
  }
}
