// Builds the run that a description stands for, or says which of its keys is wrong.

import { keyed, underKey } from "../../base/errors.js";
import { checkOptions, show, suggest } from "../../base/options.js";
import { isMapping, type Mapping, pick, without } from "../../base/records.js";
import { readSnapshot } from "../../files/snapshots/read-snapshot.js";
import {
  buildHost,
  buildPortion,
  type Described,
  isNone,
  solveModel,
  withHosts,
} from "../../physics/kinds.js";
import type { Model } from "../../physics/models/model.js";
import { ParticleModel } from "../../physics/models/particles/particle-model.js";
import { CARRIED_RULES } from "../../physics/potentials/points.js";
import type { Potential } from "../../physics/potentials/potential.js";
import { fromSky, type SkyCoordinates } from "../../physics/sky/coordinates.js";
import { rewind } from "../../physics/sky/rewind.js";
import { particleModel } from "../exchange/given-particles.js";
import { checkLandOptions } from "../landing/land.js";
import { type Landing, landRun } from "../landing/landing.js";
import { defineRun } from "../runs/definition.js";
import type { RunDescription } from "../runs/description.js";
import {
  checkSatelliteOptions,
  CIRCUMSTANCE_RULES,
  EVOLVE_RULES,
  type EvolveOptions,
  type Setup,
} from "../runs/options.js";
import { Run } from "../runs/run.js";
import { startOfMembers } from "../satellite/merger.js";
import { Satellite } from "../satellite/satellite.js";
import { checkLength } from "../stepping/schedule.js";

/** A run whose description has been checked in full. */
export interface BuiltRun {
  /** Of a run that lands, its start is not yet the true one. */
  readonly setup: Setup;
  /** Does the run, or the rest of it. */
  complete(circumstances: Pick<EvolveOptions, keyof typeof CIRCUMSTANCE_RULES>): Promise<Satellite>;
}

/** Which options of a `{ kind: snapshot }` are for `readSnapshot`, and which for `particleModel`. */
export function snapshotSource(model: Mapping): { reading: Mapping; modelling: Mapping } {
  const { scaleRadius, multipoles, ...reading } = without(model, "kind", "name", "file");
  return { reading, modelling: { scaleRadius, multipoles } };
}

async function modelFrom(description: Described): Promise<Model> {
  if (description?.kind === "particles")
    throw new RangeError("give particles as { kind: snapshot, file: PATH }.");
  if (description?.kind !== "snapshot") return solveModel(description);
  const { file } = description,
    { reading, modelling } = snapshotSource(description);
  if (typeof file !== "string")
    throw new RangeError(`file must be the path of a snapshot, but got ${show(file)}.`);
  return particleModel(await readSnapshot(file, reading), modelling);
}

function resolveFrom({ resolve }: RunDescription, model: Model): unknown {
  if (isNone(resolve)) return undefined;
  if (typeof resolve === "number") return resolve;
  if (!isMapping(resolve))
    throw new RangeError(
      `it takes a radius in kpc, or stars such as { kind: exponential, mass: 1e6, size: 0.135 }, but got ${show(resolve)}.`,
    );
  return "radius" in resolve && !("kind" in resolve) ? resolve.radius : buildPortion(resolve, model);
}

export function refuseUnknownKeys(given: object, known: readonly string[]): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new RangeError(`unknown key "${unknown}". ${suggest(unknown, known)}`);
}

