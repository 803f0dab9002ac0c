// `explore`, and what the next cell can do with its result.

import type { ColumnTable } from "arquero";
import { brief, checkValue, valueWhere } from "../../base/options.js";
import { mapValues } from "../../base/records.js";
import type { SnapshotTime } from "../../base/snapshot-time.js";
import type { Comparison } from "../../infer/fit/compare.js";
import type { FitResult } from "../../infer/fit/result.js";
import { Reconstruction } from "../../infer/reconstruct/result.js";
import { doubtRadiiInRun } from "../../measure/too-far.js";
import type { PopulationsDeclaration } from "../../physics/portions/populations.js";
import { asPortion, type Portion, type PortionFunction } from "../../physics/portions/portion.js";
import type { Component } from "../../simulate/satellite/component.js";
import { defaultStars, type DefaultStars } from "../../simulate/satellite/default-stars.js";
import type { Populations } from "../../simulate/satellite/populations.js";
import { Satellite } from "../../simulate/satellite/satellite.js";
import { displayUntilRerun } from "../display/display.js";
import { card } from "../display/html.js";
import { type Still, wordsStill } from "../display/still.js";
import { portionText } from "../display/summaries.js";
import type { Camera } from "../view/camera.js";
import { saveView, type SaveViewOptions } from "../view/save.js";
import { closeAll, VBox } from "../widgets/boxes.js";
import type { Chart } from "../widgets/chart.js";
import type { Control } from "../widgets/widget.js";
import { Deferred } from "./deferred.js";
import { Details } from "./details.js";
import type { Declaration } from "./explored-run.js";
import { ExploredSatellite } from "./explored-satellite.js";
import { Observed } from "./observed.js";
import {
  A_PORTION,
  checkExploreOptions,
  checkView,
  declarationOf,
  type ExploreOptions,
  starsOnly,
} from "./options.js";
import type { PaintedComponents } from "./paint.js";
import { quietly } from "./quietly.js";
import { ReconstructionExplorer } from "./reconstruction.js";
import { Scene } from "./scene.js";

/** What `explore` gives. All that it tells is of the stars as they are drawn. */
export class Explorer extends VBox {
  private readonly scene: Scene<Component>;
  private readonly details: Details;
  private readonly observed: Observed | undefined;
  private stars: Component | undefined;
  private exact: { painted: PaintedComponents<Component>; populations: Populations } | undefined;

  /** @internal */
  constructor(
    readonly satellite: Satellite,
    declaration: Declaration,
    options: ExploreOptions,
    chosen?: DefaultStars,
  ) {
    super();
    const scene = (this.scene = new Scene(new ExploredSatellite(satellite, options), declaration, {
      ...options,
      chosen,
      isNotebook: true,
    }));
    const details = (this.details = new Details(satellite, scene, options));
    const { observations, fixed, stellarMass } = options;
    const settings = { lineOfSight: scene.plots.overview.lineOfSight, fixed, stellarMass };
    const start = { stars: satellite.total, time: scene.clock.time };
    const observed = (this.observed =
      observations && new Observed(satellite, observations, settings, start, () => this.fit()));
    if (scene.painted) observed?.checkFixed(scene.painted.stars.portion, start.time);
    scene.addition = {
      draw({ stars }, time) {
        for (const [chart, curve] of observed?.compare(stars, time) ?? []) scene.plots.fill(chart, curve);
        // They are out of sight, and would only slow Play.
        details.drawing.request(scene.clock.milliseconds > 0);
      },
      flush: () => details.drawing.flush(),
    };
    // The scene has drawn its own parts already.
    if (scene.painted) scene.addition.draw(scene.painted, start.time);
    const [top, ...below] = scene.widgets;
    this.styled("explorer").children = [top, ...(observed ? [observed] : []), ...below, details];
    // Only while it is on show, or the satellite would keep every explorer alive.
    const newSnapshots = new Deferred(() => scene.catchUp());
    let stopWatching: (() => void) | undefined;
    this.model.hooks.opening = () => (stopWatching = satellite.history.watch(() => newSnapshots.request()));
    this.model.hooks.closed = () => stopWatching?.();
  }

  /** Setting it moves the sliders, or makes new ones. With several populations, it is that of the open tab. */
  get portion(): Portion {
    return this.painted.declaration[this.selected].portion;
  }

  set portion(portion: PortionFunction) {
    this.scene.panels[this.selected].write(asPortion(checkValue("explorer.portion", A_PORTION, portion)));
    this.scene.repaint();
  }

