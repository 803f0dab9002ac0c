// Several models side by side, as the one model of a merger.

import { sum } from "../../../base/numerics/grids.js";
import { seedStream } from "../../../base/numerics/random.js";
import { norm } from "../../../base/numerics/vectors.js";
import { checkOptions, show, valueWhere, vector, wholeNumber } from "../../../base/options.js";
import { type IntegralColumns, type PhaseSpace, phaseSpaceOf, type Vector } from "../../../base/particles.js";
import { mapValues } from "../../../base/records.js";
import { FURTHEST, MAX_PARTICLES } from "../../gravity/settings.js";
import { CARRIED_RULES } from "../../potentials/points.js";
import { A_MODEL, type Described, Model, type Part, type Sample } from "../model.js";
import { apportion, joined, joinSamples } from "./joining.js";

/** One galaxy of a `Merger`. */
export interface MemberOptions {
  /** The member's total mass: dark matter and stars together. */
  model: Model;
  /** Of its centre at time 0, in kpc. */
  position: readonly number[];
  /** Of its centre at time 0, in km/s. */
  velocity: readonly number[];
  /** Default: its share by mass of the merger's `particles`, so that all particles weigh about the same. */
  particles?: number;
  /** The direction [x, y, z] in which the model's own z axis points. Default [0, 0, 1]. */
  axis?: readonly number[];
}

export interface Member extends Part {
  readonly name: string;
  readonly axis: Vector;
}

const RULES = {
  model: valueWhere<Model>((value) => value instanceof Model && !(value instanceof MergerModel), A_MODEL),
  position: vector("kpc").refine(
    (position) => norm(position) <= FURTHEST,
    `within ${FURTHEST} kpc of the origin`,
  ),
  velocity: vector("km/s"),
  axis: vector()
    .refine((axis) => norm(axis) > 1e-100, "a direction that is not zero")
    .default([0, 0, 1]),
};

export function refuseResolve(caller: string, options: unknown): void {
  if ((options as { resolve?: unknown } | undefined)?.resolve === undefined) return;
  throw new RangeError(
    `${caller}: resolve is for a single Satellite. In a merger, each member's heavy particles would cross the other's stars ` +
      "and heat them. Leave resolve out, and raise particles.",
  );
}

export function checkMembers(members: unknown, particles: number): Member[] {
  const named = typeof members === "object" && !Array.isArray(members) ? Object.entries(members ?? {}) : [];
  if (named.length < 2) {
    throw new TypeError(
      `Merger: members must hold two or more systems by name, such as { big: { model, position, velocity }, small: … }, but got ${show(members)}.`,
    );
  }
  const checked = named.map(([name, given]: [string, MemberOptions | undefined]) => {
    refuseResolve(`Merger: member "${name}"`, given);
    const fixed = given?.model?.particleCount;
    const count = fixed ? wholeNumber(fixed, fixed).default(fixed) : wholeNumber(1, MAX_PARTICLES).optional();
    // The time that a start carries is the whole run's, and no part of the model.
    const rules = { ...RULES, particles: count, ...CARRIED_RULES };
    const { model, position, velocity, axis, particles } = checkOptions(
      `Merger: member "${name}"`,
      rules,
      given,
    );
    return { name, model, position, velocity, axis, particles };
  });
  const shares = apportion(
    particles,
    checked.map(({ model }) => model.mass),
  );
  const counted = checked.map((member, k) => ({ ...member, particles: member.particles ?? shares[k] }));
  const total = sum(counted.map((member) => member.particles));
  if (total > MAX_PARTICLES)
    throw new RangeError(
      `Merger: the members have ${total} particles, but the limit is ${MAX_PARTICLES}. Use fewer.`,
    );
  return counted;
}

