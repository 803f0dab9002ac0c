// Hosts that change with time. Their clock has 0 today.

import type * as z from "zod";
import { type Curve, splineOf, tabulate } from "../../base/numerics/curve.js";
import { norm } from "../../base/numerics/vectors.js";
import {
  brief,
  checkedLater,
  checkOptions,
  checkValue,
  isNumberList,
  show,
  text,
  valueWhere,
  vector,
} from "../../base/options.js";
import { type BodyFrictionOptions, checkBodyFriction } from "./friction.js";
import { CARRIED_RULES, warnUnlessToday } from "./points.js";
import { POTENTIAL, Potential } from "./potential.js";
import { AGE_OF_UNIVERSE, isCentred, isGrowing } from "./terms.js";

/**
 * A factor against the time in Gyr, which is 0 today and negative in the past. It is a function, or a table through
 * which a smooth curve is drawn that stays between each row and the next.
 */
export type GrowthFactor =
  ((time: number) => number) | { readonly times: readonly number[]; readonly factors: readonly number[] };

export interface GrowingOptions {
  /** What the potential's mass is multiplied by. Default: 1 at all times. */
  mass?: GrowthFactor;
  /** What all its lengths are multiplied by, at a fixed mass. Default: 1 at all times. */
  scaleRadius?: GrowthFactor;
  /**
   * The first and the last time for which the factors hold, in Gyr. Default: a table's own times, and for a function
   * −13.8 to 13.8, or as much of that as gives it valid values.
   */
  span?: readonly number[];
}

/** Gyr between the times at which a function is tried. */
const TRIAL_STEP = 0.05;
const MOST_ROWS = 4000;

const rises = (list: ArrayLike<number>): boolean =>
  Array.from(list).every((value, i) => i === 0 || value > list[i - 1]);

function isTable(value: unknown): boolean {
  const { times, factors, ...others } = (value ?? {}) as Record<string, unknown>;
  if (!isNumberList(times) || !isNumberList(factors) || Object.keys(others).length > 0) return false;
  return times.length === factors.length && times.length >= 2 && times.length <= MOST_ROWS && rises(times);
}

const FACTOR: z.ZodType<GrowthFactor | undefined> = valueWhere<GrowthFactor>(
  (value) => typeof value === "function" || isTable(value),
  `a function of the time, such as (time) => Math.exp(time / 10), or { times, factors } with 2 to ${MOST_ROWS} rising times`,
).optional();

const SPAN: z.ZodType<readonly number[] | undefined> = valueWhere<readonly number[]>(
  (value) => isNumberList(value) && value.length === 2 && value[0] <= 0 && value[1] >= 0 && rises(value),
  "the first and the last time in Gyr, on either side of 0, such as [-10, 0]",
).optional();

function curveOf(name: "mass" | "scaleRadius", factor: GrowthFactor, span?: readonly number[]): Curve {
  const isValid = (value: unknown): boolean =>
    typeof value === "number" && value < Infinity && (name === "mass" ? value >= 0 : value > 0);
  const checked = (value: number, time: number): number => {
    if (isValid(value) && !(time === 0 && value > 1e3)) return value;
    throw new RangeError(
      `growing: ${name} is a factor, such as 1 for the potential as it is, but it is ${show(value)} at ${brief(time)} Gyr. ` +
        "The clock has 0 today and is negative in the past.",
    );
  };
  if (typeof factor !== "function") {
    const knots = Array.from(factor.times);
    if (knots[0] > 0 || knots[knots.length - 1] < 0 || (knots[0] === 0 && !span))
      throw new RangeError(
        `growing: the times of ${name} run from ${knots[0]} to ${knots.at(-1)} Gyr, but the clock has 0 today and is negative in the past. ` +
          "Subtract today's time from them, or give span if they are meant to lie in the future.",
      );
    const values = Array.from(factor.factors, (value, i) => checked(value, knots[i]));
    const table = { knots, values, isMonotonic: true };
    checked(splineOf(table).at(0), 0);
    return table;
  }
  checked(factor(0), 0);
  const reach = (direction: number): number => {
    const timeOf = (steps: number): number => Number((direction * steps * TRIAL_STEP).toFixed(2)) || 0;
    let steps = 0;
    while (Math.abs(timeOf(steps)) < AGE_OF_UNIVERSE && isValid(factor(timeOf(steps + 1)))) steps++;
    return timeOf(steps);
  };
  const [first, last] = span ?? [reach(-1), reach(1)];
  if (first === last) checked(factor(-TRIAL_STEP), -TRIAL_STEP);
  const curve = tabulate((time) => checked(factor(time), time), first, last);
  if (!curve)
    throw new RangeError(`growing: ${name} varies too quickly to be tabulated. Smooth it, or shorten span.`);
  return curve;
}

