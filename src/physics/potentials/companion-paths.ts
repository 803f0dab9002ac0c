// The paths of a host's companions, in the frame of the host's centre, which they accelerate by A:
//   X″ = −∇Φ_host(X) − ∇Φ_others(X) + friction − A.
// A companion that has a track follows that instead, and its part of A is given too.

import { splineOf } from "../../base/numerics/curve.js";
import { intervalOf } from "../../base/numerics/spline.js";
import { coordinates, minus, norm, plus, pointFrom } from "../../base/numerics/vectors.js";
import { brief } from "../../base/options.js";
import type { PhasePoint, Vector } from "../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { bodiesOf, type Body, ORIGIN, pullOf } from "./bodies.js";
import { dragOf } from "./drag.js";
import { type Motion, rungeKutta, type State } from "./runge-kutta.js";
import { AGE_OF_UNIVERSE, type CompanionTerm, type ReflexTerm, type Track } from "./terms.js";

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

/** The cubic Hermite interpolation at a share `t` of the way between two states that are `gyr` apart. */
function between(from: State, to: State, gyr: number, t: number): State {
  const step = gyr / GYR_PER_KPC_PER_KMS;
  return from.map((_, i) => {
    const k = i % 6 < 3 ? i : i - 3;
    const chord = (to[k] - from[k]) / step,
      square = 3 * chord - 2 * from[k + 3] - to[k + 3],
      cube = from[k + 3] + to[k + 3] - 2 * chord;
    return k === i
      ? from[k] + step * t * (from[k + 3] + t * (square + t * cube))
      : from[i] + t * (2 * square + 3 * t * cube);
  });
}

export function pointOn({ times, points }: Track, time: number): PhasePoint {
  const k = intervalOf(times, time),
    gyr = times[k + 1] - times[k];
  return pointFrom(between(points[k], points[k + 1], gyr, (time - times[k]) / gyr));
}

export class CompanionPaths {
  /** Of each companion. */
  readonly bodies: readonly (readonly Body[])[];
  /** Of the tracks, and of the given reflex. */
  readonly spans: readonly (readonly [number, number])[];
  private readonly givenReflex: readonly ((time: number) => Vector)[];
  private readonly isGiven: boolean;
  private readonly motion: Motion;
  private readonly past: Branch;
  private readonly future: Branch;

  constructor(
    readonly terms: readonly CompanionTerm[],
    host: readonly Body[],
    reflexes: readonly ReflexTerm[],
  ) {
    const ranges = [
      ...terms.flatMap(({ track }) => (track ? [track.times] : [])),
      ...reflexes.map(({ acceleration }) => acceleration[0].knots),
    ];
    this.spans = ranges.map((times) => [times[0], times[times.length - 1]]);
    this.givenReflex = reflexes.map(({ acceleration }) => {
      const [x, y, z] = acceleration.map(splineOf);
      return (time) => [x.at(time), y.at(time), z.at(time)];
    });
    this.isGiven = terms.every(({ track }) => track);
    this.bodies = terms.map((term) => bodiesOf(term.terms));
    const drags = terms.map(({ friction }) => friction && dragOf(friction, host));
    this.motion = (state, time) => {
      const points = this.pointsOf(state, time);
      const reflex = this.reflex(points, time);
      return points.flatMap((point, index) => {
        const { friction, track } = terms[index];
        if (track) return [...ORIGIN, ...ORIGIN];
        const gravity = plus(
          pullOf(host, point.position, time),
          this.pullOn(point.position, points, time, (other) => other !== index),
        );
        const drag = (friction && drags[index]?.(point, time, friction)) ?? ORIGIN;
        return [...point.velocity, ...plus(minus(gravity, reflex), drag)];
      });
    };
    const today = terms.flatMap(coordinates);
    [this.past, this.future] = [0, 1].map(() => ({ spans: [0], states: [today] }));
  }

  private pointsOf(state: State, time: number): PhasePoint[] {
    return this.terms.map(({ track }, index) => (track ? pointOn(track, time) : pointFrom(state, 6 * index)));
  }

  /** A, when the companions are at `points`. */
  reflex(points: readonly PhasePoint[], time: number): Vector {
    const pull = this.pullOn(ORIGIN, points, time, (index) => !this.terms[index].track);
    return this.givenReflex.reduce((sum, given) => plus(sum, given(time)), pull);
  }

  /** The pull at a position of the companions for which `counts` holds, when they are at `points`. */
  private pullOn(
    position: Vector,
    points: readonly PhasePoint[],
    time: number,
    counts: (index: number) => boolean,
  ): Vector {
    return points.reduce<Vector>(
      (sum, point, index) =>
        counts(index) ? plus(sum, pullOf(this.bodies[index], minus(position, point.position), time)) : sum,
      ORIGIN,
    );
  }

  /** Why the paths end before `time`, and where, if they do. */
  endBefore(time: number): { time: number; reason: string } | undefined {
    if (this.isGiven) return undefined;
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
    if (this.isGiven) return this.pointsOf([], time);
    // A time on a knot takes the interval that leads up to it, however far the paths have been followed before.
    const { spans, states } = this.extend(time < 0 ? time - SHORTEST_STEP : time);
    if (time === 0 || spans.length === 1) return this.pointsOf(states[0], time);
    const found = intervalOf(spans, Math.abs(time)),
      knot = spans[found] === time ? found - 1 : found,
      gyr = spans[knot + 1] - spans[knot];
    const t = (Math.abs(time) - spans[knot]) / gyr;
    return this.pointsOf(between(states[knot], states[knot + 1], time < 0 ? -gyr : gyr, t), time);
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
    const points = this.pointsOf(state, time);
    return points.map(({ position, velocity }, index) => {
      if (this.terms[index].track) return LONGEST_STEP;
      const others = points.filter((_, other) => other < index || this.terms[other].track);
      const crossings = [{ position: ORIGIN, velocity: ORIGIN }, ...others].map(
        (other) => norm(minus(position, other.position)) / norm(minus(velocity, other.velocity)),
      );
      const fall = Math.sqrt(norm(position) / norm(pointFrom(rates, 6 * index).velocity));
      return Math.min(LONGEST_STEP, STEP_SHARE * GYR_PER_KPC_PER_KMS * Math.min(fall, ...crossings));
    });
  }
}
