// A Milky Way and an LMC that deform each other. Each is a self-gravitating run in the other's field, while the two
// centres are held on the orbit of milkyWayWithLmc, which ends at today's LMC. The live halo is a sphere, and only
// its change is added to the user's own Milky Way.

import { LRUCache } from "lru-cache";
import { disk, paths, requireDisk } from "../../base/files.js";
import { linearGrid } from "../../base/numerics/grids.js";
import { Spline } from "../../base/numerics/spline.js";
import { coordinates, distance, dot, norm } from "../../base/numerics/vectors.js";
import { checkOptions, roundTo, text, wholeNumber } from "../../base/options.js";
import { AT_REST, type PhasePoint, type PhaseSpace } from "../../base/particles.js";
import { JOB_RULES, type JobOptions, runJob } from "../../base/progress.js";
import { isSame } from "../../base/numerics/same.js";
import { usableThreads } from "../../base/machine.js";
import { G } from "../../base/units.js";
import { checksumOf, readChecked, writeChecked } from "../../files/storage/checksum.js";
import type { Model } from "../../physics/models/model.js";
import { sphere } from "../../physics/models/spheres/spheres.js";
import { ORIGIN } from "../../physics/potentials/bodies.js";
import {
  layersOf,
  multipoleOfLayers,
  multipoleOfParticles,
} from "../../physics/potentials/harmonics/from-particles.js";
import { project } from "../../physics/potentials/harmonics/project.js";
import type { MultipoleTerm } from "../../physics/potentials/harmonics/term.js";
import { HostField } from "../../physics/potentials/host-field.js";
import { subdivide } from "../../physics/potentials/poisson/density-table.js";
import { mwPotential2014 } from "../../physics/potentials/hosts.js";
import { Potential } from "../../physics/potentials/potential.js";
import {
  AGE_OF_UNIVERSE,
  type EvolvingTerm,
  type HostTerm,
  type ReflexTerm,
} from "../../physics/potentials/terms.js";
import {
  LMC_RULES,
  lmcDensity,
  milkyWayWithLmc,
  type MilkyWayWithLmcOptions,
} from "../../physics/sky/lmc.js";
import { EVOLVE_RULES, SEED } from "../runs/options.js";
import { companionOn } from "./as-host.js";
import { follow, LEG, ORDER } from "./held-galaxy.js";

export interface ResponsiveMilkyWayOptions extends MilkyWayWithLmcOptions, JobOptions {
  /** The Milky Way without the cloud. It must be static. Default `mwPotential2014()`. */
  milkyWay?: Potential;
  /** Of the Milky Way's run, from 10⁴ to 4·10⁶. The LMC's has an eighth as many. Default 400,000. */
  particles?: number;
  /** A whole number from 0 to 2³² − 1. Another seed shows how much is noise. Default 1. */
  seed?: number;
  /** Keeps the result, in a file of its own for each set of options. Default: it is kept only until the program ends. */
  folder?: string;
  /** The most worker threads to use. They never change the result. Default: one for each core. */
  threads?: number;
}

/** Raise it when the method changes, so that no older file is taken for the result. */
const METHOD = 1;
/** The runs begin at most 3 Gyr ago, and go on a little past today, as a landing may. */
const [FIRST_LEG, LAST_LEG] = [-120, 8];
/** A shape is kept whenever the LMC has moved by this share of its distance. */
const FRAME_SHARE = 0.12;
/** kpc. The host ends where an earlier passage comes this close, since the runs know nothing of that. */
const CLOSE = 100;
/** kpc. The live halo has a core and an edge. Its change is halved at the third radius: further in, it is mostly noise. */
const [CORE, EDGE, QUIET] = [1, 500, 18];

/** The sphere that has the same mass within each radius. */
function roundModelOf({ field }: Potential): Model {
  const pull = (x: number, y: number, z: number): number => -dot([x, y, z], field.acceleration([x, y, z], 0));
  const logMass = Spline.through(
    linearGrid(-2, 9, 45),
    (s) => Math.log(project(pull, Math.exp(s), 16)[0] / G) + s,
  );
  return sphere({
    density(radius) {
      const s = Math.log(Math.hypot(radius, CORE)),
        shell = (Math.exp(logMass.at(s + 0.05)) - Math.exp(logMass.at(s - 0.05))) / 0.1;
      return (Math.max(0, shell) * Math.exp(-3 * s - (radius / EDGE) ** 2)) / (4 * Math.PI);
    },
  });
}