/** The start of a run that does not land. */
function startFrom(run: RunDescription, model: Model, host: Potential | undefined): object {
  const { orbit, position, velocity, today, sun } = run;
  if (run.tolerance !== undefined || run.maxRuns !== undefined)
    throw new RangeError("tolerance and maxRuns are for a run that lands. Give today, or leave them out.");
  const isPlaced = position !== undefined || velocity !== undefined;
  const members = run.model.kind === "merger" && startOfMembers(run.model.members, host, run.lookbackTime);
  // Given particles stay where they are, unless they are put somewhere else.
  if (orbit === undefined)
    return !isPlaced && model instanceof ParticleModel
      ? model.centre
      : { position, velocity, today, ...members, ...(sun && { sun }) };
  if (isPlaced) throw new RangeError("give either an orbit, or position and velocity, but not both.");
  if (!isMapping(orbit))
    throw new RangeError(
      `it takes { position, velocity }, or { ra, dec, distance, pmRa, pmDec, radialVelocity }, but got ${show(orbit)}. A dwarf's name goes under today.`,
    );
  const point: object = without(orbit, "name");
  if ("position" in point || "velocity" in point) {
    refuseUnknownKeys(point, ["name", "position", "velocity", ...Object.keys(CARRIED_RULES)]);
    return point;
  }
  const now = fromSky(point as SkyCoordinates, sun);
  if (!host)
    throw new RangeError(
      "a place on the sky needs a host, in which it is rewound. Add one, such as host: mwPotential2014.",
    );
  if (run.lookbackTime !== undefined && run.lookbackTime !== run.until)
    throw new RangeError("a place on the sky is rewound by until, so leave lookbackTime out.");
  return rewind({ host, ...now, lookbackTime: run.until });
}

const START_KEYS = ["orbit", "position", "velocity", "lookbackTime"] as const;
const SYSTEM_KEYS = [
  ...["model", "host", ...START_KEYS, "today", "tolerance", "maxRuns"],
  ...["friction", "resolve", "particles", "seed", "sun", "hostTime"],
];

/** All the keys of a `RunDescription`. */
export const RUN_KEYS = [
  ...SYSTEM_KEYS,
  ...Object.keys(EVOLVE_RULES).filter((key) => !(key in CIRCUMSTANCE_RULES)),
];

/** A `today` that has a `time` came with a start. */
const lands = ({ today, position }: RunDescription): boolean =>
  today !== undefined && !(position && isMapping(today) && "time" in today);

function landingFrom(source: string, run: RunDescription, options: object): Landing {
  const other = START_KEYS.find((key) => run[key] !== undefined);
  if (other)
    throw new RangeError(`${source}: a run that lands on today finds its own start, so leave ${other} out.`);
  const { tolerance, maxRuns, until: lookbackTime } = run,
    today = isMapping(run.today) ? without(run.today, "name") : run.today;
  return checkLandOptions({ ...options, today, lookbackTime, tolerance, maxRuns }, source);
}

/** Builds runs, and each of their models and hosts only once. */
export class RunBuilder {
  private readonly built = new Map<string, unknown>();

  /** `source` starts every refusal. */
  constructor(private readonly source: string) {}

  async build(run: RunDescription): Promise<BuiltRun> {
    const { source } = this,
      { lookbackTime } = run;
    const evolve = checkOptions(source, EVOLVE_RULES, without(run, ...SYSTEM_KEYS));
    const host = await this.once("host", run.host, buildHost),
      model = await this.once("model", run.model, modelFrom);
    const system = {
      model,
      host,
      friction: underKey(`${source}: friction`, () => withHosts(run.friction ?? undefined)),
      resolve: underKey(`${source}: resolve`, () => resolveFrom(run, model)),
      ...pick(run, "particles", "seed", "sun"),
    };
    const landing = lands(run) && landingFrom(source, run, { ...system, ...without(evolve, "until") });
    const start = (): object => underKey(`${source}: orbit`, () => startFrom(run, model, host));
    const setup = landing
      ? landing.setup
      : checkSatelliteOptions(
          { ...system, ...start(), ...(lookbackTime !== undefined && { lookbackTime }) },
          source,
        );
    underKey(source, () => checkLength(run.until, defineRun(setup, landing ? landing.evolve : evolve)));
    return {
      setup,
      complete: async (circumstances) =>
        landing
          ? new Satellite(await landRun({ ...landing, evolve: { ...landing.evolve, ...circumstances } }))
          : new Satellite(new Run(setup)).evolve({ ...evolve, ...circumstances }),
    };
  }

  private async once<Given, Built>(
    key: string,
    description: Given,
    build: (description: Given) => Built,
  ): Promise<Awaited<Built>> {
    const content = JSON.stringify([key, description]);
    try {
      if (!this.built.has(content)) this.built.set(content, await build(description));
    } catch (error) {
      throw keyed(`${this.source}: ${key}`, error);
    }
    return this.built.get(content) as Awaited<Built>;
  }
}
