// The model of a stream's fit: trials of a few seeds, weighted by the portion and seen from the Sun.

import { LRUCache } from "lru-cache";
import { remembered } from "../../base/cache.js";
import { LARGEST_SEED } from "../../base/numerics/random.js";
import { isSame } from "../../base/numerics/same.js";
import { minus, plus } from "../../base/numerics/vectors.js";
import type { PhasePoint } from "../../base/particles.js";
import { pick } from "../../base/records.js";
import { collectWarnings } from "../../base/warnings.js";
import { evaluate } from "../../physics/portions/evaluate.js";
import type { Portion } from "../../physics/portions/portion.js";
import { fromSky, KMS_PER_MAS_KPC, type SkyCoordinates } from "../../physics/sky/coordinates.js";
import type { SolarFrame } from "../../physics/sky/frame.js";
import { execute, type Executor } from "../../simulate/executor/executor.js";
import { trialParticles, type TrialParticles } from "../../simulate/landing/trial-run.js";
import type { Setup } from "../../simulate/runs/options.js";
import { integratorOptions, withDefaults } from "../../simulate/stepping/settings.js";
import { QUIET_SOLVER } from "../../simulate/stepping/solvers.js";
import { runInWorker } from "../../simulate/trials/in-worker.js";
import { trialOrbit } from "../../simulate/trials/orbit.js";
import { type Course, startAmong } from "../../simulate/trials/stream-orbit.js";
import type { StreamDebris, StreamTrial } from "../../simulate/trials/stream.js";
import type { Prediction } from "../search/noisy-step.js";
import type { Values } from "../search/unknowns.js";
import { COORDINATES, type Coordinates } from "../streams/debris.js";
import { type Axes, sight, sightAtRest } from "../streams/frame.js";
import type { StreamBins } from "./bins.js";
import type { Settings } from "./options.js";
import { hostAt, ownValues } from "./parameters.js";

/** A run's memory in its worker: about this much for the host's tables, and this much a particle. */
const [BYTES, BYTES_PER_PARTICLE] = [4e6, 40];

/** What stays the same throughout a fit. `setup` has the starting host, and today's position and velocity. */
export interface Scene {
  readonly settings: Settings;
  readonly setup: Setup & Required<Pick<Setup, "host">>;
  readonly sky: SkyCoordinates;
  readonly portion: Portion;
  readonly solar: SolarFrame;
  readonly axes: Axes;
  readonly bins: StreamBins;
}

const among = <Some extends object>(defaults: Some, values: Values): Some => ({
  ...defaults,
  ...pick(values, ...Object.keys(defaults).filter((name) => name in values)),
});

export const todayAt = ({ sky, setup }: Scene, values: Values): PhasePoint =>
  fromSky(among(sky, values), setup.sun);
export const portionAt = ({ portion }: Scene, values: Values): Portion =>
  portion.with(among(portion.values, values));
export function hostOf({ settings }: Scene, values: Values): Pick<StreamTrial, "host" | "masses"> {
  const host = hostAt(settings, among(ownValues(settings), values)),
    { hostMass = 1, lmcMass, axisRatio } = values as Partial<Values>;
  return { host: host.terms, masses: { hostMass, lmcMass, axisRatio } };
}

interface Seen {
  readonly points: Coordinates;
  /** M☉; 0 for the remnant's particles, and for those of another wrap. */
  readonly mass: Float64Array;
  readonly course: Course;
}

function seenFromSun(
  { solar, axes }: Scene,
  today: PhasePoint,
  debris: StreamDebris,
  all: Float64Array,
): Seen {
  const { x, y, z, vx, vy, vz } = debris.phaseSpace,
    [offset, motion] = [minus(today.position, solar.sun.position), minus(today.velocity, solar.sun.velocity)];
  const remnant = sightAtRest(solar, axes, today),
    sense = Math.sign(remnant.motion[0]),
    mass = all.slice();
  const [phi1, phi2, distance, pmPhi1, pmPhi2, radialVelocity] = COORDINATES.map(
    () => new Float64Array(x.length),
  );
  for (const i of debris.bound) mass[i] = 0;
  for (let i = 0; i < x.length; i++) {
    const seen = sight(axes, plus(offset, [x[i], y[i], z[i]]), plus(motion, [vx[i], vy[i], vz[i]]));
    phi1[i] = seen.phi1 + 360 * Math.round((remnant.phi1 + sense * debris.phases[i] - seen.phi1) / 360);
    phi2[i] = seen.phi2;
    distance[i] = seen.distance;
    pmPhi1[i] = seen.motion[0] / (KMS_PER_MAS_KPC * seen.distance);
    pmPhi2[i] = seen.motion[1] / (KMS_PER_MAS_KPC * seen.distance);
    radialVelocity[i] = seen.motion[2];
  }
  return { points: { phi1, phi2, distance, pmPhi1, pmPhi2, radialVelocity }, mass, course: debris.course };
}

