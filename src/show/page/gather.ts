// Takes from a run all that its page needs.

import { packNumbers } from "../../base/packed-numbers.js";
import { platform } from "#platform";
import { linearGrid } from "../../base/numerics/grids.js";
import { type JobOptions, runJob } from "../../base/progress.js";
import type { SnapshotTime } from "../../base/snapshot-time.js";
import { matchTime } from "../../measure/timeline.js";
import { integralsRead } from "../../physics/portions/evaluate.js";
import { EVERYTHING, type Portion, type PortionFunction } from "../../physics/portions/portion.js";
import { compactStars, extendedStars } from "../../physics/portions/schechter.js";
import type { Satellite } from "../../simulate/satellite/satellite.js";
import type { OverviewOptions } from "../charts/overview.js";
import { ExploredSatellite } from "../explorer/explored-satellite.js";
import { Scene } from "../explorer/scene.js";
import type { Camera } from "../view/camera.js";
import { cannotTravel, carryPortion } from "./carry.js";
import type { PageContents } from "./contents.js";
import { type PackedMatrix, packMatrix, packOffsets } from "./packing.js";
import { storedRun } from "./stored-run.js";
import { matrixName, placeOnNodes, type StoredResponse } from "./stored.js";

/** As many as the reference run has. Each adds about 0.13 MB at 10⁵ particles. */
const DEFAULT_TIMES = 49;
/** Particles times snapshots in the view. Each takes about 12 bytes. */
const MOST_POINTS = 500_000;

export interface Wishes extends OverviewOptions, JobOptions {
  portion: PortionFunction;
  label: string;
  time?: SnapshotTime;
  times?: ArrayLike<number>;
  view?: Partial<Camera>;
}

function soleIntegral(satellite: Satellite, portion: Portion): string {
  const { integrals } = satellite.history.particles;
  const read = integralsRead(portion, (name) => integrals[name][0]);
  if (read.length <= 1) return read[0] ?? "energy";
  throw cannotTravel(
    portion,
    `it reads ${read.join(" and ")}, and a page holds one integral. Explore it in a notebook.`,
  );
}

function sliderTimes(
  known: readonly number[],
  { time, times }: Wishes,
): Pick<PageContents, "time" | "times"> {
  const match = (asked: SnapshotTime): number => matchTime("savePage", known, asked);
  const chosen = times
    ? Array.from(times, match)
    : Array.from(linearGrid(0, known.length - 1, DEFAULT_TIMES), (place) => known[Math.round(place)]);
  const opening = time === undefined ? Math.max(...chosen) : match(time);
  return { time: opening, times: [...new Set([...chosen, opening])].sort((a, b) => a - b) };
}

function presetsFor({ family }: Portion): PageContents["presets"] {
  const isSchechter = family === compactStars.family;
  return isSchechter ? { "Compact (C)": compactStars.values, "Extended (E)": extendedStars.values } : {};
}

export async function gather(satellite: Satellite, wishes: Wishes): Promise<PageContents> {
  const { history } = satellite;
  const { halfMassRadius, resolvedRadius, deepestEnergy, feelsTides, heating, sun } = history;
  const summary = { halfMassRadius, resolvedRadius, deepestEnergy, feelsTides, heating, sun };
  // A run that is still evolving gains times while the page is being made.
  const run = { times: [...history.times], ...summary };
  const { time, times } = sliderTimes(run.times, wishes);
  const { portion } = satellite.response().component(wishes.portion);
  const integral = soleIntegral(satellite, portion);
  const source = satellite.response().matrices();
  const { nodes } = source.axis(integral);

  // The page gets exactly the matrices that its own code asks for here.
  const matrices: Record<string, PackedMatrix> = {};
  const recorder: StoredResponse = {
    run: { ...run, centre: (at) => history.foundCentre(at) },
    nodes,
    matrix(measurement, at) {
      const matrix = source.matrix(integral, measurement, at);
      matrices[matrixName(measurement, at)] ??= packMatrix(matrix);
      return matrix;
    },
  };
  try {
    placeOnNodes(portion, recorder);
  } catch (error) {
    throw cannotTravel(portion, (error as Error).message.replace(/^It /, "it "));
  }
  const explored = new ExploredSatellite(
    satellite,
    wishes,
    Math.floor(MOST_POINTS / Math.max(5, times.length)),
  );
  const offsets: string[] = [];
  const contents: PageContents = {
    run,
    centres: run.times.map((at) => history.foundCentre(at)),
    host: explored.host,
    lookbackTime: explored.lookbackTime,
    hasHost: explored.hasHost,
    particleCount: explored.particles,
    time,
    times,
    overview: explored.overview(),
    label: wishes.label,
    portion: carryPortion(portion, nodes),
    presets: presetsFor(portion),
    look: { view: wishes.view, lineOfSight: wishes.lineOfSight },
    particles: { mass: packNumbers(explored.mass()), rows: packNumbers(explored.rows(integral)), offsets },
    nodes,
    matrices,
  };
  await runJob("Making the page", wishes, async (signal, report) => {
    let scene: Scene | undefined;
    for (const [i, at] of times.entries()) {
      offsets.push(packOffsets(explored.offsets(at)));
      const everything = { [wishes.label]: { portion: EVERYTHING, properties: {} } };
      scene ??= new Scene(storedRun(contents, recorder), everything, { ...contents.look, time: at });
      scene.clock.time = at;
      scene.draw();
      report({ fraction: (i + 1) / times.length, detail: `${i + 1} of ${times.length} snapshots` });
      await platform.threads.letEventsRun();
      signal.throwIfAborted();
    }
  });
  return contents;
}
