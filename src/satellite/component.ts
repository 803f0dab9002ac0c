import type { Measurement, Sums } from "../measure/binning.js";
import { Measured } from "../measure/measured.js";
import { directSummer, lazyWeights, type Matrices, responseSummer, type Summer } from "../measure/summers.js";
import type { Timeline } from "../measure/timeline.js";
import { checkAmplitude, checkModel } from "../portions/limits.js";
import { asPortion, type Portion, type PortionFunction } from "../portions/portion.js";

/** A share of a satellite's mass, such as its stars. Make one with `satellite.component(portion)`. */
export class Component extends Measured {
  readonly portion: Portion;
  /** @internal */
  readonly outline: Timeline;
  private readonly matrices: (() => Matrices) | undefined;
  private readonly shares: () => Float64Array;
  private readonly summer: Summer;

  /**
   * With `matrices` it measures through the response.
   * @internal
   */
  constructor(timeline: Timeline, portion: PortionFunction, matrices?: () => Matrices) {
    super();
    this.portion = asPortion(portion);
    this.outline = timeline;
    this.matrices = matrices;
    this.refinements = matrices ? 0 : 2;
    checkModel(this.portion, timeline.modelDescription);
    checkAmplitude(this.portion, timeline.deepestEnergy);
    this.shares = lazyWeights(timeline, this.portion);
    const direct = directSummer(timeline, this.shares);
    this.summer = matrices ? responseSummer(timeline, matrices, this.portion, direct) : direct;
    // A bad portion is refused here rather than at its first measurement.
    void (matrices ? this.mass : this.weights);
  }

  /** P for each particle, in the order of `id`. */
  get weights(): Float64Array {
    return this.shares();
  }

  /** The rest of the mass: the dark matter, if this is the stars. */
  complement(): Component {
    return new Component(this.outline, this.portion.complement(), this.matrices);
  }

  /** @internal */
  sums(measurement: Measurement<unknown>, time: number): Sums {
    return this.summer(measurement, time);
  }
}
