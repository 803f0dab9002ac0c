import { checkOptions, show, suggest, valueWhere, wholeNumber } from "../../base/options.js";
import { AT_REST } from "../../base/particles.js";
import { MAX_PARTICLES } from "../../physics/gravity/settings.js";
import {
  checkMembers,
  type MemberOptions,
  MergerModel,
  refuseResolve,
} from "../../physics/models/composite/members.js";
import { DEFAULT_PARTICLES } from "../../physics/models/model.js";
import { combinePortions } from "../../physics/portions/combine.js";
import type { Portion, PortionFunction } from "../../physics/portions/portion.js";
import { completeStart } from "../../physics/potentials/picked-starts.js";
import { isSameMoment, LOOKBACK_TIME, type TimedPoint } from "../../physics/potentials/points.js";
import { POTENTIAL, type Potential } from "../../physics/potentials/potential.js";
import { MemberHistory } from "../runs/member-history.js";
import { openRun } from "../runs/open-run.js";
import { checkSatelliteOptions, SEED } from "../runs/options.js";
import { Run } from "../runs/run.js";
import type { Component } from "./component.js";
import { Satellite } from "./satellite.js";

export interface MergerOptions<Name extends string = string> {
  /** Two or more live systems, by name. */
  members: Readonly<Record<Name, MemberOptions>>;
  /** A potential in which they all move. Default: none. */
  host?: Potential;
  /** How long before today the run starts, in Gyr. A host that changes needs it, and members' starts from `rewind`, `orbit` or `centre` bring it. */
  lookbackTime?: number;
  /** In all, shared by mass. A member's own `particles` replaces its share. Default 10,000. */
  particles?: number;
  /** A whole number from 0 to 2³² − 1; the same seed gives the same run. Default 1. */
  seed?: number;
}

/** By member; one that is left out gets no share. */
export type MemberPortions<Name extends string = string> = Readonly<Partial<Record<Name, PortionFunction>>>;

/** The time and the Sun that the members' starts bring. `lookbackTime` is the merger's own, if it was given. */
export function startOfMembers(
  members: unknown,
  host: Potential | undefined,
  lookbackTime: number | undefined,
): Pick<TimedPoint, "lookbackTime" | "sun"> {
  const starts = Object.values(members as Record<string, TimedPoint>).map((start) =>
    completeStart(start, host),
  );
  const [first, ...others] = [lookbackTime, ...starts.map((start) => start.lookbackTime)].filter(
    (time) => time !== undefined,
  );
  const other = others.find((time) => !isSameMoment(time, first));
  if (other !== undefined && host?.field.isStatic === false)
    throw new RangeError(
      `Merger: the members start together, but here both ${first} and ${other} Gyr before today. Rewind them all by the same time.`,
    );
  return { lookbackTime: first, sun: starts.find(({ sun }) => sun)?.sun };
}

function asOneRun(options: MergerOptions): Run {
  refuseResolve("Merger", options);
  const rules = {
    members: valueWhere(Boolean, "an object such as { big: { model, position, velocity }, small: … }"),
    host: POTENTIAL.optional(),
    lookbackTime: LOOKBACK_TIME.optional(),
    particles: wholeNumber(2, MAX_PARTICLES).default(DEFAULT_PARTICLES),
    seed: SEED,
  };
  const { members, host, lookbackTime, particles, seed } = checkOptions("Merger", rules, options);
  const model = new MergerModel(checkMembers(members, particles));
  const start = { ...AT_REST, ...startOfMembers(members, host, lookbackTime) };
  return new Run(checkSatelliteOptions({ model, host, ...start, seed }, "Merger"));
}

