// Chooses the start of a satellite that must end at a given point, from where earlier trials ended.
//
// The start is found by rewinding from an aim: as a point mass at first, and then as the last trial's remnant moved.
// The aim is moved against what miss remains. Most of a miss is a delay along the orbit, which curves. So a miss has
// seven parts: that delay, and what is left in position and velocity once it is made good. In these the problem is nearly
// linear. But a satellite that starts elsewhere on its orbit is stripped otherwise, and Broyden's method (1965) learns that.
//
// Which particles escape depends on the start by chance, and the further the start moves, the more of them change. So
// of all the corrections that should end within the tolerance, the one that moves the start least is taken. That
// makes good a delay by a slight change of energy, rather than by starting kiloparsecs further on.

import { Matrix, solve } from "ml-matrix";
import { coordinates, norm, pointFrom } from "../../base/numerics/vectors.js";
import type { PhasePoint } from "../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { followOrbit } from "../../physics/potentials/orbit.js";
import type { Today } from "../../physics/potentials/points.js";
import { Potential } from "../../physics/potentials/potential.js";
import { type BodyFriction, centralShapes } from "../../physics/potentials/terms.js";
import { retracing } from "./retrace.js";

const SAMPLES = 24;
/** Of a point mass's steps. */
const PRECISION = 1e-9;
/** The share of the tolerance that a correction may leave, and that which it may leave to spare the start a long shift. */
const [SLACK, WIDE_SLACK] = [0.3, 0.75];
const MOST_GAIN = 2.5;
const MOST_LENGTHENING = 1.5;
// These are in the units below.
/** No correction is larger, since a trial that misses by more tells little. */
const LARGEST_SHIFT = 0.3;
/** A smaller miss may be mostly chance. */
const TELLING_MISS = 0.1;
/** A start that moves further ends elsewhere by chance. Only a few times further does the trend stand out from that. */
const [LONG_SHIFT, TELLING_SHIFT] = [0.05, 0.3];
const DIFFERENCE = 1e-4;

export class Shooting {
  /** How many trials have ended near the aim. */
  nearTrials = 0;
  /** The host's shapes, at rest: the delay only has to be measured along something like the orbit. */
  private readonly still: Potential;
  /** Of each part of an aim: today's distance in kpc, about the circular speed there in km/s, and their ratio in Gyr. */
  private readonly units: readonly number[];
  private aim: Matrix = Matrix.zeros(7, 1);
  /** How the gap between the aim and the end changes with the start. */
  private readonly trend: Matrix = Matrix.zeros(7, 6);
  /** The start that leads to an end, which lies `delay` Gyr further along the orbit than today's point. */
  private rewind: (end: PhasePoint, delay: number) => PhasePoint;
  /** How many times more a correction changes the delay than the rewinding foresees. A closer orbit is stripped and dragged more. */
  private gain = 1;
  private lastDelay: number | undefined;
  private best: { miss: number; aim: Matrix; rewind: Shooting["rewind"] } | undefined;
  private last: { start: Matrix; gap: Matrix } | undefined;

  constructor(
    private readonly host: Potential,
    private readonly today: Today,
    friction?: BodyFriction,
  ) {
    this.rewind = (end) =>
      followOrbit({ host, ...end, until: -today.time, friction, precision: PRECISION }).end;
    this.still = new Potential(centralShapes(host.terms));
    const length = Math.max(1, norm(today.position)),
      speed = Math.max(this.still.speedOfCircle(length) || 0, norm(today.velocity) / 2);
    this.units = [length, length, length, speed, speed, speed, (GYR_PER_KPC_PER_KMS * length) / speed];
  }

  /** For the next trial. */
  start(): PhasePoint {
    return this.startFor(this.aim.to1DArray());
  }

  /** Takes in where the trial from `start()` ended and, if that is known, its track on the way. */
  correct(end: PhasePoint, track?: readonly PhasePoint[]): void {
    const miss = this.missOf(end),
      isNear = miss.norm() <= TELLING_MISS;
    const delay = miss.get(6, 0);
    if (this.lastDelay)
      this.gain = Math.max(
        1,
        Math.min(MOST_GAIN, this.gain * (1 - Math.max(-1, Math.min(1, delay / this.lastDelay)) / 2)),
      );
    this.lastDelay = delay;
    if (track && !isNear) this.retrace(track, miss);
    else this.moveAim(miss);
    this.nearTrials += Number(isNear);
    if (!(this.best && this.best.miss < miss.norm()))
      this.best = { miss: miss.norm(), aim: this.aim, rewind: this.rewind };
  }

