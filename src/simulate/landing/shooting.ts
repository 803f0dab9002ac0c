// Chooses the start of a satellite that must end at a given point, from where earlier trials ended.
//
// The start is that of a point mass that ends at an aim, and the aim is moved against each miss. Most of a miss is a
// delay along the orbit, which curves. So a miss has seven parts: that delay, and what is left in position and velocity
// once it is made good. In these the problem is nearly linear, and Broyden's method (1965) learns the rest.
//
// Which particles escape depends on the start by chance, and the further the start moves, the more of them change. So
// of all the corrections that should end within the tolerance, the one that moves the start least is taken. That
// makes good a delay by a slight change of energy, rather than by starting kiloparsecs further on.

import { inverse, Matrix, solve } from "ml-matrix";
import { coordinates, norm, pointFrom } from "../../base/numerics/vectors.js";
import type { PhasePoint } from "../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { followOrbit } from "../../physics/potentials/orbit.js";
import type { Today } from "../../physics/potentials/points.js";
import { Potential } from "../../physics/potentials/potential.js";
import { type BodyFriction, centralShapes } from "../../physics/potentials/terms.js";

const SAMPLES = 24;
/** Of a point mass's steps. */
const PRECISION = 1e-9;
/** The share of the tolerance that a correction may leave. */
const SLACK = 0.3;
// These are in the units below.
/** No correction is larger, since a trial that misses by more tells little. */
const LARGEST_SHIFT = 0.3;
/** A smaller miss may be mostly chance, and teaches nothing of the response. */
const TELLING_MISS = 0.1;
const DIFFERENCE = 1e-4;

export class Shooting {
  /** How many trials have ended near the aim. */
  nearTrials = 0;
  /** The host's shapes, at rest: the delay only has to be measured along something like the orbit. */
  private readonly still: Potential;
  /** Of each part of an aim: today's distance in kpc, about the circular speed there in km/s, and their ratio in Gyr. */
  private readonly units: readonly number[];
  private aim: Matrix = Matrix.zeros(7, 1);
  /** The change of the aim that makes good a miss. */
  private readonly response: Matrix = Matrix.eye(7);
  private best: { miss: number; nextAim: Matrix } | undefined;
  private last: { aim: Matrix; miss: Matrix } | undefined;

  constructor(
    private readonly host: Potential,
    private readonly today: Today,
    private readonly friction?: BodyFriction,
  ) {
    this.still = new Potential(centralShapes(host.terms));
    const length = Math.max(1, norm(today.position)),
      speed = Math.max(this.still.speedOfCircle(length) || 0, norm(today.velocity) / 2);
    this.units = [length, length, length, speed, speed, speed, (GYR_PER_KPC_PER_KMS * length) / speed];
  }

  /** For the next trial. */
  start(): PhasePoint {
    return this.startFor(this.aim.to1DArray());
  }

  /** Takes in where the trial from `start()` ended. */
  correct(end: PhasePoint): void {
    const { aim, response, last } = this,
      miss = this.missOf(end);
    if (last && last.miss.norm() > TELLING_MISS) {
      const moved = aim.clone().sub(last.aim),
        gained = response.mmul(last.miss.clone().sub(miss));
      // A start on the other side of a pericentre may seem to turn the response round.
      if (moved.dot(gained) > 0.2 * moved.dot(moved))
        response.add(moved.clone().sub(gained).mmul(moved.transpose().mmul(response)).div(moved.dot(gained)));
    }
    this.last = { aim, miss };
    const isNear = miss.norm() <= TELLING_MISS,
      whole = response.mmul(miss),
      step = isNear ? this.gentlest(whole) : whole;
    const shift = Math.hypot(...step.to1DArray().slice(0, 6));
    this.aim = aim.clone().add(step.mul(Math.min(1, LARGEST_SHIFT / shift)));
    this.nearTrials += Number(isNear);
    if (!(this.best && this.best.miss < miss.norm())) this.best = { miss: miss.norm(), nextAim: this.aim };
  }

  /** Goes on from the closest trial, with runs of other particles, which will have a miss of their own. */
  keepBest(): void {
    this.aim = this.best?.nextAim ?? this.aim;
    this.last = this.best = undefined;
  }

  private startFor(aim: readonly number[]): PhasePoint {
    const { host, today, friction, units } = this;
    const near = coordinates(today).map((part, k) => part + units[k] * aim[k]);
    const until = aim[6] * units[6];
    const { end } = followOrbit({ host: this.still, ...pointFrom(near), until, precision: PRECISION });
    return followOrbit({ host, ...end, until: -today.time, friction, precision: PRECISION }).end;
  }

  /** The step that stands in for `whole`: Tikhonov's, with the strongest damping that leaves no more than the slack. */
  private gentlest(whole: Matrix): Matrix {
    const { today, units } = this,
      { tolerance } = today,
      aim = this.aim.to1DArray();
    const perTolerance = Matrix.diag(
      [0, 1, 2, 3, 4, 5].map((k) => 1 / (k < 3 ? tolerance.distance : tolerance.speed)),
    );
    const flow = [...today.velocity, ...this.still.acceleration(today.position)];
    const atEnd = Matrix.diag(units.slice(0, 6)).addColumn(
      6,
      flow.map((rate) => (rate * units[6]) / GYR_PER_KPC_PER_KMS),
    );
    const left = perTolerance.mmul(atEnd).mmul(inverse(this.response));
    const start = coordinates(this.start());
    const slopes = aim.map((_, k) =>
      coordinates(this.startFor(aim.with(k, aim[k] + DIFFERENCE))).map(
        (part, i) => (part - start[i]) / DIFFERENCE,
      ),
    );
    const moved = perTolerance.mmul(new Matrix(slopes).transpose());
    // A delay and a shift along the orbit can cancel, which the last term forbids.
    const fitting = left
      .transpose()
      .mmul(left)
      .add(Matrix.eye(7).mul(1e-4 * left.norm() ** 2));
    for (let damping = 1; damping > 1e-6; damping /= 2) {
      const step = solve(moved.transpose().mmul(moved).mul(damping).add(fitting), fitting.mmul(whole));
      if (left.mmul(step.clone().sub(whole)).norm() <= SLACK) return step;
    }
    return whole;
  }

  private gap(point: PhasePoint): number[] {
    const parts = coordinates(point);
    return coordinates(this.today).map((part, k) => (part - parts[k]) / this.units[k]);
  }

  private missOf(end: PhasePoint): Matrix {
    let [delay, nearest] = [0, end];
    // Over half a turn each way, and then ever closer about the best sample.
    for (let reach = Math.PI; reach > 1e-3; reach /= SAMPLES - 1) {
      const rows = [-reach, reach].flatMap((turn) => {
        const piece = { ...nearest, until: turn * this.units[6], samples: SAMPLES, precision: PRECISION };
        return followOrbit({ host: this.still, ...piece }).path.objects() as Record<string, number>[];
      });
      const [best] = rows
        .map(({ time, x, y, z, vx, vy, vz }) => {
          const point = pointFrom([x, y, z, vx, vy, vz]);
          return { time, point, size: Math.hypot(...this.gap(point)) };
        })
        .sort((a, b) => a.size - b.size);
      [delay, nearest] = [delay + best.time, best.point];
    }
    return Matrix.columnVector([...this.gap(nearest), delay / this.units[6]]);
  }
}
