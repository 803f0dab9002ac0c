import type { ColumnTable } from "arquero";
import type { Band } from "../../base/numerics/quantiles.js";
import { checkOptions, finite, positive, wholeNumber } from "../../base/options.js";
import { TIME, type TimeOptions } from "../../base/snapshot-time.js";
import type { Measurement, Sums } from "../../measure/binning.js";
import { Measured } from "../../measure/measured.js";
import { LINE_OF_SIGHT, type LineOfSight } from "../../measure/projection.js";
import { rotationCurve } from "../../measure/rotation.js";
import { findShape, type Shape } from "../../measure/shape.js";
import { galaxySize, MAX_BINS } from "../../measure/shells.js";
import {
  directSummation,
  lazyWeights,
  type Matrices,
  responseSummation,
  type Summation,
} from "../../measure/summation.js";
import { matchTime, type Timeline } from "../../measure/timeline.js";
import { doubtRadiiInRun } from "../../measure/too-far.js";
import { checkAmplitude, checkModel } from "../../physics/portions/limits.js";
import { asPortion, type Portion, type PortionFunction } from "../../physics/portions/portion.js";
import { componentFactor, type ComponentFactorOptions } from "./factors.js";
import { boundHistory } from "./histories.js";

export interface ShapeOptions extends TimeOptions {
  /** Measures within the ellipsoid that has the volume of this sphere, in kpc. Default: the component's half-mass radius. */
  radius?: number;
}

export interface RotationCurveOptions extends TimeOptions {
  /** Default "y". */
  lineOfSight?: LineOfSight;
  /** Of the slit from end to end, in kpc. Default: six times the resolved radius, or else the model's half-mass radius. */
  length?: number;
  /** Of the slit, in kpc. Default: a sixth of its length. */
  width?: number;
  /** Of the slit, in degrees from the horizontal axis of a map towards the vertical one. Default 0. */
  angle?: number;
  /** Along the slit. Default 15. */
  bins?: number;
}

const SHAPE = { time: TIME, radius: positive("kpc").optional() };
const SLIT = {
  time: TIME,
  lineOfSight: LINE_OF_SIGHT,
  length: positive("kpc").optional(),
  width: positive("kpc").optional(),
  angle: finite("degrees").default(0),
  bins: wholeNumber(1, MAX_BINS).default(15),
};

/**
 * A share of a satellite's mass, such as its stars. Make one with `satellite.component(portion)`.
 * @example
 * const compact = satellite.component(compactStars);
 * console.log(compact.mass, compact.effectiveParticles);
 */
export class Component extends Measured {
  readonly portion: Portion;
  /** @internal */
  readonly run: Timeline;
  private readonly matrices: (() => Matrices) | undefined;
  private readonly shares: () => Float64Array;
  private readonly summation: Summation;

  /**
   * With `matrices` it measures through the response.
   * @internal
   */
  constructor(timeline: Timeline, portion: PortionFunction, matrices?: () => Matrices) {
    super();
    this.portion = asPortion(portion);
    this.run = timeline;
    this.matrices = matrices;
    this.refinements = matrices ? 0 : 2;
    checkModel(this.portion, timeline.modelDescription);
    checkAmplitude(this.portion, timeline.deepestEnergy);
    this.shares = lazyWeights(timeline, this.portion);
    const direct = directSummation(timeline, this.shares);
    this.summation = matrices ? responseSummation(timeline, matrices, this.portion, direct) : direct;
    // A bad portion is refused here rather than at its first measurement.
    void (matrices ? this.mass : this.weights);
  }

  /** P for each particle, in the order of `id`. */
  get weights(): Float64Array {
    return this.shares();
  }

  /**
   * The rest of the mass: the dark matter, if this is the stars.
   * @example
   * const darkMatter = stars.complement();
   * console.log(darkMatter.mass / stars.mass);
   */
  complement(): Component {
    return new Component(this.run, this.portion.complement(), this.matrices);
  }

  /**
   * The table `time mass fraction halfMassRadius dispersion`, each with an error, of the part that is bound to the
   * remnant. `fraction` is its share of the whole component, and `dispersion` is one-dimensional, in km/s.
   * @example
   * const boundShare = stars.boundHistory().array("fraction");
   */
  boundHistory(): ColumnTable {
    return boundHistory(this);
  }

  /**
   * The ratios and directions of its axes.
   * @remarks
   * The shape is that of the inertia tensor inside an ellipsoid of the same shape. In a core, where the density hardly
   * falls, the ellipsoid is poorly constrained and the error is several times larger. docs/models.md explains why noise
   * makes a sphere look flattened.
   * @example
   * const { axisRatio, axisRatioError } = stars.shape({ time: "last", radius: 2 });
   */
  shape(options?: ShapeOptions): Shape {
    const { time: asked, radius } = checkOptions("shape", SHAPE, options);
    doubtRadiiInRun("shape: radius", radius, this);
    const time = matchTime("shape", this.run.times, asked);
    this.trust.check("shape", time, { radius });
    // Each ellipsoid is used once, so a response would gain nothing.
    const direct = directSummation(this.run, this.shares);
    return findShape(radius ?? this.halfMassRadius({ time }), (measurement) => direct(measurement, time));
  }

  /**
   * The table `offset meanVelocity dispersion`, each with an error, along a slit through the centre: kpc and km/s.
   * @example
   * const curve = stars.rotationCurve({ time: "last", lineOfSight: "x", length: 6, bins: 5 });
   */
  rotationCurve(options?: RotationCurveOptions): ColumnTable {
    const { time, lineOfSight, angle, bins, ...given } = checkOptions("rotationCurve", SLIT, options);
    doubtRadiiInRun("rotationCurve: length", given.length, this);
    doubtRadiiInRun("rotationCurve: width", given.width, this);
    const length = given.length ?? Number((6 * galaxySize(this.run)).toPrecision(2));
    const slit = { length, width: given.width ?? length / 6, angle, bins };
    const view = this.view("rotationCurve", lineOfSight, time);
    return this.measure("rotationCurve", rotationCurve(view, slit), time, { radius: length / 2 });
  }

  /**
   * ∫∫ ρ² dl dΩ, in GeV² cm⁻⁵, from the component's density in spherical shells. The band holds 68% of its shot noise.
   * @remarks
   * Inside the shells that the run resolves, the density is that of a cusp or core which is fitted to the inner shells.
   * There is a warning if over half of J comes from there.
   * @example
   * const halo = new Satellite({ model, particles: 100_000 }).total;
   * const { median, low, high } = halo.jFactor({ angle: 0.5, distance: 80 });
   */
  jFactor(options?: ComponentFactorOptions): Band {
    return componentFactor("jFactor", this, options);
  }

  /**
   * ∫∫ ρ dl dΩ, in GeV cm⁻², found as `jFactor` is.
   * @example
   * const { median } = stars.complement().dFactor({ time: "first", angle: 2, distance: 80 });
   */
  dFactor(options?: ComponentFactorOptions): Band {
    return componentFactor("dFactor", this, options);
  }

  /** @internal */
  sums(measurement: Measurement<unknown>, time: number): Sums {
    return this.summation(measurement, time);
  }
}
