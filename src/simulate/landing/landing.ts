// Repeats a run from corrected starts until it ends where the galaxy is today.

import { paths, requireDisk } from "../../base/files.js";
import { isSame } from "../../base/numerics/same.js";
import { brief } from "../../base/options.js";
import { runJob } from "../../base/progress.js";
import { collectWarnings, warn } from "../../base/warnings.js";
import { readRecord } from "../../files/storage/run-folder.js";
import { matchTime } from "../../measure/timeline.js";
import type { Today } from "../../physics/potentials/points.js";
import type { Potential } from "../../physics/potentials/potential.js";
import { type ArrivalOffset, offsetBetween } from "../../physics/sky/rewind.js";
import { type Executor, stage } from "../executor/executor.js";
import { defineRun } from "../runs/definition.js";
import { evolve, fitsInMemory } from "../runs/evolve.js";
import type { EvolveOptions, Setup } from "../runs/options.js";
import { Run } from "../runs/run.js";
import { planLegs } from "../stepping/schedule.js";
import { settingsFrom } from "../stepping/settings.js";
import { QUIET_SOLVER } from "../stepping/solvers.js";
import { STEPS_PER_PIECE } from "./retrace.js";
import { Shooting } from "./shooting.js";
import { TrialLog } from "./trial-log.js";
import { runTrial, thinned, trialParticles, type TrialParticles } from "./trial-run.js";

/** A cheap run has this many times fewer particles. With too few, chance moves its end by more than it corrects. */
const FEWER = 8;
const FEWEST_PARTICLES = 2500;
const MOST_CHEAP_RUNS = 8;
/** Cheap runs stop at a miss of so many tolerances, since the full run will differ from them by as much. */
const CLOSE_ENOUGH = 2;
/** They also stop when so many have come near, and the rest is their noise. */
const MOST_NEAR = 2;
/** Of a cheap run's track. */
const MOST_PIECES = 200;

export interface Landing {
  /** With any start. */
  readonly setup: Setup & { readonly host: Potential; readonly today: Today };
  readonly evolve: EvolveOptions;
  readonly maxRuns: number;
}

/** 1 at the edge of the tolerance. */
const badness = ({ distance, speed }: ArrivalOffset, { setup: { today } }: Landing): number =>
  Math.max(distance / today.tolerance.distance, speed / today.tolerance.speed);

const describeMiss = ({ distance, speed }: ArrivalOffset): string =>
  `${brief(distance, 2)} kpc and ${brief(speed, 2)} km/s`;

/** The satellite loses mass as it goes, so half of its mass drags in the first guess. */
function shootingFor({ host, today, friction, model }: Landing["setup"]): Shooting {
  const body = { mass: model.mass / 2, halfMassRadius: model.halfMassRadius };
  return new Shooting(host, today, friction && { ...friction, ...body });
}

async function shootCheaply(
  landing: Landing,
  shooting: Shooting,
  log: TrialLog,
  executor: Executor,
): Promise<void> {
  const { until } = landing.evolve,
    first = { ...landing.setup, ...shooting.start() };
  const full = defineRun(first, landing.evolve);
  // A slower solver's own particles are cheap enough in the quiet one.
  const isThinned = full.gravity === QUIET_SOLVER;
  const fewer = Math.max(FEWEST_PARTICLES, Math.round(first.particles / FEWER)),
    count = isThinned && 4 * fewer <= first.particles ? fewer : first.particles;
  if (first.model.parts) return;
  const all = await trialParticles(first, executor.signal),
    particles = count < first.particles ? thinned(all, count) : all;
  // The full run's own step gives the same error in the orbit.
  const [{ timeStep }] = planLegs(0, [until], full),
    pieces = Math.min(MOST_PIECES, Math.ceil(until / timeStep / STEPS_PER_PIECE));
  const definition = defineRun(
    { ...first, particles: count, resolve: undefined },
    { until, snapshotEvery: until / pieces, gravity: QUIET_SOLVER, order: full.order, timeStep },
  );
  for (let trial = 0; trial < MOST_CHEAP_RUNS && shooting.nearTrials < MOST_NEAR; trial++) {
    const start = shooting.start(),
      setup = { ...first, ...start };
    const own = stage(
      executor,
      trial / MOST_CHEAP_RUNS,
      (trial + 1) / MOST_CHEAP_RUNS,
      `cheap run ${trial + 1}`,
    );
    const { end, track } = await log.outcome({ full, count, until, start }, () =>
      runTrial(particles, setup, definition, until, own),
    );
    // A run that is no cheaper than a full one is made only for its track.
    if (isThinned && particles === all && shooting.isNear(end)) return;
    shooting.correct(end, track);
    if (badness(offsetBetween(end, setup.today), landing) < CLOSE_ENOUGH) break;
  }
  shooting.keepBest();
}