  /** `satellite.component(explorer.portion)`. */
  get component(): Component {
    const { portion } = this;
    if (this.stars?.portion !== portion) this.stars = this.satellite.component(portion);
    return this.stars;
  }

  /** All the populations and the dark matter; a lone portion is called "stars". A new value must have the same names. */
  get populations(): Populations {
    const { painted } = this;
    if (this.exact?.painted !== painted)
      this.exact = { painted, populations: this.satellite.populations(painted.declaration) };
    return this.exact.populations;
  }

  set populations(populations: Populations | PopulationsDeclaration) {
    const declaration = declarationOf(populations);
    const [names, known] = [declaration, this.scene.declaration].map((one) =>
      Object.keys(one).sort().join(", "),
    );
    if (names !== known)
      throw new RangeError(
        `explorer.populations must have the names ${known}, but got ${names}. For others, call explore again.`,
      );
    this.scene.declare(declaration);
  }

  /** Of the snapshot on show, in Gyr. */
  get time(): number {
    this.scene.catchUp();
    return this.scene.clock.time;
  }

  set time(time: SnapshotTime) {
    this.scene.catchUp();
    this.scene.clock.time = time;
    this.scene.draw();
  }

  /** Those of `portion`, by the name of their parameter. */
  get sliders(): Readonly<Record<string, Control<number>>> {
    return this.scene.panels[this.selected].sliders;
  }

  /** `saveChart(explorer.charts.density.toSpec(), path)` saves one as it is now. */
  get charts(): Readonly<Record<"density" | "massLoss" | "tails" | "portion" | "dispersion" | "map", Chart>> {
    this.bringUpToDate();
    const { details } = this;
    return {
      ...this.scene.plots.charts,
      portion: details.portion,
      get map() {
        return details.map;
      },
    };
  }

  /** Where the view looks from, and what it shows. Setting some of its parts leaves the others. */
  get view(): Camera {
    return { ...this.scene.galaxy.camera };
  }

  set view(view: Partial<Camera>) {
    this.scene.galaxy.aim(checkView("explorer.view", view));
  }

  /**
   * The table `chart component line xTitle x yTitle y error`, with a row for each point that is drawn. A pinned
   * curve's component reads "stars, pin 1", and a further column, `pin`, then describes that pin.
   * @example
   * await writeTable(explore(satellite, { time: "first" }).curves(), "curves.csv");
   */
  curves(): ColumnTable {
    this.bringUpToDate();
    return this.scene.curves();
  }

  /**
   * Saves the view as a picture (.png, .svg or .pdf), or the whole run as a movie (.gif), by the ending of `path`.
   * @example
   * await explore(satellite, { view: { frame: "host" } }).saveView("galaxy.png");
   */
  async saveView(path: string, options?: SaveViewOptions): Promise<void> {
    this.scene.catchUp();
    void this.painted;
    const { galaxy } = this.scene;
    await saveView({ ...galaxy.view.contents }, galaxy.snapshots(), path, options);
  }

  /** What it warns of, such as an amplitude that had to be lowered; empty if all is well. */
  get notice(): string {
    return this.scene.notice;
  }

  /** χ², residuals and curves of the stars on show, if there are observations. */
  get comparison(): Comparison | undefined {
    return this.observed?.comparison;
  }

  /** Of the last fit, if there has been one. */
  get fitResult(): FitResult | undefined {
    return this.observed?.result;
  }

  /** Does what the Fit button does: finds the best values at the time on show, and moves the sliders there. */
  async fit(): Promise<FitResult> {
    const { observed, scene } = this;
    if (!observed)
      throw new Error("There is nothing to fit. Give explore some observations: { density, dispersion }.");
    const { declaration, stars } = this.painted,
      { time } = scene.clock;
    // Only the ratios of several amplitudes can be told from the data, so the first is held.
    const [[first, { portion: leader }]] = Object.entries(declaration);
    const { amplitude } = leader.family;
    const fixed = scene.tabs && amplitude ? { [`${first}.${amplitude}`]: leader.values[amplitude] } : {};
    return observed.fit(stars.portion, time, fixed, (result) => {
      const part = (portion: Portion, name: string): Portion =>
        scene.tabs
          ? portion.with(mapValues(portion.values, (_, key) => result.portion.values[`${name}.${key}`]))
          : result.portion;
      scene.clock.time = time;
      scene.declare(mapValues(declaration, (one, name) => ({ ...one, portion: part(one.portion, name) })));
    });
  }

  /** Keeps the stars' present curves for comparison. */
  pin(): void {
    this.scene.pin();
  }

