// Gives a scene's view its particles, its light and the places from which to look.

import { cross, norm } from "../../base/numerics/vectors.js";
import { roundTo } from "../../base/options.js";
import type { Vector } from "../../base/particles.js";
import { LINE_OF_SIGHT } from "../../measure/projection.js";
import { galaxySize } from "../../measure/shells.js";
import { DARK_MATTER, labelColours } from "../charts/colours.js";
import type { Overview } from "../charts/overview.js";
import { anglesOf, type Camera } from "../view/camera.js";
import type { Lighting, Surroundings, ViewContents } from "../view/contents.js";
import { ASPECT } from "../view/picture.js";
import { companionTracks, pericentreTimes, pointOf, trackThrough } from "../view/track.js";
import { GalaxyView } from "../widgets/galaxy-view.js";
import type { ExploredRun, Stars } from "./explored-run.js";
import type { ExploreOptions } from "./options.js";
import type { PaintedComponents } from "./paint.js";
import { quietly } from "./quietly.js";

/** Seen from lower down, the host's disc would be a line. */
const LOWEST_ELEVATION = 18;

type Wishes = Pick<ExploreOptions, "view" | "mapWidth" | "lineOfSight">;

/** Along the line of sight if one was asked for, and otherwise from above the plane of the orbit. */
function facing(run: ExploredRun, { lineOfSight }: Wishes): Pick<Camera, "azimuth" | "elevation"> {
  const away = lineOfSight && LINE_OF_SIGHT.parse(lineOfSight).direction;
  if (away) return anglesOf(away.map((part) => -part) as unknown as Vector);
  const { position, velocity } = run.centre(run.total.run.times[0]);
  const pole = cross(position, velocity);
  const { azimuth, elevation } = norm(pole) > 0 ? anglesOf(pole) : { azimuth: -90, elevation: 0 };
  return {
    azimuth: Math.round(elevation < 0 ? azimuth - 180 * Math.sign(azimuth || 1) : azimuth),
    elevation: Math.round(Math.max(LOWEST_ELEVATION, Math.abs(elevation))),
  };
}

/** The power of ten near a component's central surface density. It stays `current` until that is well off. */
function brightest(component: Stars, current: number | undefined): number {
  const central = component.mass / component.halfMassRadius({ time: "first" }) ** 2;
  if (!(central > 0 && central < Infinity)) return current ?? 1;
  return current && central < 5 * current && central > current / 10
    ? current
    : 10 ** Math.round(Math.log10(central));
}

function snapshotOf(run: ExploredRun, time: number, next?: number): Pick<ViewContents, "moment" | "offsets"> {
  const { position, velocity } = run.centre(time);
  return { moment: { time, next, position, velocity }, offsets: run.offsets(time) };
}

export class Galaxy<S extends Stars> {
  readonly view: GalaxyView;
  /** Gyr */
  pericentres: readonly number[] = [];
  private run!: ExploredRun<S>;
  private lit: PaintedComponents<S> | undefined;
  /** Each later colour scale is judged against the first, so that none depends on the way by which the sliders came. */
  private firstLighting: Lighting | undefined;

  constructor(
    private readonly wishes: Wishes,
    onArrival: (time: number) => void,
  ) {
    this.view = new GalaxyView(onArrival);
  }

  get camera(): Camera {
    return this.view.contents.camera;
  }