/** The best of the full runs, which has snapshots if it was `kept`, and how far each one missed. */
async function tryInFull(
  landing: Landing,
  shooting: Shooting,
  log: TrialLog,
  executor: Executor,
): Promise<{ run: Run; options: EvolveOptions; misses: ArrivalOffset[] }> {
  const { setup, maxRuns } = landing,
    { until, folder } = landing.evolve;
  // The defaults follow the orbit, and a change of step between trials would only add noise.
  const definition = defineRun({ ...setup, ...shooting.start() }, landing.evolve),
    options = { ...settingsFrom(definition), until };
  const isKept = folder === undefined || fitsInMemory(2 * setup.particles, until, definition);
  const misses: ArrivalOffset[] = [];
  let best: { run: Run; miss: number } | undefined, particles: TrialParticles | undefined;
  while (misses.length < maxRuns && !(best && best.miss <= 1)) {
    const start = shooting.start(),
      run = new Run({ ...setup, ...start });
    const last = misses.at(-1),
      name = `run ${misses.length + 1}${last ? `, after a miss of ${describeMiss(last)}` : ""}`;
    const own = stage(executor, misses.length / maxRuns, (misses.length + 1) / maxRuns, name);
    const { end } = await log.outcome({ definition, until, start }, async () => {
      if (!isKept) {
        particles ??= await trialParticles(setup, own.signal);
        return { end: (await runTrial(particles, run.setup, definition, until, own)).end };
      }
      // A trial that dissolves says nothing of the run that is kept, whose measurements will warn for themselves.
      await collectWarnings(() => evolve(run, { ...options, ...own }), { codes: ["disrupted"] });
      return { end: run.foundCentre(run.times[run.times.length - 1]) };
    });
    const offset = offsetBetween(end, setup.today),
      miss = badness(offset, landing);
    shooting.correct(end);
    misses.push(offset);
    if (!best || miss < best.miss) best = { run, miss };
  }
  return { run: (best as { run: Run }).run, options, misses };
}

function warnOfMiss(run: Run, landing: Landing, misses: readonly ArrivalOffset[]): void {
  const centre = run.foundCentre(matchTime("land", run.times, landing.evolve.until));
  const offset = offsetBetween(centre, landing.setup.today),
    { distance, speed } = landing.setup.today.tolerance;
  if (badness(offset, landing) <= 1) return;
  const trials =
    misses.length > 1 ? ` The full runs missed by ${misses.map(describeMiss).join(", then ")}.` : "";
  const cure = centre.disrupted
    ? "The galaxy has dissolved by then, so there is no centre to land. Give a denser model, or shorten the run."
    : misses.length === 0
      ? "That is the run that the folder holds. To try again, use another folder and raise maxRuns."
      : "If the misses still fall, raise maxRuns. If they do not, chance in the particles' motion rules: raise particles, or shorten the run." +
        (run.definition?.gravity === QUIET_SOLVER
          ? ""
          : ` With gravity: "${QUIET_SOLVER}" there is far less of it.`);
  warn(
    "notLanded",
    `land: it did not converge. The run ends ${describeMiss(offset)} from today's position, beyond the tolerance of ${brief(distance, 2)} kpc and ${speed} km/s.${trials} ${cure}`,
  );
}

export async function landRun(landing: Landing): Promise<Run> {
  const { setup, evolve: asked } = landing,
    { folder, until } = asked;
  if (folder !== undefined)
    requireDisk("land: the option folder", "Leave it out, and the run stays in memory.");
  const path = folder === undefined ? undefined : paths.resolve(folder),
    stored = path === undefined ? undefined : readRecord(path)?.settings,
    log = new TrialLog(path);
  if (stored) {
    const aimOf = (today?: Today): unknown => today && [today.position, today.velocity, today.time];
    if (!isSame(aimOf(stored.today), aimOf(setup.today)))
      throw new Error(
        `land: ${folder} holds a run with another aim or time. Use another folder, or read this one with Satellite.open.`,
      );
    const run = new Run({ ...setup, position: stored.position, velocity: stored.velocity });
    await evolve(run, asked);
    log.discard();
    warnOfMiss(run, landing, []);
    return run;
  }
  const label = `Landing ${setup.particles.toLocaleString("en")} particles`;
  return runJob(label, asked, async (signal, report) => {
    const onProgress: Executor["onProgress"] = (progress) => report({ ...progress, time: NaN }),
      executor = { threads: asked.threads, signal, onProgress };
    const shooting = shootingFor(setup);
    await shootCheaply(landing, shooting, log, stage(executor, 0, 0.15));
    const { run, options, misses } = await tryInFull(landing, shooting, log, stage(executor, 0.15, 0.95));
    await evolve(run, { ...options, folder, ...stage(executor, 0.95, 1, "storing") });
    log.discard();
    report({ fraction: 1, detail: `full runs: ${misses.length}`, time: until });
    warnOfMiss(run, landing, misses);
    return run;
  });
}