type Layers = ReturnType<typeof layersOf>;

/** The halo less the sphere that it began as. */
function wakeOf(now: Layers, first: Layers): MultipoleTerm {
  const layers = (now.length > first.length ? now : first).map(({ logRadius, masses }, k) => {
    const share = 1 / (1 + (QUIET / Math.exp(logRadius)) ** 4),
      change = (i: number): number => (now[k]?.masses[i] ?? 0) - (i === 0 ? (first[k]?.masses[0] ?? 0) : 0);
    // The first shape is all noise, and would last for all earlier times.
    return { logRadius, masses: masses.map((_, i) => (now === first ? 0 : share * change(i))) };
  });
  const nearest = Math.log(QUIET / 3);
  return multipoleOfLayers(
    layers.filter(({ logRadius }) => logRadius > nearest),
    nearest - 0.5,
  );
}

/** The acceleration that keeps the rigid centre at rest: the pull of these terms there. */
function reflexOf(terms: readonly HostTerm[], times: readonly number[]): ReflexTerm {
  const field = new HostField(terms),
    knots = Array.from(subdivide(times, (width) => (width > 2 * LEG ? 1 : 4)));
  const pulls = knots.map((time) => field.acceleration(ORIGIN, time));
  return {
    kind: "reflex",
    acceleration: [0, 1, 2].map((axis) => ({
      knots,
      values: pulls.map((pull) => pull[axis]),
      isMonotonic: true,
    })),
  };
}

/** The first leg of the host, and those whose shapes are kept. The runs begin at the last apocentre, if that is late enough. */
function legsOf(rigid: Potential, lmcAt: (leg: number) => PhasePoint): { earliest: number; kept: number[] } {
  const radiusAt = (leg: number): number => norm(lmcAt(leg).position),
    limit = Math.ceil(Math.max(rigid.span[0], -AGE_OF_UNIVERSE) / LEG);
  let first = 0;
  while (
    first > Math.max(FIRST_LEG, limit) &&
    !(radiusAt(first) > CLOSE && radiusAt(first - 1) < radiusAt(first))
  )
    first--;
  if (radiusAt(first) <= CLOSE || rigid.span[1] < LAST_LEG * LEG)
    throw new RangeError(
      `responsiveMilkyWay: this LMC does not fall in from beyond ${CLOSE} kpc in the last ${-FIRST_LEG * LEG} Gyr, or it merges at once. Check lmcToday, or use a Merger.`,
    );
  let earliest = first;
  while (earliest > limit && radiusAt(earliest - 1) > CLOSE) earliest--;
  const kept = [first];
  for (let leg = first + 1; leg <= LAST_LEG; leg++) {
    const hasMoved =
      distance(lmcAt(leg).position, lmcAt(kept[kept.length - 1]).position) > FRAME_SHARE * radiusAt(leg);
    if (hasMoved || leg === 0 || leg === LAST_LEG) kept.push(leg);
  }
  return { earliest, kept };
}

const made = new LRUCache<string, readonly HostTerm[]>({ max: 8 });

/**
 * A Milky Way whose halo responds to the LMC with a wake and a reflex motion, and an LMC that is stripped.
 * @remarks
 * It takes two runs of the expansion, so give a `folder` to make it only once. The LMC follows the orbit that it has in
 * `milkyWayWithLmc`. The halo responds as an isotropic sphere would, up to l = 4, and the disc stays rigid. The host ends
 * 0.2 Gyr after today, and in the past wherever the LMC was within 100 kpc before. See docs/hosts.md.
 * @example
 * const host = await responsiveMilkyWay({ lmcMass: 1.3e11, particles: 10_000 });
 * console.log(host.acceleration([0, 50, -50]));
 */