  /** Removes all pinned curves. */
  unpin(): void {
    this.scene.setPins([]);
  }

  override toString(): string {
    this.scene.catchUp();
    const { painted, notice, reading, clock } = this.scene,
      { observed } = this;
    const cards = Object.entries(painted?.populations ?? {}).map(
      ([name, stars]) =>
        card(`${name} at ${brief(clock.time)} Gyr`, [
          ["Portion", portionText(stars.portion)],
          ...(reading?.readouts[name].figures ?? []).map((figure) => [figure.name, figure.text] as const),
        ]).text,
    );
    const chiSquared = observed && painted && `χ² = ${observed.comparison.chiSquared.total.toFixed(1)}`;
    return [...cards, chiSquared, notice].filter(Boolean).join("\n");
  }

  override close(): void {
    closeAll(this);
  }

  /** @internal */
  override pending(): undefined {
    this.bringUpToDate();
  }

  /** @internal */
  override stills(): Still[] {
    this.bringUpToDate();
    const stills = super.stills();
    // The words stand where the sliders do.
    return stills.toSpliced(1, 0, wordsStill(this.toString().replace(/(?<=\S) {2,}/g, ": ")));
  }

  private bringUpToDate(): void {
    this.scene.catchUp();
    this.details.drawing.flush();
  }

  private get selected(): string {
    return this.scene.tabs?.value ?? Object.keys(this.scene.panels)[0];
  }

  private get painted(): PaintedComponents<Component> {
    if (this.scene.painted) return this.scene.painted;
    throw this.scene.fault;
  }
}

function exploreSatellite(satellite: Satellite, options: ExploreOptions): Explorer {
  const { portion, populations } = options;
  const chosen = portion || populations !== undefined ? undefined : defaultStars(satellite);
  const stars = portion ?? chosen?.portion;
  const declaration = stars ? starsOnly(stars) : declarationOf(populations as PopulationsDeclaration);
  for (const name of ["radius", "outerRadius", "mapWidth", "zoomWidth"] as const)
    doubtRadiiInRun(`explore: ${name}`, options[name], satellite.total, name !== "radius");
  return quietly(() => new Explorer(satellite, declaration, options, chosen));
}

// This form is first, so that an argument of type `any` stays a satellite. Only the last takes options, so that a type
// error in them is told of that form alone.
/** @hidden */
export function explore(satellite: Satellite): Explorer;
/**
 * Shows a reconstruction's bands, with sliders for the infall, the masses of the host and the LMC, the core and the
 * priors' widths. A slider reweights the trials, so nothing is simulated, and a notice says when too few remain.
 */
export function explore(past: Reconstruction): ReconstructionExplorer;
/**
 * Shows the galaxy, with sliders for the stars' portion and for time, and charts that follow them.
 * @remarks
 * The view spreads each particle over an area that holds about twenty effective particles, and shows six decades of
 * density. The sky is in an equal-area projection with Galactic north up, seen from where the Sun is today. The arrow
 * keys turn the view, + and − zoom it, and 0 resets it.
 *
 * Between snapshots, Play moves particles in the field of the host and of a spherical dwarf. Halfway across gaps of 0.5
 * Gyr in the full reference run, the median particle is within 0.15 kpc of its true place.
 *
 * If P would pass 1, the largest amplitude that fits is used, and several populations are all lowered by one factor. A
 * portion without an amplitude keeps the last values that worked. With observations, the density's normalisation and
 * background are adjusted at every move.
 * @example
 * const explorer = explore(satellite, { portion: extendedStars, time: "first" });
 * explorer.sliders.beta.value = 6;
 * console.log(explorer.component.mass);
 */
export function explore(satellite: Satellite, options?: ExploreOptions): Explorer;
export function explore(
  subject: Satellite | Reconstruction,
  options?: ExploreOptions,
): Explorer | ReconstructionExplorer {
  const isKnown = (value: unknown): boolean => value instanceof Satellite || value instanceof Reconstruction;
  checkValue(
    "explore: the first argument",
    valueWhere(isKnown, "a Satellite, or the result of reconstruct"),
    subject,
  );
  const isPast = subject instanceof Reconstruction;
  if (isPast && Object.keys(options ?? {}).length > 0)
    throw new TypeError(
      "explore takes no options for a reconstruction. Set the values of its sliders instead.",
    );
  const checked = checkExploreOptions(options),
    explorer = isPast ? new ReconstructionExplorer(subject) : exploreSatellite(subject, checked);
  if (checked.show) displayUntilRerun(explorer);
  return explorer;
}