/**
 * A potential whose mass, size or both change with time. To let only a halo grow, add the other terms to the result.
 * @example
 * const halo = nfwPotential({ characteristicMass: 6e11, scaleRadius: 16 });
 * const host = growing(halo, { mass: (time) => Math.exp(time / 10) });
 * console.log(host.circularSpeed(50, { time: -8 }));
 */
export function growing(potential: Potential, options: GrowingOptions): Potential {
  const { terms } = checkValue("growing: the first argument", POTENTIAL, potential);
  const rules = { mass: FACTOR, scaleRadius: FACTOR, span: SPAN };
  const { mass, scaleRadius, span } = checkOptions("growing", rules, options);
  if (!terms.every(isCentred) || terms.some(isGrowing))
    throw new RangeError(
      "growing: this potential changes with time already. Let each static part grow, and add companions last.",
    );
  if (!mass && !scaleRadius)
    throw new RangeError(
      "growing: give mass, scaleRadius or both, as in { mass: (time) => Math.exp(time / 10) }.",
    );
  const massCurve = mass && curveOf("mass", mass, span),
    sizeCurve = scaleRadius && curveOf("scaleRadius", scaleRadius, span);
  const ranges = [massCurve?.knots, sizeCurve?.knots, span].flatMap((range) => (range ? [range] : []));
  const shared: [number, number] = [
    Math.max(...ranges.map((range) => range[0])),
    Math.min(...ranges.map((range) => range[range.length - 1])),
  ];
  const constant = { knots: shared, values: [1, 1] };
  return new Potential([
    { kind: "growing", terms, span: shared, mass: massCurve ?? constant, size: sizeCurve ?? constant },
  ]);
}

export interface CompanionOptions {
  /** The companion's own potential, about its own centre. It keeps its shape. */
  potential: Potential;
  /** Today, from the host's centre, in kpc. */
  position: readonly number[];
  /** Today, in km/s. */
  velocity: readonly number[];
  /** The host's drag on the companion. Default: none. */
  friction?: BodyFrictionOptions;
  /** What pictures and messages call it. Default "companion". */
  name?: string;
}

/**
 * Adds a rigid body that orbits the host. It pulls on everything, the host included. Positions stay relative to the
 * host's centre, so everything also feels the opposite of that centre's acceleration, the reflex.
 * @remarks
 * Several companions pull on each other. The host's `span` ends where a companion merges.
 * @example
 * const host = withCompanion(mwPotential2014(), {
 *   potential: hernquistPotential({ mass: 1.5e11, scaleRadius: 17 }),
 *   position: [-0.6, -41, -27],
 *   velocity: [-64, -214, 207],
 *   friction: { mass: 1.5e11, halfMassRadius: 41 },
 * });
 */
export function withCompanion(host: Potential, options: CompanionOptions): Potential {
  checkValue("withCompanion: the host", POTENTIAL, host);
  const rules = {
    potential: POTENTIAL,
    position: vector("kpc"),
    velocity: vector("km/s"),
    friction: checkedLater().optional(),
    name: text().default("companion"),
    ...CARRIED_RULES,
  };
  const { potential, position, velocity, friction, name, ...carried } = checkOptions(
    "withCompanion",
    rules,
    options,
  );
  const { terms } = potential;
  if (!terms.every(isCentred))
    throw new RangeError(
      "withCompanion: the companion has a companion of its own. Add both to the host; they then pull on each other.",
    );
  if (norm(position) === 0)
    throw new RangeError("withCompanion: position is the host's centre. To add a mass there, use host.plus.");
  host.doubtDistance("withCompanion: position", position);
  warnUnlessToday("withCompanion", carried, "Follow it to today with orbit, and give that orbit's end.");
  // The calibration is for a host that is held still, but a host gives way to its companion.
  const drag = checkBodyFriction("withCompanion", friction, {});
  return new Potential([
    ...host.terms,
    { kind: "companion", position, velocity, name, terms, ...(drag && { friction: drag }) },
  ]);
}
