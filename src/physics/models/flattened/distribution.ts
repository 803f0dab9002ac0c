// A distribution function of the integrals, as a function of position and velocity in some potential.

import { linearGrid } from "../../../base/numerics/grids.js";
import { Spline } from "../../../base/numerics/spline.js";
import { brief, show } from "../../../base/options.js";
import { type Actions, StaeckelActions } from "../../potentials/staeckel.js";
import type { DensityGrid } from "./density-grid.js";

/** The integrals of an orbit in an axisymmetric model, in units where G = M = a = 1. */
export interface AxisymmetricIntegrals {
  /** The relative energy Ψ − v²/2, above 0. */
  readonly energy: number;
  readonly angularMomentumZ: number;
  readonly radialAction: number;
  readonly verticalAction: number;
}

/** What a distribution function may know of the potential, which changes as the iteration goes on. */
export interface PotentialFacts {
  /** Ψ(0) */
  readonly deepestEnergy: number;
  /** L_z of the circular orbit that has this relative energy: the most that any such orbit has. */
  readonly circularAngularMomentum: (energy: number) => number;
}

/** f, with any normalisation. */
export type DistributionFunction = (integrals: AxisymmetricIntegrals, potential: PotentialFacts) => number;

function factsOf(grid: DensityGrid): PotentialFacts {
  const { potential } = grid;
  const { deepest } = potential;
  const oddsOf = (energy: number): number => Math.log(Math.max(1e-300, deepest - energy) / energy);
  const odds: number[] = [],
    logSpins: number[] = [];
  for (const s of linearGrid(-6, 8, 57)) {
    const radius = grid.halfMassRadius * Math.exp(s);
    const squared = (potential.relative(0.999 * radius, 0) - potential.relative(1.001 * radius, 0)) / 0.002;
    const next = oddsOf(potential.relative(radius, 0) - squared / 2);
    // The hole of a ring has no circular orbits.
    if (!(squared > 0 && next > (odds.at(-1) ?? -100))) continue;
    odds.push(next);
    logSpins.push(Math.log(radius * Math.sqrt(squared)));
  }
  const spline = new Spline(Float64Array.from(odds), Float64Array.from(logSpins));
  return { deepestEnergy: deepest, circularAngularMomentum: (energy) => Math.exp(spline.at(oddsOf(energy))) };
}

/**
 * Move it to a position with `goTo`, to a speed with `setSpeed` and to a direction with `setDirection`; it is
 * then the integrals of that orbit.
 */
export class PhaseSpaceProbe implements AxisymmetricIntegrals {
  energy = 0;
  angularMomentumZ = 0;
  /** Whether the distribution function has ever read them. */
  usesActions = false;
  fromAxis = 0;
  height = 0;
  outwards = 0;
  upwards = 0;
  around = 0;
  private radius = 0;
  private relative = 0;
  private speed = 0;
  private slow = 0;
  private range = 0;
  private actions: Actions | undefined;
  private finder: StaeckelActions | undefined;
  private readonly facts: PotentialFacts;

  constructor(
    private readonly distribution: DistributionFunction,
    private readonly grid: DensityGrid,
  ) {
    this.facts = factsOf(grid);
  }

  get radialAction(): number {
    return this.findActions().radialAction;
  }

  get verticalAction(): number {
    return this.findActions().verticalAction;
  }

  get angularMomentum(): number {
    throw new RangeError(
      "A flattened model does not conserve angularMomentum, so its distribution function cannot read it. " +
        "Use energy, angularMomentumZ, radialAction and verticalAction; in a sphere, L = verticalAction + |angularMomentumZ|.",
    );
  }

  goTo(radius: number, cosine: number): void {
    const { potential } = this.grid;
    this.radius = radius;
    this.fromAxis = radius * Math.sqrt(1 - cosine * cosine);
    this.height = radius * cosine;
    this.relative = potential.relative(this.fromAxis, this.height);
    // In a cusp most particles are far slower than the escape speed, so speeds are spaced as a sinh.
    const drop = Math.max(potential.deepest - this.relative, 1e-6 * this.relative);
    this.slow = 0.5 * Math.sqrt(Math.min(drop, this.relative));
    this.range = Math.asinh(Math.sqrt(2 * this.relative) / this.slow);
  }

  /** `place` runs from 0 at rest to 1 at the escape speed. Returns v² dv / d place. */
  setSpeed(place: number): number {
    const { slow, range } = this;
    const speed = (this.speed = slow * Math.sinh(place * range));
    this.energy = this.relative - (speed * speed) / 2;
    return speed * speed * range * Math.sqrt(slow * slow + speed * speed);
  }

  /** `forwards` is v_φ / v, and `angle` turns the rest of the velocity from the radial direction to the north. */
  setDirection(forwards: number, angle: number): void {
    const meridional = (this.speed * Math.sqrt(1 - forwards * forwards)) / this.radius;
    const radial = meridional * Math.cos(angle),
      northwards = meridional * Math.sin(angle);
    this.outwards = radial * this.fromAxis - northwards * this.height;
    this.upwards = radial * this.height + northwards * this.fromAxis;
    this.around = this.speed * forwards;
    this.angularMomentumZ = this.fromAxis * this.around;
    this.actions = undefined;
  }

  /** The same orbit, the other way about the axis. Its other actions stay. */
  reverse(): void {
    this.around *= -1;
    this.angularMomentumZ *= -1;
  }

  /** f, which may be negative. */
  value(): number {
    if (!(this.energy > 1e-9 * this.relative)) return 0;
    const value: unknown = this.distribution(this, this.facts);
    if (typeof value === "number" && Number.isFinite(value)) return value;
    throw new RangeError(
      `The distribution function must give a finite number, but gives ${show(value)} at energy = ${brief(this.energy)}, ` +
        `angularMomentumZ = ${brief(this.angularMomentumZ)}. It gets one object, { energy, angularMomentumZ, radialAction, verticalAction }.`,
    );
  }

  private findActions(): Actions {
    this.usesActions = true;
    this.finder ??= new StaeckelActions(this.grid.potential, this.grid.halfMassRadius);
    return (this.actions ??= this.finder.at(
      this.fromAxis,
      this.height,
      this.outwards,
      this.upwards,
      this.around,
    ));
  }
}