/**
 * Several galaxies that are simulated together. As a Satellite it is all of them, about the highest density peak.
 * @remarks
 * The default softening and step are the shortest that any member, or any encounter, needs. A member's integrals are in
 * its own units and about its own axis, and the integral `member` counts the members from 0. A member is bound by its
 * own particles alone, and draws a warning once it has dissolved. At time 0 the merger's centre is that of the heaviest
 * member.
 * @example
 * const big = { model, position: [-5, 0, 0], velocity: [0, -1, 0] };
 * const small = {
 *   model: plummer({ mass: 2e7, scaleRadius: 0.5 }),
 *   position: [9, 0, 0],
 *   velocity: [0, 2, 0],
 * };
 * const merger = await new Merger({ members: { big, small }, particles: 600 }).evolve({ until: 0.05 });
 * console.log(merger.members.small.centre({ time: "last" }));
 */
export class Merger<Name extends string = string> extends Satellite {
  /** Each system as a Satellite of its own particles, with its own model, integrals and centre. */
  readonly members: Readonly<Record<Name, Satellite>>;

  constructor(options: MergerOptions<Name>);
  /** @internal */
  constructor(run: Run);
  constructor(given: MergerOptions<Name> | Run) {
    super(given instanceof Run ? given : asOneRun(given));
    const whole = this.model as MergerModel;
    const members = whole.parts.map((member, k) => [
      member.name,
      new Satellite(new MemberHistory(this.history, member, whole.rowsOf(k))),
    ]);
    this.members = Object.fromEntries(members) as Record<Name, Satellite>;
  }

  /**
   * Opens a stored merger. Its snapshots load when they are needed.
   * @example
   * const left = { model, position: [-5, 0, 0], velocity: [0, 0, 0] };
   * const right = { ...left, position: [5, 0, 0] };
   * const merger = new Merger({ members: { left, right }, particles: 600 });
   * await merger.evolve({ until: 0.05, folder: "runs/pair" });
   * const { members } = await Merger.open("runs/pair");
   */
  static override async open(folder: string | URL): Promise<Merger> {
    const run = await openRun(folder);
    if (run.model instanceof MergerModel) return new Merger(run);
    throw new Error(
      `The run in ${String(folder)} is of one system, not a merger. Read it with Satellite.open.`,
    );
  }

  /**
   * One portion of the whole, from one for each member. It keeps their parameters, as "member.parameter".
   * @example
   * const left = { model, position: [-5, 0, 0], velocity: [0, 0, 0] };
   * const right = { ...left, position: [5, 0, 0] };
   * const merger = new Merger({ members: { left, right }, particles: 600 });
   * const both = merger.portion({ left: compactStars, right: extendedStars });
   * console.log(both.values["right.alpha"]);
   */
  portion(portions: MemberPortions<Name>): Portion {
    const names = Object.keys(this.members);
    if (typeof portions !== "object" || Object.keys(portions ?? {}).length === 0) {
      throw new TypeError(
        `Merger: give portions by member, such as { ${names[0]}: schechter({ … }) }, not ${show(portions)}.`,
      );
    }
    const parts = Object.entries(portions).map(([name, portion]) => {
      if (!names.includes(name))
        throw new RangeError(`Merger: there is no member "${name}". ${suggest(name, names)}`);
      // Each is judged in its own model.
      return [name, this.members[name as Name].component(portion as PortionFunction).portion] as const;
    });
    const places = names.map((name) => parts.findIndex(([given]) => given === name));
    return combinePortions(
      parts.map(([name]) => name).join(" + "),
      Object.fromEntries(parts),
      (shares) => (integrals) => shares[places[integrals.member]]?.(integrals) ?? 0,
    );
  }

  /**
   * A component of the whole: from a portion for each member, or from one that every member gets.
   * @example
   * const left = { model, position: [-5, 0, 0], velocity: [0, 0, 0] };
   * const right = { ...left, position: [5, 0, 0] };
   * const merger = new Merger({ members: { left, right }, particles: 600 });
   * console.log(merger.component({ right: extendedStars }).mass);
   */
  override component(portion: PortionFunction | MemberPortions<Name>): Component {
    return super.component(typeof portion === "function" ? portion : this.portion(portion));
  }
}