/** The rows of the shortest rotation that takes z to `axis`. */
function rotationTo(axis: Vector): Vector[] {
  const [x, y, z] = axis.map((part) => part / norm(axis));
  if (z < -1 + 1e-12)
    return [
      [1, 0, 0],
      [0, -1, 0],
      [0, 0, -1],
    ];
  const k = 1 / (1 + z);
  return [
    [1 - k * x * x, -k * x * y, x],
    [-k * x * y, 1 - k * y * y, y],
    [-x, -y, z],
  ];
}

/** Turns and moves a member's particles into the merger's frame, or `back` into its own. */
function placed(from: PhaseSpace, member: Member, back: boolean): PhaseSpace<Float64Array> {
  const rows = rotationTo(member.axis);
  return phaseSpaceOf((_, index) => {
    const k = index % 3;
    const [columns, shift] =
      index < 3
        ? [[from.x, from.y, from.z], member.position]
        : [[from.vx, from.vy, from.vz], member.velocity];
    const column = new Float64Array(from.x.length).fill(back ? 0 : shift[k]);
    for (const [j, source] of columns.entries()) {
      const [factor, origin] = back ? [rows[j][k], shift[j]] : [rows[k][j], 0];
      for (let i = 0; i < column.length; i++) column[i] += factor * (source[i] - origin);
    }
    return column;
  });
}

export class MergerModel extends Model {
  override readonly particleCount: number;
  readonly description: Described;
  private readonly heaviest: Member;

  constructor(override readonly parts: readonly Member[]) {
    const models = parts.map(({ model }) => model);
    const heaviest = parts.reduce((a, b) => (b.model.mass > a.model.mass ? b : a));
    const mass = sum(models.map((model) => model.mass));
    super({
      mass,
      // Each member's integrals are in its own units.
      scaleRadius: heaviest.model.scaleRadius,
      halfMassRadius: sum(models.map((model) => model.mass * model.halfMassRadius)) / mass,
      dynamicalTime: Math.min(...models.map(({ dynamicalTime }) => dynamicalTime)),
      deepestEnergy: Math.max(...models.map(({ deepestEnergy }) => deepestEnergy)),
    });
    this.heaviest = heaviest;
    this.particleCount = sum(parts.map(({ particles }) => particles));
    this.description = {
      kind: "merger",
      members: parts.map((part) => ({ ...part, model: part.model.description })),
    };
  }

  largestAcceleration(softening: number): number {
    return Math.max(...this.parts.map(({ model }) => model.largestAcceleration(softening)));
  }

  /** The first of a member's rows, and the one after its last. */
  rowsOf(member: number): [number, number] {
    const first = sum(this.parts.slice(0, member).map(({ particles }) => particles));
    return [first, first + this.parts[member].particles];
  }

  sample(_: number, seed: number): Sample {
    const nextSeed = seedStream(seed);
    const samples = this.parts.map((part) => {
      const sample = part.model.sample(part.particles, nextSeed());
      return { ...sample, phaseSpace: placed(sample.phaseSpace, part, false) };
    });
    const whole = joinSamples(samples),
      member = joined(samples.map(({ mass }, k) => mass.map(() => k)));
    const { position, velocity } = this.heaviest;
    return { ...whole, integrals: { ...whole.integrals, member }, centre: { position, velocity } };
  }

  override completeIntegrals(stored: IntegralColumns, start: () => PhaseSpace): IntegralColumns {
    const own = this.parts.map((member, k) => {
      const rows = this.rowsOf(k);
      const columns = mapValues(stored, (column) => column.subarray(...rows));
      return member.model.completeIntegrals(columns, () => {
        const whole = start(),
          part = phaseSpaceOf((name) => whole[name].subarray(...rows));
        return placed(part, member, true);
      });
    });
    const whole = { ...stored };
    for (const name of Object.keys(own[0])) {
      if (name in stored || !own.every((columns) => name in columns)) continue;
      let column: Float64Array | undefined;
      const get = (): Float64Array => (column ??= joined(own.map((columns) => columns[name])));
      Object.defineProperty(whole, name, { enumerable: true, get });
    }
    return whole;
  }
}