  /** Whether a trial that ends here is too near for its track to teach anything. */
  isNear(end: PhasePoint): boolean {
    return this.missOf(end).norm() <= TELLING_MISS;
  }

  /** Goes on from the closest trial, with runs of other particles, which will have a miss of their own. */
  keepBest(): void {
    if (this.best) ({ aim: this.aim, rewind: this.rewind } = this.best);
    this.last = this.lastDelay = this.best = undefined;
  }

  private retrace(track: readonly PhasePoint[], miss: Matrix): void {
    const back = retracing(this.host.field, track, this.today.time),
      late = miss.get(6, 0) * this.units[6];
    this.rewind = (point, delay) => back(point, late + delay);
    this.aim = miss.clone().mul(1 / this.gain - 1);
    this.last = undefined;
  }

  private moveAim(miss: Matrix): void {
    const { aim, trend, last } = this,
      start = Matrix.columnVector(coordinates(this.start()).map((part, k) => part / this.units[k])),
      gap = aim.clone().add(miss);
    const moved = last && start.clone().sub(last.start);
    if (moved && moved.norm() > LONG_SHIFT) {
      const surprise = gap.clone().sub(last.gap).sub(trend.mmul(moved));
      trend.add(surprise.mmul(moved.transpose()).div(moved.dot(moved) + TELLING_SHIFT ** 2));
    }
    this.last = { start, gap };
    const step = this.gentlest(miss.clone().set(6, 0, miss.get(6, 0) / this.gain)),
      shift = Math.hypot(...step.to1DArray().slice(0, 6));
    this.aim = aim.clone().add(step.mul(Math.min(1, LARGEST_SHIFT / shift)));
  }

  private startFor(aim: readonly number[]): PhasePoint {
    const { today, units } = this;
    const near = coordinates(today).map((part, k) => part + units[k] * aim[k]);
    const until = aim[6] * units[6];
    const { end } = followOrbit({ host: this.still, ...pointFrom(near), until, precision: PRECISION });
    return this.rewind(end, until);
  }

  /** The step of the aim against a miss: Tikhonov's, with the strongest damping that leaves no more than the slack. */
  private gentlest(miss: Matrix): Matrix {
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
    const start = coordinates(this.start());
    const slopes = aim.map((_, k) =>
      coordinates(this.startFor(aim.with(k, aim[k] + DIFFERENCE))).map(
        (part, i) => (part - start[i]) / DIFFERENCE,
      ),
    );
    const shifts = Matrix.diag(units.slice(0, 6).map((unit) => 1 / unit)).mmul(
      new Matrix(slopes).transpose(),
    );
    const response = this.responseTo(shifts, miss);
    const whole = solve(response, miss),
      left = perTolerance.mmul(atEnd).mmul(response);
    const moved = perTolerance.mmul(new Matrix(slopes).transpose());
    // A delay and a shift along the orbit can cancel, which the last term forbids.
    const fitting = left
      .transpose()
      .mmul(left)
      .add(Matrix.eye(7).mul(1e-4 * left.norm() ** 2));
    for (let damping = 1; damping > 1e-6; damping /= 2) {
      const step = solve(moved.transpose().mmul(moved).mul(damping).add(fitting), fitting.mmul(whole));
      const slack = shifts.mmul(step).norm() > LONG_SHIFT ? WIDE_SLACK : SLACK;
      if (left.mmul(step.clone().sub(whole)).norm() <= slack) return step;
    }
    return whole;
  }

  /** How the miss falls with the aim, which `shifts` the start so. A trend that asks for a far longer shift is mostly chance. */
  private responseTo(shifts: Matrix, miss: Matrix): Matrix {
    for (; ; this.trend.div(2)) {
      const response = Matrix.eye(7).sub(this.trend.mmul(shifts));
      if (!(shifts.mmul(solve(response, miss)).norm() > MOST_LENGTHENING * shifts.mmul(miss).norm()))
        return response;
    }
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
