// Where the host's centre is in another code's snapshots, and whether the initial conditions had it there too.
// Codes disagree on that by half a box, and a satellite that is off by so much still has a plausible orbit.

import { disk, exists, hasDisk, paths } from "../../base/files.js";
import { extent } from "../../base/numerics/grids.js";
import { norm } from "../../base/numerics/vectors.js";
import { brief } from "../../base/options.js";
import type { Vector } from "../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import type { Layout } from "../../files/snapshots/layout.js";
import { openSnapshots } from "../../files/snapshots/open.js";
import type { Reading } from "../../files/snapshots/reading.js";
import { foldersAround } from "../../files/snapshots/side-files.js";
import { orbit } from "../../physics/potentials/orbit.js";
import type { Satellite } from "../satellite/satellite.js";

/**
 * Who placed the host: the option `origin`; the snapshots, which state their potential; or nobody, so that it is
 * taken to be where the initial conditions had it, in the middle of the snapshots' box, or at zero.
 */
export type OriginSource = "user" | "file" | "initial conditions" | "box" | "zero";

export interface Origin {
  readonly origin: Vector;
  readonly source: OriginSource;
  /** Whether each snapshot has the host in the middle of a box of its own size. `origin` is then the first one's. */
  readonly followsBox?: boolean;
  readonly doubt?: string;
}

const ZERO: Vector = [0, 0, 0];
/** kpc, about the Milky Way's virial radius. */
const FAR_FROM_HOST = 300;
const CONFIRM = "If the host was elsewhere, or to confirm its place, give origin.";

const place = (point: Vector): string => `(${point.map((value) => brief(value)).join(", ")}) kpc`;
const moved = (point: Vector, by: Vector, times: number = 1): Vector =>
  point.map((value, k) => value + times * by[k]) as unknown as Vector;

/** The middle of the box if the particles lie in it. Gadget also keeps a BoxSize in runs that have no box, about zero. */
function middleOfBox(reading: Reading, boxSize: Vector | undefined): Vector {
  const liesWithin = (box: Vector): boolean =>
    reading.sections.every(({ position, count }) => {
      const [lowest, highest] = extent(position.read(0, Math.min(count, position.batch)) as Float64Array);
      return (
        lowest * reading.scales.length > -1e-3 * box[0] &&
        lowest >= -0.1 * highest &&
        highest * reading.scales.length < 1.01 * Math.max(...box)
      );
    });
  return boxSize && !reading.layout.isBoxCentred && liesWithin(boxSize) ? moved(ZERO, boxSize, 0.5) : ZERO;
}

/** Our own initial conditions, if the run's parameters name them and they lie in or above the snapshots' folder. */
async function namedByRun({ path, initialConditions: name }: Layout): Promise<Layout | undefined> {
  if (!name || !hasDisk) return undefined;
  const found = foldersAround(path)
    .flatMap((folder) => [paths.resolve(folder, name), paths.join(folder, paths.basename(name))])
    .flatMap((stem) => [`${stem}.hdf5`, stem])
    .find((candidate) => exists(candidate));
  // They only serve a check, so a file that does not open is no fault of the import.
  const [layout] = found ? await openSnapshots(found, { files: disk() }).catch(() => []) : [];
  return layout?.note ? layout : undefined;
}

