import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { checkOptions } from "../../base/options.js";
import { fromBareTime } from "../../base/released-forms.js";
import { TIME, type TimeOptions } from "../../base/snapshot-time.js";
import { matchTime } from "../../measure/timeline.js";
import { watchForAwait } from "../../measure/trust/unawaited.js";
import type { Model } from "../../physics/models/model.js";
import type { PopulationsDeclaration } from "../../physics/portions/populations.js";
import { EVERYTHING, type Portion, type PortionFunction } from "../../physics/portions/portion.js";
import { timedPoint, type TimedPoint } from "../../physics/potentials/points.js";
import type { Potential } from "../../physics/potentials/potential.js";
import { controlRun } from "../runs/control-run.js";
import { evolve } from "../runs/evolve.js";
import { History } from "../runs/history.js";
import { openRun } from "../runs/open-run.js";
import {
  checkSatelliteOptions,
  type ControlRunOptions,
  EVOLVE_RULES,
  type EvolveOptions,
  type SatelliteOptions,
} from "../runs/options.js";
import { Run } from "../runs/run.js";
import { settingsFrom } from "../stepping/settings.js";
import type { RunSettings } from "../stepping/solver.js";
import { Component } from "./component.js";
import { remnantHistory } from "./histories.js";
import { lazyTable } from "./lazy-table.js";
import { Populations } from "./populations.js";
import { Response } from "./response.js";

/** Only a run can be extended. */
function runOf(caller: string, history: History): Run {
  if (history instanceof Run) return history;
  throw new Error(
    history.memberName === undefined
      ? `${caller}: this satellite shows another code's snapshots. To evolve such particles here, use new Satellite({ model: particleModel(await readSnapshot(path)) }).`
      : `${caller}: "${history.memberName}" is a member of a merger. Evolve the merger.`,
  );
}

/**
 * A galaxy's total mass as particles: simulated once, then divided into components at will.
 * @example
 * const dwarf = new Satellite({
 *   model,
 *   host: johnston95(),
 *   position: [0, 0, 40],
 *   velocity: [120, 0, 0],
 *   particles: 500,
 * });
 * await dwarf.evolve({ until: 0.1 });
 */
export class Satellite {
  readonly host: Potential | undefined;
  /** @internal */
  readonly history: History;
  private everything: Component | undefined;
  private prepared: Response | undefined;

  constructor(options: SatelliteOptions);
  /** @internal */
  constructor(history: History);
  constructor(given: SatelliteOptions | History) {
    this.history = given instanceof History ? given : new Run(checkSatelliteOptions(given));
    this.host = this.history.host;
  }

  /**
   * Opens a stored run. A folder's snapshots load when they are needed; those at a URL are fetched at once.
   * @example
   * await new Satellite({ model, particles: 500 }).evolve({ until: 0.05, folder: "runs/stored" });
   * const stored = await Satellite.open("runs/stored");
   */
  static async open(folder: string | URL): Promise<Satellite> {
    return new Satellite(await openRun(folder));
  }

  get model(): Model {
    return this.history.model;
  }

  /** Of the snapshots, in Gyr. */
  get times(): number[] {
    return [...this.history.times];
  }

  /** How long before today the run's time 0 is, in Gyr, in a host that changes. In any other it is 0. */
  get lookbackTime(): number {
    return this.history.lookbackTime;
  }

  /** How many there are. */
  get particles(): number {
    return this.history.particleCount;
  }

  /** The settings in use, defaults included, once the run has begun. */
  get settings(): RunSettings | undefined {
    return this.run?.definition && settingsFrom(this.run.definition);
  }

  /**
   * The portion that `resolve` was given. A run folder keeps it only if it is of a named kind.
   * @internal
   */
  get resolvedPortion(): Portion | undefined {
    return this.history.resolvedPortion;
  }

  /** Where the run is stored, if it is. */
  get folder(): string | undefined {
    return this.run?.folder?.path;
  }

  /**
   * The table `id energy angularMomentum angularMomentumZ radialAction verticalAction`, …: initial values in
   * the isolated model, in GM/a and √(GMa). The actions are computed when first read.
   */
  get integrals(): ColumnTable {
    const { id, integrals } = this.history.particles;
    return lazyTable(id, integrals);
  }

  /** All of the mass, as a component. */
  get total(): Component {
    return (this.everything ??= this.component(EVERYTHING));
  }

  /**
   * Simulates up to a time. Call it again to go further, or to go on after an abort or a crash.
   * @remarks
   * A run has at most 10,000 snapshots, and needs a `folder` if they would not fit in memory. A snapshot between two
   * regular times branches off the earlier one, so asking for it changes nothing that follows. If you give a folder to
   * a run that is in memory, its snapshots are copied there. A step above √(softening / largest acceleration), or above
   * 0.25 r/v at pericentre, draws a warning.
   *
   * The tree keeps its state in float64 and its forces in float32. The expansion has cubic splines in radius, and fades
   * out the terms with l > 0 near the centre, where they hold only shot noise. It has one centre, so it refuses a
   * merger, and given particles with over 5% of their mass to one side.
   * @example
   * const dwarf = new Satellite({ model, particles: 500 });
   * await dwarf.evolve({ until: 0.1, snapshotEvery: 0.05 });
   * console.log(dwarf.times); // [0, 0.05, 0.1]
   */
  evolve(options: EvolveOptions): Promise<this> {
    return watchForAwait(this.history, options, async (watched) => {
      await evolve(runOf("evolve", this.history), checkOptions("evolve", EVOLVE_RULES, watched));
      return this;
    });
  }