export class StreamRuns {
  count: number = 0;
  private readonly solver: StreamTrial["solver"];
  private readonly particles = new Map<number, Promise<TrialParticles>>();
  /** By seed: what its last run at a centre found. */
  private courses: (Course | undefined)[] = [];
  /** The apocentre at which all runs start. */
  private start: number | undefined;
  private centre: Values | undefined;
  /** The last run at the centre serves every portion there. */
  private readonly recent = new LRUCache<string, Promise<Seen>>({ max: 16 });

  constructor(
    private readonly scene: Scene,
    private readonly executor: Omit<Executor, "onProgress">,
    private readonly onRun: () => void,
  ) {
    const {
        setup,
        settings: { lookbackTime },
      } = scene,
      [start] = trialOrbit(setup.host.field, setup, lookbackTime).points;
    const settings = withDefaults({ ...setup, ...start }, { until: lookbackTime, gravity: QUIET_SOLVER });
    this.solver = integratorOptions({ model: setup.model }, settings, 1, start);
  }

  /** Each seed first measures the pull on its remnant here, starting from the best guess so far. */
  async atCentre(values: Values, seeds: readonly number[]): Promise<Prediction[]> {
    const orders = seeds.map((seed) => [values, seed] as const);
    const measurePulls = async (): Promise<Course> => {
      const runs = await this.runAll(orders);
      for (const [k, seed] of seeds.entries()) this.courses[seed] = runs[k].course;
      this.recent.clear();
      return runs[0].course;
    };
    const before = this.courses[0]?.start,
      { apocentres, start } = await measurePulls();
    // Runs about one centre are compared with each other, so only a new centre may change the start.
    if (!isSame(values, this.centre))
      this.start = startAmong(apocentres, this.scene.settings.lookbackTime, start);
    this.centre = values;
    // A new start takes two passes in all.
    if (this.start !== start) await measurePulls();
    if (this.start !== before || this.start !== start) await measurePulls();
    return this.predict(orders);
  }

  /** Of the last centre's start, in Gyr. */
  get lookbackTime(): number {
    return this.courses[0]?.apocentres[this.start ?? -1] ?? this.scene.settings.lookbackTime;
  }

  /** Changes to the apocentre on the other side of the time that was asked for, and gives the function that changes back. */
  chooseRival(): (() => void) | undefined {
    const { courses, centre, start = -1 } = this,
      rival = start + (this.lookbackTime < this.scene.settings.lookbackTime ? 1 : -1);
    if (start < 0 || courses[0]?.apocentres[rival] === undefined) return undefined;
    [this.courses, this.start] = [[...courses], rival];
    this.recent.clear();
    return () => {
      [this.courses, this.centre, this.start] = [courses, centre, start];
      this.recent.clear();
    };
  }

  async predict(orders: readonly (readonly [Values, number])[]): Promise<Prediction[]> {
    const runs = await this.runAll(orders);
    return Promise.all(
      orders.map(async ([values, seed], k) => {
        const { points, mass } = runs[k],
          { integrals } = await this.particlesOf(seed);
        const shares = collectWarnings(() =>
          evaluate(portionAt(this.scene, values), integrals, mass.length),
        ).result;
        return this.scene.bins.measure(
          points,
          mass.map((each, i) => each * shares[i]),
        );
      }),
    );
  }

  private particlesOf(seed: number): Promise<TrialParticles> {
    const { setup } = this.scene;
    return remembered(this.particles, seed, () =>
      trialParticles({ ...setup, seed: (16 * setup.seed + seed) % (LARGEST_SEED + 1) }, this.executor.signal),
    );
  }

  private async runAll(orders: readonly (readonly [Values, number])[]): Promise<Seen[]> {
    const runs: Seen[] = [];
    const tasks = orders.map(([values, seed], k) => ({
      particles: this.scene.setup.particles,
      run: async (executor: Executor) => {
        const moving = { today: todayAt(this.scene, values), ...hostOf(this.scene, values) };
        runs[k] = await remembered(this.recent, JSON.stringify([seed, moving]), () =>
          this.run(moving, seed, executor),
        );
      },
    }));
    const [failure] = await execute(tasks, { ...this.executor, onProgress: () => {} });
    if (failure) throw failure.error;
    return runs;
  }

  private async run(
    moving: Pick<StreamTrial, "today" | "host" | "masses">,
    seed: number,
    executor: Executor,
  ): Promise<Seen> {
    const { setup, settings } = this.scene,
      { phaseSpace, mass, integrals } = await this.particlesOf(seed);
    const stream: StreamTrial = {
      ...moving,
      ...{
        phaseSpace,
        mass,
        energy: integrals.energy,
        solver: this.solver,
        sun: setup.sun,
        friction: setup.friction,
      },
      lookbackTime: settings.lookbackTime,
      start: this.start,
      course: this.courses[seed] ?? this.courses[0],
    };
    const [debris] = await runInWorker<StreamDebris>(
      [{ stream }],
      executor,
      BYTES + BYTES_PER_PARTICLE * mass.length,
    );
    this.count++;
    this.onRun();
    return seenFromSun(this.scene, moving.today, debris, mass);
  }
}
