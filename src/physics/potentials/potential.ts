import type * as z from "zod";
import { doubtUnit, HUBBLE, IN_PC } from "../../base/likely-units.js";
import { dot, norm } from "../../base/numerics/vectors.js";
import {
  brief,
  checkedLater,
  checkOptions,
  checkValue,
  finite,
  positive,
  show,
  valueWhere,
  vector,
} from "../../base/options.js";
import type { Vector } from "../../base/particles.js";
import { isMapping } from "../../base/records.js";
import { fromBareTime } from "../../base/released-forms.js";
import { pullOf } from "./bodies.js";
import { hostField, type HostField } from "./host-field.js";
import { timedPoint, type TimedPoint } from "./points.js";
import { type HostTerm, isCompanion } from "./terms.js";

/** Odd, so that the even harmonics of a bar cancel up to twice this. */
const AZIMUTHS = 25;
/** kpc; outside any disc. */
const FAR = 1e4;

export interface HostTimeOptions {
  /** On the host's clock, in Gyr: 0 is today, and the past is negative. A static potential ignores it. Default 0. */
  time?: number;
}

/** A companion at one time, in kpc and km/s from the host's centre. */
export interface CompanionPoint extends TimedPoint {
  readonly name: string;
}

/** A host's gravity: a sum of terms about the origin, which may grow, turn or change shape, and any companions that move round it. */
export class Potential {
  /** @internal */
  readonly terms: readonly HostTerm[];
  /** @internal */
  readonly field: HostField;

  /** @internal */
  constructor(terms: readonly HostTerm[]) {
    this.terms = terms;
    this.field = hostField(terms);
  }

  /** The first and the last time for which it is defined, in Gyr from today. A static potential has no limits. */
  get span(): [number, number] {
    return [this.field.limit(-Infinity).time, this.field.limit(Infinity).time];
  }

  /** The sum of this potential and the others. A companion moves in the whole sum. */
  plus(...others: Potential[]): Potential {
    for (const other of others) {
      if (other instanceof Potential) continue;
      throw new TypeError(
        `plus takes potentials, such as hernquistPotential({ … }), but got ${show(other)}.`,
      );
    }
    return new Potential([this, ...others].flatMap((potential) => potential.terms));
  }

  /** Φ at a position in kpc, in (km/s)². With a companion it includes A·x, for the acceleration A of the host's centre. */
  potential(position: readonly number[], options?: HostTimeOptions): number {
    return this.field.potential(checkPosition(position), this.timeIn("potential", options));
  }

  /** The density that makes the potential, at a position in kpc, in M☉/kpc³. */
  density(position: readonly number[], options?: HostTimeOptions): number {
    return this.field.density(checkPosition(position), this.timeIn("density", options));
  }

  /** −∇Φ at a position in kpc, in (km/s)²/kpc: the acceleration relative to the host's centre. */
  acceleration(position: readonly number[], options?: HostTimeOptions): Vector {
    return this.field.acceleration(checkPosition(position), this.timeIn("acceleration", options));
  }

  /** The speed of a circular orbit of `radius` kpc in the plane z = 0, in km/s, from the mean pull on that circle. Companions are left out. */
  circularSpeed(radius: number, options?: HostTimeOptions): number {
    checkValue("circularSpeed: the radius", positive("kpc"), radius);
    this.doubtDistance("circularSpeed: the radius", radius, this);
    const speed = this.speedOfCircle(radius, this.timeIn("circularSpeed", options));
    if (!Number.isNaN(speed)) return speed;
    throw new RangeError(
      `circularSpeed: no orbit of ${brief(radius)} kpc is circular, since the host pushes outwards there.`,
    );
  }

  /**
   * As `circularSpeed`, with no checks.
   * @internal
   */
  speedOfCircle(radius: number, time: number = 0): number {
    const count = this.field.isAxisymmetric ? 1 : AZIMUTHS;
    let squared = 0;
    for (let k = 0; k < count; k++) {
      const angle = (2 * Math.PI * k) / count,
        point: Vector = [radius * Math.cos(angle), radius * Math.sin(angle), 0];
      squared -= dot(point, pullOf(this.field.central, point, time));
    }
    return Math.sqrt(squared / count);
  }

  /**
   * Where each companion is at a time.
   * @example
   * const [lmc] = milkyWayWithLmc().companions({ time: -1 });
   */
  companions(options?: HostTimeOptions): CompanionPoint[] {
    const time = this.timeIn("companions", options),
      { companions } = this.field.at(time);
    return this.terms
      .filter(isCompanion)
      .map(({ name }, index) => ({ name, ...timedPoint(companions[index], this.field, -time) }));
  }

  /**
   * Warns of a distance or a position at which the host's mean density is 1/50 of the critical density, far beyond its reach.
   * It refuses a host that repels.
   * @internal
   */
  doubtDistance(name: string, value: number | Vector, onceFor?: object): void {
    const radius = typeof value === "number" ? value : norm(value);
    if (
      this.terms.some((term) => term.kind === "miyamotoNagai" && term.mass < 0) &&
      !(this.speedOfCircle(FAR) > 0)
    )
      throw new RangeError(
        `${name.split(":")[0]}: the host's total mass is negative. A disc of negative mass is only a part: add the others with plus.`,
      );
    const speed = (r: number): number => Math.sqrt(Math.abs(r * pullOf(this.field.central, [r, 0, 0], 0)[0]));
    const isBeyond = (r: number): boolean => speed(r) < (HUBBLE / 10) * r;
    // Read in pc, the place must lie in a real host, and not in one whose density has no scale.
    if (isBeyond(radius) && !isBeyond(radius / 1e3) && speed(radius / 1e3) > 1)
      doubtUnit({ name, value, unit: "kpc", why: "is far beyond the host's reach", likely: IN_PC }, onceFor);
  }

  private timeIn(caller: string, options: unknown): number {
    if (this.field.isStatic) {
      // Any time will do, and so will a point, which is passed on for its time.
      if (isMapping(options) && !("position" in options)) checkOptions(caller, ANY_TIME, options);
      return 0;
    }
    const { time } = checkOptions(caller, { time: finite("Gyr").default(0) }, fromBareTime(options));
    this.field.checkSpan(caller, [time], "Choose a time within host.span.");
    return time;
  }
}

const ANY_TIME = { time: checkedLater().optional() };
const POSITION = vector("kpc");

function checkPosition(position: readonly number[]): Vector {
  return checkValue("The position", POSITION, position);
}

export const POTENTIAL: z.ZodType<Potential> = valueWhere(
  (value) => value instanceof Potential,
  "a potential, such as johnston95()",
);