  /** Another frame starts from its own home. */
  aim(changes: Partial<Camera>): void {
    const { camera, surroundings } = this.view.contents;
    const frame = changes.frame ?? camera.frame,
      home = surroundings.homes[frame];
    if (!home)
      throw new RangeError(`The view has no frame "${frame}", since this galaxy has no host. Use "dwarf".`);
    const given = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined));
    this.view.update({ camera: { ...camera, ...(frame !== camera.frame && home), ...given } });
  }

  /** Goes back to where the camera of this frame starts. */
  goHome(): void {
    this.aim({ ...this.view.contents.surroundings.homes[this.camera.frame] });
  }

  /** Takes in a new run, or the new snapshots of this one. */
  follow(run: ExploredRun<S>, { radius }: Overview, populations: number): void {
    if (run !== this.run) this.lit = undefined;
    this.run = run;
    const summary = run.total.run;
    const track = trackThrough(
      run,
      summary.times.map((time) => ({ time, ...run.centre(time) })),
    );
    this.pericentres = run.hasHost ? pericentreTimes(track) : [];
    let furthest = 0;
    for (let row = 0; 4 * row < track.length; row++) furthest = Math.max(furthest, norm(pointOf(track, row)));
    const angles = facing(run, this.wishes);
    // Resolved stars lie deep in their halo and have short tails, so a wide view would show them as a dot.
    const reach = !summary.feelsTides ? 12 : summary.resolvedRadius === undefined ? 60 : 15;
    const width = this.wishes.mapWidth ?? roundTo(reach * radius, 2);
    const homes: Surroundings["homes"] = {
      dwarf: { frame: "dwarf", width, ...angles },
      ...(run.hasHost && {
        host: { frame: "host", width: roundTo(Math.max(width, 2.4 * ASPECT * furthest), 2), ...angles },
        sky: { frame: "sky", width: 120, azimuth: 0, elevation: 0 },
      }),
    };
    const widths = [galaxySize(summary) / 5, Math.max(10 * width, 12 * furthest)] as const;
    const surroundings = {
      host: run.host,
      lookbackTime: run.lookbackTime,
      size: summary.halfMassRadius,
      homes,
      widths,
      particles: run.particles,
    };
    const isFirst = !this.camera;
    let camera = this.camera ?? { ...homes.dwarf, show: populations > 1 ? "populations" : "stars" };
    // The host's frame keeps the whole orbit in sight, until the user zooms.
    if (camera.frame === "host" && camera.width === this.view.contents.surroundings.homes.host?.width)
      camera = { ...camera, width: homes.host?.width ?? camera.width };
    this.view.update({ surroundings, track, companions: companionTracks(run, track), camera });
    if (isFirst) this.aim(this.wishes.view ?? {});
  }

  draw(painted: PaintedComponents<S>, time: number, playing: number): void {
    const { moment, mass } = this.view.contents,
      next = this.run.times.find((later) => later > time);
    const isSame = this.lit !== undefined && mass === this.run.mass();
    const changes = {
      ...(isSame && moment.time === time
        ? moment.next !== next && { moment: { ...moment, next } }
        : snapshotOf(this.run, time, next)),
      ...(isSame && painted === this.lit ? {} : this.light(painted)),
    };
    this.lit = painted;
    this.view.update({ ...changes, mass: this.run.mass(), playing });
  }

  /** What the view would hold at each of the run's snapshots. */
  snapshots(): (() => ViewContents)[] {
    const { run } = this,
      contents = { ...this.view.contents };
    return run.times.map((time, k, times) => () => ({ ...contents, ...snapshotOf(run, time, times[k + 1]) }));
  }

  /** The snapshots of the run on show, once it has ended, with the present stars and camera. Later changes leave them alone. */
  async film(): Promise<(() => ViewContents)[]> {
    const { run } = this,
      copy = new Galaxy<S>(this.wishes, () => {});
    copy.view.update(this.view.contents);
    await run.finish?.();
    quietly(() => copy.follow(run, run.overview(), 1));
    return copy.snapshots();
  }

  private light({
    populations,
    stars,
    darkMatter,
  }: PaintedComponents<S>): Pick<ViewContents, "lighting" | "shares" | "rows"> {
    const before = this.view.contents.lighting as Lighting | undefined;
    const { stars: starColour, [DARK_MATTER]: darkMatterColour } = labelColours(["stars", DARK_MATTER]);
    const lighting = {
      colours: labelColours(Object.keys(populations)),
      starColour,
      darkMatterColour,
      brightestStars: brightest(stars, this.firstLighting?.brightestStars),
      brightestDarkMatter: brightest(darkMatter, this.firstLighting?.brightestDarkMatter),
    };
    this.firstLighting ??= lighting;
    const isSame = JSON.stringify(lighting) === JSON.stringify(before);
    return {
      lighting: isSame ? (before as Lighting) : lighting,
      ...this.run.shares(Object.values(populations)),
    };
  }
}