/** `madeFrom` is the file of initial conditions that the user named. */
export async function findOrigin(
  readings: readonly Reading[],
  madeFrom: Layout | undefined,
): Promise<Origin> {
  const [first] = readings;
  // writeSnapshot fits the default box to the particles, so its size changes along an orbit.
  const sizes = new Set(readings.map(({ layout }) => (layout.note ? layout.boxSize?.[0] : undefined)));
  if (sizes.size > 1 && !sizes.has(undefined))
    return { origin: moved(ZERO, first.boxSize as Vector, 0.5), source: "box", followsBox: true };
  const run = readings.find(({ layout }) => !layout.note) ?? first;
  const stated = run.inKpc(run.layout.hostPosition);
  const ofRun = stated ?? middleOfBox(run, run.boxSize);
  const ofFiles: Origin = { origin: ofRun, source: stated ? "file" : ofRun === ZERO ? "zero" : "box" };
  const isStart = first !== run;
  const start = madeFrom ?? (isStart ? first.layout : await namedByRun(run.layout));
  if (!start) return ofFiles;

  // writeSnapshot's unit of length is the kpc.
  const shift = (!isStart && run.inKpc(run.layout.shift)) || ZERO;
  const meant = moved(shift, start.boxSize ?? ZERO, 0.5);
  const isAsMeant = start.boxSize
    ? middleOfBox(first, start.boxSize) !== ZERO
    : "code" in JSON.parse(start.note ?? "{}");
  const found: Origin = !stated && isAsMeant ? { origin: meant, source: "initial conditions" } : ofFiles;
  if (norm(moved(meant, ofRun, -1)) <= 1e-5 * norm(meant)) return found;
  const lostBox = start.boxSize && !run.boxSize;
  const doubt =
    `The initial conditions ${start.path} have ${start.boxSize ? `a box of ${brief(start.boxSize[0])} kpc` : "no box"}, with the host at ${place(meant)}, ` +
    `but ${run.path} has ${lostBox ? "no box, and so " : ""}${stated ? "its host" : "its middle"} at ${place(ofRun)}. ` +
    `${stated ? "So the satellite was" : "If the run had its host there, the satellite was"} displaced, and its orbit is not the one that was meant. ` +
    (lostBox ? 'For Gadget-4 without PERIODIC, write them with code: "gadget4". ' : "") +
    `Positions are given from ${place(found.origin)}. ${CONFIRM}`;
  return { ...found, doubt };
}

/** How far the satellite can have come from its start by `time`, or by the end of its own run. */
function reachOf(maker: Satellite, time: number): number {
  const { position, velocity } = maker.centre({ time: "first" });
  const until = Math.min(Math.max(Math.abs(time), ...maker.times), 100);
  if (!maker.host) return (norm(velocity) * until) / GYR_PER_KPC_PER_KMS;
  try {
    const { x, y, z } = orbit({
      host: maker.host,
      lookbackTime: maker.history.lookbackTime,
      position,
      velocity,
      until,
      samples: 100,
    }).path.data() as Record<string, Float64Array>;
    return Math.max(...x.map((_, i) => norm(moved([x[i], y[i], z[i]], position, -1))));
  } catch {
    // An orbit that falls into a point mass sets no bound.
    return Infinity;
  }
}

/** Without the initial conditions' file, a displacement shows only in where the first snapshot's `centre` is. */
export function doubtCentre(
  { path, time = 0 }: Reading,
  centre: Vector,
  { origin, source }: Origin,
  maker: Satellite | undefined,
): string | undefined {
  const cure = `Initial conditions with a box have the host in its middle, and those for code: "gadget4" have it at zero. Positions are given from ${place(origin)}. ${CONFIRM}`;
  if (maker) {
    const { position } = maker.centre({ time: "first" });
    const allowed = 2 * (maker.model.halfMassRadius + reachOf(maker, time));
    if (norm(moved(centre, position, -1)) <= allowed) return undefined;
    return `The satellite in ${path} is at ${place(centre)} from the host, but madeFrom starts at ${place(position)}, so its orbit is not the one that was meant. ${cure}`;
  }
  // The default box is over 8 times the largest coordinate, so each coordinate is within a quarter of L/2.
  const [least, most] = extent(centre);
  if (
    source === "initial conditions" ||
    norm(origin) > 0 ||
    norm(centre) < FAR_FROM_HOST ||
    most > (5 / 3) * least
  )
    return undefined;
  return `The satellite in ${path} is at ${place(centre)} from the host, as if it had been put in the middle of a box that the run did not have. ${cure}`;
}