export async function responsiveMilkyWay(options?: ResponsiveMilkyWayOptions): Promise<Potential> {
  const rules = {
    ...LMC_RULES,
    particles: wholeNumber(1e4, 4e6).default(400_000),
    seed: SEED,
    folder: text("a folder's path").optional(),
    threads: EVOLVE_RULES.threads,
    ...JOB_RULES,
  };
  const {
    particles,
    seed,
    folder,
    threads,
    signal,
    onProgress,
    milkyWay = mwPotential2014(),
    ...cloud
  } = checkOptions("responsiveMilkyWay", rules, options);
  if (!milkyWay.field.isStatic)
    throw new RangeError(
      "responsiveMilkyWay: milkyWay must be static. Add a bar, or other companions, to the result.",
    );
  if (folder) requireDisk("responsiveMilkyWay's folder", "Leave folder out");
  const rigid = milkyWayWithLmc({ milkyWay, ...cloud }),
    lmcAt = (leg: number): PhasePoint => rigid.field.at(leg * LEG).companions[0];
  const { earliest, kept } = legsOf(rigid, lmcAt);
  const recipe = {
      method: METHOD,
      milkyWay: milkyWay.terms,
      lmcMass: cloud.lmcMass,
      lmcToday: coordinates(lmcAt(0)).map((x) => roundTo(x, 10)),
      particles,
      seed,
    },
    key = JSON.stringify(recipe);
  const file = folder && paths.join(folder, `milky-way-${(checksumOf(recipe) >>> 0).toString(16)}.json`);
  const stored = (file ? readChecked(file) : undefined) as { recipe: object; terms: HostTerm[] } | undefined;
  if (stored && isSame(stored.recipe, recipe)) return new Potential([...milkyWay.terms, ...stored.terms]);
  // A folder that cannot be made is better known before the runs than after.
  if (folder) disk().makeFolder(folder);

  const terms =
    made.get(key) ??
    (await runJob("Milky Way and LMC", { signal, onProgress }, async (ownSignal, report) => {
      let done = 0;
      const onLeg = (): void => report({ fraction: ++done / (2 * (LAST_LEG - kept[0])), detail: "" });
      const job = { seed, threads: usableThreads(threads), signal: ownSignal, onLeg };
      // Before the runs begin, each keeps its first shape.
      const held = earliest < kept[0] ? [earliest] : [],
        times = [...held, ...kept].map((leg) => leg * LEG);
      const evolving = (frames: MultipoleTerm[]): EvolvingTerm => ({
        kind: "evolving",
        times,
        frames: [...held.map(() => frames[0]), ...frames],
      });
      const onTrack = linearGrid(earliest, LAST_LEG, LAST_LEG - earliest + 1).map(Math.round);
      const track = {
        times: Array.from(onTrack, (leg) => leg * LEG),
        points: Array.from(onTrack, (leg) => coordinates(lmcAt(leg))),
      };

      const lmcModel = sphere({ density: lmcDensity(cloud.lmcMass), mass: cloud.lmcMass });
      const shapes = await follow(
        { model: lmcModel, particles: particles / 8, host: milkyWay, placeAt: lmcAt },
        kept,
        job,
        (phaseSpace, mass) => multipoleOfParticles(phaseSpace, mass, ORIGIN, ORDER),
      );
      const lmc = companionOn(track, "LMC", evolving(shapes));

      const halo = {
        model: roundModelOf(milkyWay),
        particles,
        host: new Potential([lmc]),
        placeAt: () => AT_REST,
      };
      const layers = (phaseSpace: PhaseSpace, mass: Float64Array): Layers =>
        layersOf(phaseSpace, mass, ORIGIN, ORDER);
      const pulled = await follow(halo, kept, job, layers);
      const wake = evolving(pulled.map((own) => wakeOf(own, pulled[0])));
      return [
        wake,
        lmc,
        reflexOf(
          [wake, lmc],
          track.times.filter((time, k) => k % 8 === 0 || time >= kept[0] * LEG),
        ),
      ];
    }));
  made.set(key, terms);
  if (file) await writeChecked(file, { recipe, terms });
  return new Potential([...milkyWay.terms, ...terms]);
}