  /**
   * Evolves the same particles with the same settings, but with no host. Whatever changes in this control is numerical.
   * @remarks
   * The satellite must have begun to evolve. A merger is refused, since its members would meet without a host too.
   * @example
   * const control = await satellite.controlRun();
   * console.log(control.component(extendedStars).halfMassRadius({ time: "last" }));
   */
  async controlRun(options: ControlRunOptions = {}): Promise<Satellite> {
    return new Satellite(await controlRun(runOf("controlRun", this.history), options));
  }

  /**
   * The table `id x y z vx vy vz mass` in the host's frame, sorted by `id`. It shares the run's columns: do not write to them.
   * @example
   * const heights = satellite.snapshot({ time: "last" }).array("z");
   */
  snapshot(options?: TimeOptions): ColumnTable;
  /** @deprecated Write `snapshot({ time })`. */
  snapshot(time: number): ColumnTable;
  snapshot(given?: TimeOptions | number): ColumnTable {
    const { history } = this;
    const phaseSpace = history.phaseSpace(this.timeOf("snapshot", given));
    return tableWithUnits({ id: history.particles.id, ...phaseSpace, mass: history.particles.mass });
  }

  /**
   * Where the density peaks, in kpc, and how that spot moves, in km/s. Spread it into `orbit` to go on from there.
   * @remarks
   * The position is the density peak of the bound particles, found by shrinking spheres, and the velocity is the mean
   * of the innermost particles. At time 0 it is the model's own centre. In a flat core the peak is mostly noise, so the
   * 128 particles that were most bound at the start are used instead, if they still form one clump there and differ
   * from the peak by over three standard errors.
   * @example
   * const { position, velocity } = satellite.centre({ time: 0.1 });
   */
  centre(options?: TimeOptions): TimedPoint;
  /** @deprecated Write `centre({ time })`. */
  centre(time: number): TimedPoint;
  centre(given?: TimeOptions | number): TimedPoint {
    const { history } = this,
      time = this.timeOf("centre", given);
    return timedPoint(history.centre(time), this.host?.field, history.lookbackTime - time, history.sun);
  }

  private timeOf(caller: string, given: unknown): number {
    const { time } = checkOptions(caller, { time: TIME }, fromBareTime(given));
    return matchTime(caller, this.history.times, time);
  }

  /**
   * The table `time boundMass maxCircularSpeed radiusOfMax tidalRadius`, each with an error, of the self-bound remnant:
   * M☉, km/s and kpc. `tidalRadius` is the Jacobi radius at that moment. It is NaN without a host, and for a member of a merger.
   * @remarks
   * V_max is the peak of √(GM(< r)/r) for the bound mass, after smoothing in ln r. `radiusOfMax` is NaN if the curve
   * still rises inwards at the innermost eight particles. The tidal radius is the r at which GM(< r)/r³ equals
   * the strongest stretch in any direction: the largest eigenvalue of the host's tidal tensor, companions included, plus
   * the centrifugal term of the orbit's angular speed Ω. In a spherical host that is Ω² − ∂²Φ/∂R². It is NaN where the tide
   * only compresses, or exceeds the remnant's pull at every radius. docs/measurements.md defines what is bound.
   *
   * Below ten bound particles the bound mass is 0, and the other values are NaN. A cored galaxy may bind almost
   * nothing just after a pericentre, and still be plain to see. So a run counts as disrupted only when even three
   * times the gravity would bind no clump of its inner particles. Until then, the centre is the mean of the clump's
   * particles that were most bound at the start.
   * @example
   * const boundMass = satellite.remnantHistory().array("boundMass");
   */
  remnantHistory(): ColumnTable {
    const { memberName, lookbackTime } = this.history;
    return remnantHistory(this.total, memberName === undefined ? this.host : undefined, lookbackTime);
  }

  /**
   * Gives each particle the share of its mass that `portion` makes of its initial integrals.
   * @example
   * const tightlyBound = satellite.component(({ energy }) => (energy > 0.5 ? 1 : 0));
   * console.log(tightlyBound.mass);
   */
  component(portion: PortionFunction): Component {
    return new Component(this.history, portion);
  }

  /**
   * Divides the mass among named populations, and leaves the rest as dark matter.
   * @remarks
   * Portions of the energy must add up to at most 1 at all the energies of the model, and other portions on all the
   * particles. Otherwise a `SharesError` gives the largest factor that fits.
   * @example
   * const { components, darkMatter } = satellite.populations({
   *   young: compactStars.with({ amplitude: 0.5 }),
   *   old: extendedStars,
   * });
   */
  populations<Name extends string>(declaration: PopulationsDeclaration<Name>): Populations<Name> {
    return new Populations(this.history, declaration, (portion) => this.component(portion));
  }

  /**
   * The way to measure many portions in turn, as sliders and fits do.
   * @example
   * const response = satellite.response();
   * const masses = [1, 2, 3].map((alpha) => response.component(extendedStars.with({ alpha })).mass);
   */
  response(): Response {
    return (this.prepared ??= new Response(this.history));
  }

  /**
   * Its history, if that is a run of its own.
   * @internal
   */
  get run(): Run | undefined {
    return this.history instanceof Run ? this.history : undefined;
  }
}
