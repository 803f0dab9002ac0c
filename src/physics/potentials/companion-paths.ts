// The paths of a host's companions, in the frame of the host's centre, which they accelerate by A:
//   X″ = −∇Φ_host(X) − ∇Φ_others(X) + friction − A.

import { intervalOf } from "../../base/numerics/spline.js";
import { coordinates, minus, norm, plus, pointFrom } from "../../base/numerics/vectors.js";
import { brief } from "../../base/options.js";
import type { PhasePoint, Vector } from "../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { bodiesOf, type Body, ORIGIN, pullOf } from "./bodies.js";
import { dragOf } from "./drag.js";
import { type Motion, rungeKutta, type State } from "./runge-kutta.js";
import { AGE_OF_UNIVERSE, type CompanionTerm } from "./terms.js";

/** Of the time in which a separation changes by its own size. */
const STEP_SHARE = 0.01;
/** Gyr */
const LONGEST_STEP = 0.005;
/** Gyr. A companion that needs shorter steps is within about half a kiloparsec of a centre, where it cannot be rigid. */
const SHORTEST_STEP = 2e-5;

/** From today into the past or the future. The knots do not depend on the times asked for. */
interface Branch {
  /** Gyr from today, rising. */
  readonly spans: number[];
  readonly states: State[];
  /** The name of the companion that has met a centre at the last knot. */
  merging?: string;
}

export class CompanionPaths {
  /** Of each companion. */
  readonly bodies: readonly (readonly Body[])[];
  private readonly motion: Motion;
  private readonly past: Branch;
  private readonly future: Branch;

  constructor(
    readonly terms: readonly CompanionTerm[],
    host: readonly Body[],
  ) {
    this.bodies = terms.map((term) => bodiesOf(term.terms));
    const drags = terms.map(({ friction }) => friction && dragOf(friction, host));
    this.motion = (state, time) => {
      const points = terms.map((_, index) => pointFrom(state, 6 * index));
      const reflex = this.pullOn(ORIGIN, points, time);
      return points.flatMap((point, index) => {
        const { friction } = terms[index];
        const gravity = plus(
          pullOf(host, point.position, time),
          this.pullOn(point.position, points, time, index),
        );
        const drag = (friction && drags[index]?.(point, time, friction)) ?? ORIGIN;
        return [...point.velocity, ...plus(minus(gravity, reflex), drag)];
      });
    };
    const today = terms.flatMap(coordinates);
    [this.past, this.future] = [0, 1].map(() => ({ spans: [0], states: [today] }));
  }

  /** The companions' pull at a position, when they are at `points`. The one of index `except` is left out. */
  pullOn(position: Vector, points: readonly PhasePoint[], time: number, except?: number): Vector {
    return points.reduce<Vector>(
      (sum, point, index) =>
        index === except ? sum : plus(sum, pullOf(this.bodies[index], minus(position, point.position), time)),
      ORIGIN,
    );
  }

  /** Why the paths end before `time`, and where, if they do. */
  endBefore(time: number): { time: number; reason: string } | undefined {
    const reach = Math.min(Math.abs(time), AGE_OF_UNIVERSE),
      { spans, merging } = this.extend(Math.sign(time) * reach),
      last = spans[spans.length - 1];
    if (merging && last < reach) {
      const reason = `${merging} merges at ${brief(Math.sign(time) * last, 3)} Gyr, and is then no rigid body`;
      return { time: Math.sign(time) * last, reason };
    }
    if (Math.abs(time) <= AGE_OF_UNIVERSE) return undefined;
    return { time: Math.sign(time) * reach, reason: "a companion is followed for the age of the Universe" };
  }

  /** By cubic Hermite interpolation. */
  at(time: number): PhasePoint[] {
    // A time on a knot takes the interval that leads up to it, however far the paths have been followed before.
    const { spans, states } = this.extend(time < 0 ? time - SHORTEST_STEP : time);
    if (time === 0 || spans.length === 1)
      return this.terms.map((_, index) => pointFrom(states[0], 6 * index));
    const found = intervalOf(spans, Math.abs(time)),
      knot = spans[found] === time ? found - 1 : found,
      gyr = spans[knot + 1] - spans[knot];
    const t = (Math.abs(time) - spans[knot]) / gyr,
      step = (time < 0 ? -gyr : gyr) / GYR_PER_KPC_PER_KMS;
    const [from, to] = [states[knot], states[knot + 1]];
    const state = from.map((_, i) => {
      const k = i % 6 < 3 ? i : i - 3;
      const chord = (to[k] - from[k]) / step,
        square = 3 * chord - 2 * from[k + 3] - to[k + 3],
        cube = from[k + 3] + to[k + 3] - 2 * chord;
      return k === i
        ? from[k] + step * t * (from[k + 3] + t * (square + t * cube))
        : from[i] + t * (2 * square + 3 * t * cube);
    });
    return this.terms.map((_, index) => pointFrom(state, 6 * index));
  }

  private extend(time: number): Branch {
    const direction = time < 0 ? -1 : 1,
      branch = time < 0 ? this.past : this.future,
      { spans, states } = branch;
    while (!branch.merging && spans[spans.length - 1] < Math.abs(time)) {
      const span = spans[spans.length - 1],
        state = states[states.length - 1];
      const steps = this.stepsAt(state, direction * span),
        step = Math.min(...steps);
      if (step >= SHORTEST_STEP) {
        states.push(rungeKutta(this.motion, state, direction * span, direction * step));
        spans.push(span + step);
      } else branch.merging = this.terms[Math.max(0, steps.indexOf(step))].name;
    }
    return branch;
  }

  /** The step that each companion needs, in Gyr. */
  private stepsAt(state: State, time: number): number[] {
    const rates = this.motion(state, time);
    const points = this.terms.map((_, index) => pointFrom(state, 6 * index));
    return points.map(({ position, velocity }, index) => {
      const crossings = [{ position: ORIGIN, velocity: ORIGIN }, ...points.slice(0, index)].map(
        (other) => norm(minus(position, other.position)) / norm(minus(velocity, other.velocity)),
      );
      const fall = Math.sqrt(norm(position) / norm(pointFrom(rates, 6 * index).velocity));
      return Math.min(LONGEST_STEP, STEP_SHARE * GYR_PER_KPC_PER_KMS * Math.min(fall, ...crossings));
    });
  }
}
